#pragma once

#include <cmath>

#include "instruments/drivers/described/interpreter.hpp"

namespace panelqc {

// What the drivers share that carry out a file, in a role whose other drivers have no common base.
template <class Interface>
class Described : public Interface {
public:
  Described(const Description& description, const DriverContext& context)
      : link_{context.make_link()}, does_{description, link_} {
    link_.set_handshake([this](const std::stop_token& stop) { return does_.handshake(stop); });
  }

  std::string open(const std::stop_token& stop) override {
    link_.get_in_step(stop);
    return link_.identity();
  }

  std::string raw(std::string_view line, const std::stop_token& stop) final { return does_.raw(line, stop); }

protected:
  [[nodiscard]] Link& link() { return link_; }
  [[nodiscard]] Interpreter& does() { return does_; }

  static Values on(Channel channel, Values values = {}) {
    values["channel"] = channel.number;
    return values;
  }

  // Throws unless the reply has that meaning.
  void expect(std::string_view query, const Values& values, std::string_view meaning, const std::stop_token& stop) {
    if (const auto answer = does_.run(query, values, stop); answer.meaning != meaning) {
      link_.reject(answer.reply, meaning);
    }
  }

  // Throws unless the reply gives each of the values that were set.
  void expect_values(std::string_view query, const Values& sent, const Values& set, double tolerance,
                     const std::stop_token& stop) {
    const auto answer = does_.run(query, sent, stop);
    for (const auto& [name, value] : set) {
      if (std::abs(answer.values.at(name) - value) > tolerance) {
        link_.reject(answer.reply, "what was set");
      }
    }
  }

private:
  Link link_;
  Interpreter does_;
};

// These have a file each.
[[nodiscard]] std::unique_ptr<Instrument> make_described_switch(const Description& description,
                                                                const DriverContext& context);
[[nodiscard]] std::unique_ptr<Instrument> make_described_surrounding(const Description& description,
                                                                     const DriverContext& context);

}  // namespace panelqc
