#include <bit>
#include <cmath>

#include <fmt/format.h>

#include "instruments/bench/drivers.hpp"
#include "instruments/protocol/modbus.hpp"
#include "instruments/roles/chamber.hpp"

// Watlow F4 and F4T controllers, with temperature on the first loop and humidity on the second.
// docs/test-engineer/instruments.md names the sources.
namespace panelqc {
namespace {

class Watlow : public Chamber {
public:
  Watlow(const DriverContext& context, Modbus::Framing framing)
      : modbus_{context.make_link(), framing, context.config.chamber.unit}, wiring_{context.config.chamber} {
    modbus_.link().set_handshake([this](const std::stop_token& stop) {
      // Whatever is still on its way would pass for the first reply.

      modbus_.link().drain(300ms, stop);
      return set_up(stop);
    });
  }

  std::string open(const std::stop_token& stop) final {
    modbus_.link().get_in_step(stop);
    return modbus_.link().identity();
  }

  std::string raw(std::string_view request, const std::stop_token& stop) final { return modbus_.raw(request, stop); }
  [[nodiscard]] bool controls_humidity() const final { return wiring_.humidity_event > 0; }

  void hold(const ChamberAir& wanted, const std::stop_token& stop) final {
    if (runs_profile(stop)) {
      modbus_.link().fail(coded("chamber_runs_program", "it is running a program of its own. End that first."));
    }
    set_point(Loop::temperature, wanted.temperature.value, stop);
    if (wanted.humidity) {
      set_point(Loop::humidity, wanted.humidity->value, stop);
    }
    set_if_wired(wiring_.humidity_event, wanted.humidity.has_value(), stop);
    set_if_wired(wiring_.run_event, true, stop);
  }

  // A chamber that cannot be stopped is left at room temperature.
  void stand_by(const std::stop_token& stop) final {
    set_if_wired(wiring_.run_event, false, stop);
    set_if_wired(wiring_.humidity_event, false, stop);
    set_point(Loop::temperature, 25, stop);
  }

  // Over RTU nothing ties a reply to its question. The last one has another length, and shows if they have slipped.
  ChamberAir read(const std::stop_token& stop) final {
    ChamberAir air{Celsius{process_value(Loop::temperature, stop)}};
    if (controls_humidity()) {
      air.humidity = Percent{process_value(Loop::humidity, stop)};
    }
    static_cast<void>(identity(stop));
    if (!Range<Celsius>{.min = Celsius{-100}, .max = Celsius{350}}.holds(air.temperature) ||
        !between(-5, 105).holds(air.humidity.value_or(Percent{}).value)) {
      modbus_.link().fail(coded("chamber_sensor_bad", "its reading is of no real air. Check its sensors."));
    }
    return air;
  }

protected:
  enum class Loop { temperature, humidity };

  [[nodiscard]] Modbus& modbus() { return modbus_; }

  void require_celsius(bool is_so) {
    if (!is_so) {
      modbus_.link().fail(coded("chamber_in_fahrenheit", "it is set to Fahrenheit. Set it to Celsius."));
    }
  }

private:
  virtual std::string set_up(const std::stop_token& stop) = 0;
  virtual std::string identity(const std::stop_token& stop) = 0;
  virtual bool runs_profile(const std::stop_token& stop) = 0;
  virtual double process_value(Loop loop, const std::stop_token& stop) = 0;
  virtual void set_point(Loop loop, double value, const std::stop_token& stop) = 0;
  virtual void set_event(int event, bool on, const std::stop_token& stop) = 0;

  void set_if_wired(int event, bool on, const std::stop_token& stop) {
    if (event > 0) {
      set_event(event, on, stop);
    }
  }

  Modbus modbus_;
  ChamberWiring wiring_;
};

// Its values are signed words, with as many decimals as each input is set to.
class WatlowF4 final : public Watlow {
public:
  explicit WatlowF4(const DriverContext& context) : Watlow{context, Modbus::Framing::rtu} {}

private:
  struct LoopRegisters {
    int process_value{};
    int set_point{};
    int decimals{};
  };

  static constexpr std::array<LoopRegisters, 2> loops{{{100, 300, 606}, {104, 319, 616}}};
  static constexpr int model_and_serial = 0;
  static constexpr int operating_mode = 200;  // From 2, a profile is running or holding.
  static constexpr int is_celsius = 901;
  static constexpr int first_event = 2000;

  std::string set_up(const std::stop_token& stop) override {
    auto name = identity(stop);
    require_celsius(modbus().read(is_celsius, stop) == 1);
    for (std::size_t loop = 0; loop < (controls_humidity() ? 2U : 1U); ++loop) {
      scales_.at(loop) = std::pow(10, modbus().read(loops.at(loop).decimals, stop));
    }
    return name;
  }

