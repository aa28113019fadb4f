#include <fmt/format.h>

#include "instruments/drivers/meter/linked_meter.hpp"

// Admesy MSE and Hyperion. docs/instruments.md names the sources.
namespace panelqc {
namespace {

class Admesy final : public LinkedMeter {
public:
  using LinkedMeter::LinkedMeter;

  // A measurement is answered although it has no question mark.
  std::string raw(std::string_view line, const std::stop_token& stop) override {
    if (contains(line, "?") || upper(line).starts_with(":MEAS")) {
      return query(line, stop);
    }
    link().get_in_step(stop);
    set(line, stop);
    return {};
  }

  MeterReading read(Channel /*probe*/, const std::stop_token& stop) override {
    const auto reply = query(":MEAS:Yxy", stop);
    const auto fields = split(reply, ',');
    const auto value = [&](std::size_t field) { return number(fields.size() == 5 ? fields[field] : "", reply); };
    if (value(3) != 0) {
      link().fail(coded("light_over_range", "the light is over its range."));
    }
    return reading({Luminance{value(0)}, {value(1), value(2)}}, value(4) != 0, reply);
  }

  void require_in_step(const std::stop_token& stop) override {
    if (const auto reply = query(":*IDN?", stop); reply != identity()) {
      link().reject(reply, "its identity");
    }
  }

private:
  static constexpr Seconds patience = 20s;

  // Only an identity begins with a letter.
  std::string set_up(const std::stop_token& stop) override {
    auto name = query(":*IDN?", stop);
    while (!is_letter(name.front())) {
      name = next_line();
    }
    set(":SENS:AUTORANGE 1", stop);
    set(":SENS:AVER 1", stop);
    return name;
  }

  // Over RS-232, and not over USB, a setting is answered with >> and some line ending.
  std::string next_line() {
    while (true) {
      const auto line = link().read_until("\n");
      if (const auto start = line.find_first_not_of("> \t\r"); start != std::string::npos) {
        return std::string{trim(std::string_view{line}.substr(start))};
      }
    }
  }

  std::string query(std::string_view question, const std::stop_token& stop) {
    link().ask(fmt::format("{}\n", question), patience, stop);
    return next_line();
  }

  void set(std::string_view setting, const std::stop_token& stop) {
    constexpr unsigned error_bit = 8;
    link().send(fmt::format("{}\n", setting));
    const auto reply = query(":*STB?", stop);
    const auto status = parse_integer(reply);
    if (!status) {
      link().reject(reply, "a status");
    }
    if ((static_cast<unsigned>(*status) & error_bit) != 0) {
      link().fail(
          coded("generator_refused", "it refused {}, with {}.", quote(setting), quote(query(":SYST:ERR?", stop))));
    }
  }
};

}  // namespace

Driver admesy() { return {.name = "admesy", .role = Role::meter, .make = make_driver<Admesy>}; }

}  // namespace panelqc
