#include <array>
#include <cmath>

#include <fmt/format.h>

#include "instruments/sim/devices/device.hpp"

namespace panelqc::sim {
namespace {

class Zaber final : public Device {
public:
  explicit Zaber(const DeviceContext& context)
      : Device{context, '\n'}, axes_{{{context.config.tilt.horizontal}, {context.config.tilt.vertical}}} {}

private:
  static constexpr int steps_in_a_turn = 1'536'000;
  static constexpr double degrees_a_second = 30;

  struct Axis {
    TiltAxis config;
    int position{};
    bool homed{};
    Time arrival{};
  };

  std::string execute(std::string_view line) override {
    take(4ms);
    const auto command = words(line.substr(line.starts_with('/') ? 1 : line.size()));
    const auto number = [&](std::size_t i) { return i < command.size() ? parse_integer(command[i]).value_or(-1) : -1; };
    for (auto& axis : axes_) {
      if (number(0) == axis.config.device && (number(1) == 0 || number(1) == axis.config.axis)) {
        const auto data = carry_out(axis, fmt::format("{}", fmt::join(command.begin() + 2, command.end(), " ")));
        return fmt::format("@{:02} {} {} {} {} {}\r\n", number(0), number(1), data.starts_with("BAD") ? "RJ" : "OK",
                           now() < axis.arrival ? "BUSY" : "IDLE", axis.homed ? "--" : "WR", data);
      }
    }
    return {};
  }

  std::string carry_out(Axis& axis, const std::string& command) {
    if (command == "get pos" || command == "get limit.cycle.dist") {
      return std::to_string(command == "get pos" ? axis.position : steps_in_a_turn);
    }
    if (command == "get system.serial") {
      return "SIMULATED";
    }
    if (command == "home") {
      axis.homed = true;
      move(axis, 0);
    } else if (command.starts_with("move abs ")) {
      const int target = parse_integer(words(command).back()).value_or(-1);
      if (!axis.homed || target < 0 || target > steps_in_a_turn) {
        return "BADDATA";
      }
      move(axis, target);
    } else if (!command.empty()) {
      return "BADCOMMAND";
    }
    return "0";
  }

  void move(Axis& axis, int target) {
    const double degrees = 360.0 * std::abs(target - std::exchange(axis.position, target)) / steps_in_a_turn;
    axis.arrival = std::max(now(), axis.arrival) + fixture().delay(Seconds{degrees / degrees_a_second});
    fixture().turn(axis.arrival, {angle(0), angle(1)});
  }

  Degrees angle(int index) {
    const auto& axis = axes_.at(index);
    const double turned =
        (360.0 * axis.position / steps_in_a_turn - axis.config.normal.value) * (axis.config.reversed ? -1 : 1);
    return {errors().reads(Term::angle, turned, index)};
  }

  std::array<Axis, 2> axes_;
};

}  // namespace

std::unique_ptr<Device> make_zaber(const DeviceContext& context) { return std::make_unique<Zaber>(context); }

}  // namespace panelqc::sim