  std::string identity(const std::stop_token& stop) override {
    const auto found = modbus().read(model_and_serial, 3, stop);
    if (found[0] != 5270) {
      modbus().link().reject(std::to_string(found[0]), "the model number of an F4");
    }
    return fmt::format("Watlow F4, serial {}{}", found[1], found[2]);
  }

  bool runs_profile(const std::stop_token& stop) override { return modbus().read(operating_mode, stop) >= 2; }

  double process_value(Loop loop, const std::stop_token& stop) override {
    const auto index = static_cast<std::size_t>(loop);
    return static_cast<std::int16_t>(modbus().read(loops.at(index).process_value, stop)) / scales_.at(index);
  }

  void set_point(Loop loop, double value, const std::stop_token& stop) override {
    const auto index = static_cast<std::size_t>(loop);
    const auto word = std::lround(value * scales_.at(index));
    if (!std::in_range<std::int16_t>(word)) {
      modbus().link().fail(coded("set_point_too_large", "{} does not fit its register. Show fewer decimals.", value));
    }
    modbus().write(loops.at(index).set_point, {static_cast<std::uint16_t>(word)}, stop);
  }

  void set_event(int event, bool on, const std::stop_token& stop) override {
    modbus().write(first_event + 10 * (event - 1), {static_cast<std::uint16_t>(on)}, stop);
  }

  std::array<double, 2> scales_{1, 1};
};

// The driver uses the controller's data map 1. Values are floats with the low word first, and states are numbers from
// one list.
class WatlowF4t final : public Watlow {
public:
  explicit WatlowF4t(const DriverContext& context)
      : Watlow{context, is_serial(context.config.address) ? Modbus::Framing::rtu : Modbus::Framing::tcp},
        units_{is_serial(context.config.address) ? 14080 : 6730} {}

private:
  enum State : std::uint16_t { automatic = 10, celsius = 15, off = 62, on = 63, paused = 146, running = 149 };

  static constexpr int part_number = 16;
  static constexpr int control_mode = 2730;
  static constexpr int set_points = 2782;
  static constexpr int process_values = 2820;
  static constexpr int profile_state = 16568;
  static constexpr std::array events{16594, 16596, 16598, 16600, 16822, 16824, 16826, 16828};

  static int of(Loop loop, int first) { return loop == Loop::humidity ? first + 160 : first; }

  // The twelfth character counts its loops. From 6 on it has a cascade, whose registers are others.
  std::string set_up(const std::stop_token& stop) override {
    const auto part = identity(stop);
    if (part.size() > 11 && part[11] > '5') {
      modbus().link().fail(coded("cascade_control", "{} has cascade control, which this driver cannot set.", part));
    }
    require_celsius(modbus().read(units_, stop) == celsius);
    return "Watlow " + part;
  }

  std::string identity(const std::stop_token& stop) override {
    std::string part;
    for (const auto letter : modbus().read(part_number, 15, stop)) {
      if (letter != 0) {
        part += static_cast<char>(letter);
      }
    }
    if (!part.starts_with("F4T")) {
      modbus().link().reject(part, "the part number of an F4T");
    }
    return part;
  }

  bool runs_profile(const std::stop_token& stop) override {
    const int state = modbus().read(profile_state, stop);
    return state == running || state == paused;
  }

  double process_value(Loop loop, const std::stop_token& stop) override {
    const auto halves = modbus().read(of(loop, process_values), 2, stop);
    return std::bit_cast<float>(std::uint32_t{halves[1]} << 16U | halves[0]);
  }

  void set_point(Loop loop, double value, const std::stop_token& stop) override {
    const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(value));
    modbus().write(of(loop, set_points), {static_cast<std::uint16_t>(bits), static_cast<std::uint16_t>(bits >> 16U)},
                   stop);
    if (modbus().read(of(loop, control_mode), stop) == off) {
      modbus().write(of(loop, control_mode), {automatic}, stop);
    }
  }

  void set_event(int event, bool is_on, const std::stop_token& stop) override {
    modbus().write(events.at(event - 1), {is_on ? on : off}, stop);
  }

  int units_;  // Each link has its own.
};

}  // namespace

Driver watlow_f4() {
  return {.name = "watlow-f4",
          .role = Role::chamber,
          .make = make_driver<WatlowF4>,
          .own_keys = {"unit", "run_event", "humidity_event"}};
}

Driver watlow_f4t() {
  return {.name = "watlow-f4t",
          .role = Role::chamber,
          .make = make_driver<WatlowF4t>,
          .port = 502,
          .own_keys = watlow_f4().own_keys};
}

}  // namespace panelqc
