#pragma once

#include <optional>
#include <stop_token>
#include <string>
#include <string_view>

#include "core/base/text.hpp"
#include "instruments/transport/link.hpp"

namespace panelqc {

// Refuses SCPI's infinity and not-a-number, which look like numbers.
[[nodiscard]] std::optional<double> parse_scpi_number(std::string_view reply);

// Whether the line is a single question, and so changes nothing.
[[nodiscard]] bool is_one_query(std::string_view line);

// What all SCPI instruments share. Each setting is one write, and never are two queries in flight.
class Scpi {
public:
  // An instrument that says it is none of `models` is refused. One that ends in * stands for a family.
  Scpi(Link link, std::string terminator, Names models, Seconds first_reply_time = 2s);
  Scpi(const Scpi&) = delete;
  Scpi& operator=(const Scpi&) = delete;

  // Connects, and returns the answer to *IDN?.
  std::string open(const std::stop_token& stop);

  void set(std::string_view command);
  [[nodiscard]] std::string query(std::string_view question, const std::stop_token& stop);
  [[nodiscard]] double number(std::string_view question, const std::stop_token& stop);
  // The index of the reply among `choices`.
  [[nodiscard]] std::size_t choice(std::string_view question, const Names& choices, const std::stop_token& stop);
  [[nodiscard]] std::string block(std::string_view question, std::size_t size, const std::stop_token& stop);

  // Some instruments refuse a setting without a word, so what matters is read back.
  void expect(std::string_view question, double value, double tolerance, const std::stop_token& stop);
  void expect(std::string_view question, std::string_view value, const std::stop_token& stop);
  void require_no_error(const std::stop_token& stop);

  // A query's reply, or nothing once a setting has been accepted.
  [[nodiscard]] std::string raw(std::string_view command, const std::stop_token& stop);

  [[nodiscard]] Link& link() { return link_; }

private:
  [[nodiscard]] std::string handshake(const std::stop_token& stop);
  [[nodiscard]] std::optional<std::string> next_error(const std::stop_token& stop);

  Link link_;
  std::string terminator_;
  Names models_;
  Seconds first_reply_time_;
};

}  // namespace panelqc
