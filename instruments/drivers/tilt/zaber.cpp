#include <array>
#include <cmath>
#include <span>
#include <utility>

#include <fmt/format.h>

#include "instruments/bench/drivers.hpp"
#include "instruments/roles/tilt.hpp"

// Two Zaber rotary stages on one chain, from the maker's ASCII protocol.
namespace panelqc {
namespace {

class Zaber final : public Tilt {
public:
  explicit Zaber(const DriverContext& context)
      : link_{context.make_link()}, axes_{{{context.config.tilt.horizontal}, {context.config.tilt.vertical}}} {
    link_.set_handshake([this](const std::stop_token& stop) { return set_up(stop); });
    link_.drop_unasked();  // Its alerts come unasked.
  }

  std::string open(const std::stop_token& stop) override {
    link_.get_in_step(stop);
    return fmt::format("Zaber rotary stages, {} and {} microsteps a turn{}", axes_[0].steps_in_a_turn,
                       axes_[1].steps_in_a_turn, link_.identity());
  }

  std::string raw(std::string_view line, const std::stop_token& stop) override {
    link_.ask(fmt::format("{}\n", line), reply_time, stop);
    return next_reply();
  }

  void turn_to(Direction direction, const std::stop_token& stop) override {
    link_.get_in_step(stop);
    for (const auto& axis : std::span{axes_}.first(std::exchange(homing_, false) ? axes_.size() : 0)) {
      await_idle(axis, stop);
    }
    const std::array targets{axes_[0].steps_to(direction.right), axes_[1].steps_to(direction.up)};
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      ask(axes_.at(i), fmt::format("move abs {}", targets.at(i)), stop);
    }
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      // An axis that has stalled is idle too.
      if (const auto reply = await_idle(axes_.at(i), stop); reply.warning != "--" || reply.number != targets.at(i)) {
        link_.reject(reply.line, fmt::format("at rest on {} with no warning", targets.at(i)));
      }
    }
  }

private:
  static constexpr Seconds reply_time = 2s;
  static constexpr Seconds turning_time = 60s;

  struct Axis {
    TiltAxis config;
    int steps_in_a_turn{};

    [[nodiscard]] int steps_to(Degrees angle) const {
      return static_cast<int>(
          std::lround((config.normal + angle * (config.reversed ? -1 : 1)).value / 360 * steps_in_a_turn));
    }
  };

  struct Reply {
    std::string line;
    bool idle{};
    std::string warning;
    int number{};
  };

  // Nothing else asks axis 0, so all before its reply is left over.
  std::string set_up(const std::stop_token& stop) {
    const int first = axes_[0].config.device;
    link_.ask(fmt::format("/{} 0\n", first), reply_time, stop);
    while (!next_reply().starts_with(fmt::format("@{:02} 0 ", first))) {
    }
    // Firmware that lacks this setting rejects it.
    const auto serial = raw(fmt::format("/{} 0 get system.serial", first), stop);
    if (!serial.starts_with(fmt::format("@{:02} 0 ", first))) {
      link_.reject(serial, "its serial number");
    }
    for (auto& axis : axes_) {
      const auto reply = ask(axis, "get limit.cycle.dist", stop);
      if (reply.number <= 0) {
        link_.reject(reply.line, "the turn of a rotary stage");
      }
      axis.steps_in_a_turn = reply.number;
      if (reply.warning != "--") {
        ask(axis, "home", stop);
        homing_ = true;
      }
    }
    return contains(serial, " OK ") ? fmt::format(", serial {}", words(serial).back()) : "";
  }

  // Lines of information and alerts are no replies.
  std::string next_reply() {
    std::string line;
    while (!line.starts_with('@')) {
      line = trim(link_.read_until("\n"));
    }
    return line;
  }

  Reply ask(const Axis& axis, std::string_view command, const std::stop_token& stop) {
    const auto line = raw(fmt::format("/{} {} {}", axis.config.device, axis.config.axis, command), stop);
    const auto fields = words(line);
    const auto number = fields.size() == 6 ? parse_integer(fields[5]) : std::nullopt;
    if (!number || !line.starts_with(fmt::format("@{:02} {} OK ", axis.config.device, axis.config.axis))) {
      link_.reject(line, "an acceptance by that axis");
    }
    return {line, fields[3] == "IDLE", std::string{fields[4]}, *number};
  }

  Reply await_idle(const Axis& axis, const std::stop_token& stop) {
    auto& clock = link_.clock();
    for (const auto deadline = clock.now() + turning_time; clock.now() < deadline; clock.sleep_for(30ms, stop)) {
      if (auto reply = ask(axis, "get pos", stop); reply.idle) {
        return reply;
      }
    }
    link_.fail(coded("tilt_still_turning", "it was still turning after {}.", to_string(turning_time)));
  }

  Link link_;
  std::array<Axis, 2> axes_;
  bool homing_{};  // It goes on while other instruments are opened.
};

}  // namespace

Driver zaber() { return {.name = "zaber", .role = Role::tilt, .make = make_driver<Zaber>, .serial = {.baud = 115200}}; }

}  // namespace panelqc
