#include "instruments/protocol/scpi.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace panelqc {
namespace {

constexpr Seconds reply_time = 2s;
constexpr Seconds block_time = 15s;
constexpr int deepest_error_queue = 32;

}  // namespace

std::optional<double> parse_scpi_number(std::string_view reply) {
  constexpr double overload = 9e37;
  const auto value = parse_number(trim(reply));
  return value && std::abs(*value) < overload ? value : std::nullopt;
}

bool is_one_query(std::string_view line) {
  const auto parts = words(line);
  return !parts.empty() && parts.front().ends_with('?') && !contains(line, ";") &&
         std::ranges::none_of(line, is_control);
}

Scpi::Scpi(Link link, std::string terminator, Names models, Seconds first_reply_time)
    : link_{std::move(link)},
      terminator_{std::move(terminator)},
      models_{std::move(models)},
      first_reply_time_{first_reply_time} {
  link_.set_handshake([this](const std::stop_token& stop) { return handshake(stop); });
}

// Nothing else looks like an identity, so everything before it is a late reply to something earlier.
std::string Scpi::handshake(const std::stop_token& stop) {
  const auto is_identity = [](std::string_view line) {
    return split(line, ',').size() == 4 && is_letter(line.front());
  };
  link_.ask("*IDN?" + terminator_, first_reply_time_, stop);
  std::string identity;
  while (!is_identity(identity)) {
    identity = trim(link_.read_until("\n"));
  }
  const auto model = trim(split(identity, ',')[1]);
  const auto is_model = [&](std::string_view known) {
    const auto length = known.find('*');
    return same_ignoring_case(known.substr(0, length), model.substr(0, length));
  };
  if (std::ranges::none_of(models_, is_model)) {
    link_.fail(
        coded("wrong_model", "this is a {}, but its driver is for the {}.", quote(model), fmt::join(models_, ", ")));
  }
  for (int old = 0; next_error(stop); ++old) {
    if (old == deepest_error_queue) {
      link_.fail(coded("error_queue_endless", "its error queue never empties."));
    }
  }
  return identity;
}

std::string Scpi::open(const std::stop_token& stop) {
  link_.get_in_step(stop);
  return link_.identity();
}

void Scpi::set(std::string_view command) { link_.send(std::string{command} + terminator_); }

std::string Scpi::query(std::string_view question, const std::stop_token& stop) {
  link_.ask(std::string{question} + terminator_, reply_time, stop);
  return std::string{trim(link_.read_until("\n"))};
}

double Scpi::number(std::string_view question, const std::stop_token& stop) {
  const auto reply = query(question, stop);
  const auto value = parse_scpi_number(reply);
  if (!value) {
    link_.reject(reply, "a value");
  }
  return *value;
}

std::size_t Scpi::choice(std::string_view question, const Names& choices, const std::stop_token& stop) {
  const auto reply = query(question, stop);
  const auto found = std::ranges::find(choices, reply);
  if (found == choices.end()) {
    link_.reject(reply, fmt::format("{}", fmt::join(choices, " or ")));
  }
  return found - choices.begin();
}

// The bytes may contain LF, so they are read by count.
std::string Scpi::block(std::string_view question, std::size_t size, const std::stop_token& stop) {
  link_.ask(std::string{question} + terminator_, block_time, stop);
  auto header = link_.read_exactly(2);
  if (header[0] == '#' && is_digit(header[1])) {
    header += link_.read_exactly(header[1] - '0');
  }
  if (parse_integer(header.substr(2)) != static_cast<int>(size)) {
    link_.reject(header, fmt::format("the start of a block of {} bytes", size));
  }
  auto bytes = link_.read_exactly(size);
  if (const auto rest = link_.read_until("\n"); !trim(rest).empty()) {
    link_.fail(coded("block_overrun", "a block of {} bytes went on for {} more.", size, rest.size()));
  }
  return bytes;
}

void Scpi::expect(std::string_view question, double value, double tolerance, const std::stop_token& stop) {
  if (const double found = number(question, stop); std::abs(found - value) > tolerance) {
    link_.fail(coded("timing_reads_back", "{} reads back {}, but was set to {:.6g}.", quote(question), found, value));
  }
}

void Scpi::expect(std::string_view question, std::string_view value, const std::stop_token& stop) {
  if (const auto found = query(question, stop); found != value) {
    link_.fail(
        coded("setting_reads_back", "{} reads back {}, but was set to {}.", quote(question), quote(found), value));
  }
}

std::optional<std::string> Scpi::next_error(const std::stop_token& stop) {
  const auto reply = query(":SYST:ERR?", stop);
  const auto code = contains(reply, ",") ? parse_integer(split(reply, ',').front()) : std::nullopt;
  if (!code) {
    link_.reject(reply, "an entry of the error queue");
  }
  return *code == 0 ? std::nullopt : std::optional{reply};
}

void Scpi::require_no_error(const std::stop_token& stop) {
  if (const auto error = next_error(stop)) {
    link_.fail(coded("command_refused", "it refused a command, with {}.", quote(*error)));
  }
}

std::string Scpi::raw(std::string_view command, const std::stop_token& stop) {
  if (contains(command, "?")) {
    return query(command, stop);
  }
  link_.get_in_step(stop);
  set(command);
  require_no_error(stop);
  return {};
}

}  // namespace panelqc
