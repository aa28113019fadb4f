#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "core/base/text.hpp"
#include "core/base/units.hpp"

namespace panelqc {

// A signal is anything at the panel's connector that the station switches. These have the same meaning on every panel,
// and a panel file may name further rails and pins.
namespace signals {
inline constexpr const char* vdd = "vdd";    // The logic's main supply.
inline constexpr const char* vled = "vled";  // The backlight's supply.
inline constexpr const char* video = "video";
inline constexpr const char* pwm = "pwm";
inline constexpr const char* enable = "enable";
inline constexpr const char* init = "init";  // On a panel with a bus, this event is its initialisation.
// A step switches these five, so they have no place in the order, unless a panel names a rail or a pin so.
inline constexpr const char* dcr = "dcr";
inline constexpr const char* touch = "touch";  // The touch controller's supply.
inline constexpr const char* self_test = "self_test";
inline constexpr const char* stylus = "stylus";          // The stage's stylus is down while it is high.
inline constexpr const char* side_light = "side_light";  // It grazes the glass, and shows a camera the dust.
inline constexpr std::array aside{dcr, self_test, stylus, side_light, touch};
// These four are only ever watched.
inline constexpr const char* hot_plug = "hpd";
inline constexpr const char* light = "light";
inline constexpr const char* vdd_current = "vdd_current";
inline constexpr const char* vled_current = "vled_current";
}  // namespace signals

// What no further rail or pin can be called.
[[nodiscard]] inline Names reserved_signals() {
  using namespace signals;
  return {video, pwm, enable, dcr, light, vdd_current, vled_current};
}
// Whether it takes that signal to light the backlight.
[[nodiscard]] bool is_backlight_signal(std::string_view signal);
// Names a signal as a sentence would, as in `VDD` or `video`.
[[nodiscard]] std::string signal_label(std::string_view signal);

struct PowerEvent {
  std::string signal;
  bool on{};
  int place{};  // Its position among the events of one power-on and the power-off after it.

  // An event of the light stands for those of the backlight's signals.
  [[nodiscard]] bool covers(const PowerEvent& other) const {
    return on == other.on &&
           (signal == other.signal || (signal == signals::light && is_backlight_signal(other.signal)));
  }
  friend bool operator==(const PowerEvent&, const PowerEvent&) = default;
};

// The time from one event to another. From an event to itself, it is that signal's rise or fall.
struct Interval {
  std::string name;
  PowerEvent from;
  PowerEvent to;

  [[nodiscard]] bool is_ramp() const { return from == to; }
  [[nodiscard]] bool is_off_time() const { return !from.on && to.on; }
};

[[nodiscard]] Message describe(const Interval& interval);

struct Delay {
  Interval interval;
  std::string label;  // The datasheet's, such as T2.
  Range<Seconds> range;
  // A delay that is not stated only keeps the order, or is a cautious minimum where the datasheet is silent.
  bool stated{};

  [[nodiscard]] Seconds least() const { return range.min.value_or(0s); }
};

// How a panel is switched on and off. The power owner keeps it, the scope checks it, and so does the simulated panel.
struct PowerOrder {
  std::vector<PowerEvent> up;
  std::vector<PowerEvent> down;
  std::vector<Delay> delays;

  [[nodiscard]] Seconds off_time() const;
  // The sum of the least delays on the way up, or on the way down.
  [[nodiscard]] Seconds least_time(bool on) const;
  // None if that signal has no place in the order.
  [[nodiscard]] std::optional<PowerEvent> event(std::string_view signal, bool on) const;
};

// VDD, video, VLED, PWM and enable, and the reverse to switch off. It has no delays yet.
[[nodiscard]] PowerOrder usual_power_order();

// An interval that a panel file can give by its name alone.
struct UsualInterval {
  std::string_view name;
  std::string_view from;
  bool from_on{};
  std::string_view to;
  bool to_on{};
  Seconds cautious_minimum{};

  [[nodiscard]] Interval in(const PowerOrder& order) const;
};

[[nodiscard]] const std::vector<UsualInterval>& usual_intervals();

}  // namespace panelqc
