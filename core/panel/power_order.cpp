#include "core/panel/power_order.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace panelqc {

bool is_backlight_signal(std::string_view signal) {
  return signal == signals::vled || signal == signals::pwm || signal == signals::enable;
}

std::string signal_label(std::string_view signal) {
  if (signal == signals::light) {
    return "backlight";
  }
  const bool is_a_word = signal == signals::video || signal == signals::enable || signal == signals::init;
  return is_a_word ? std::string{signal} : upper(signal);
}

Message describe(const Interval& interval) {
  const auto in_words = [&](const PowerEvent& event) {
    const auto label = signal_label(event.signal);
    if (label == upper(event.signal) && event.signal != signals::pwm && !interval.is_off_time()) {
      return event.on ? coded("rail_up", "{} up", label) : coded("rail_down", "{} down", label);
    }
    return event.on ? coded("signal_on", "{} on", label) : coded("signal_off", "{} off", label);
  };
  if (interval.is_ramp()) {
    const auto label = signal_label(interval.from.signal);
    return as_heading(interval.from.on ? coded("rise_time", "{} rise, 10 to 90 %", label)
                                       : coded("fall_time", "{} fall, 90 to 10 %", label));
  }
  if (interval.is_off_time()) {
    return as_heading(coded("off_interval", "{} to {} again", in_words(interval.from), in_words(interval.to)));
  }
  return as_heading(coded("power_interval", "{} to {}", in_words(interval.from), in_words(interval.to)));
}

Seconds PowerOrder::off_time() const {
  Seconds longest{};
  for (const auto& delay : delays) {
    longest = std::max(longest, delay.interval.is_off_time() ? delay.least() : 0s);
  }
  return longest;
}

Seconds PowerOrder::least_time(bool on) const {
  Seconds sum{};
  for (const auto& delay : delays) {
    sum += delay.interval.from.on == on && delay.interval.to.on == on ? delay.least() : 0s;
  }
  return sum;
}

// The light comes with the last of the backlight's signals, and goes with the first.
std::optional<PowerEvent> PowerOrder::event(std::string_view signal, bool on) const {
  std::optional<PowerEvent> found;
  for (const auto& candidate : on ? up : down) {
    if (PowerEvent wanted{std::string{signal}, on, candidate.place}; wanted.covers(candidate) && (on || !found)) {
      found = std::move(wanted);
    }
  }
  return found;
}

PowerOrder usual_power_order() {
  using namespace signals;
  return {.up = {{vdd, true, 0}, {video, true, 1}, {vled, true, 2}, {pwm, true, 3}, {enable, true, 4}},
          .down = {{enable, false, 5}, {pwm, false, 6}, {vled, false, 7}, {video, false, 8}, {vdd, false, 9}}};
}

Interval UsualInterval::in(const PowerOrder& order) const {
  if (!from_on && to_on) {
    return {std::string{name}, order.down.back(), order.up.front()};
  }
  return {std::string{name}, order.event(from, from_on).value(), order.event(to, to_on).value()};
}

const std::vector<UsualInterval>& usual_intervals() {
  using namespace signals;
  constexpr bool on = true;
  constexpr bool off = false;
  static const std::vector<UsualInterval> intervals{
      {"vdd_rise", vdd, on, vdd, on},
      {"vdd_to_video", vdd, on, video, on},
      {"video_to_backlight", video, on, light, on, 200ms},
      {"backlight_to_video_off", light, off, video, off, 200ms},
      {"video_off_to_vdd_off", video, off, vdd, off},
      {"vdd_fall", vdd, off, vdd, off},
      {"off_time", vdd, off, vdd, on, 500ms},
      {"vled_rise", vled, on, vled, on},
      {"vled_to_pwm", vled, on, pwm, on, 10ms},
      {"pwm_to_enable", pwm, on, enable, on, 10ms},
      {"disable_to_pwm_off", enable, off, pwm, off, 10ms},
      {"pwm_off_to_vled_off", pwm, off, vled, off, 10ms},
      {"vled_fall", vled, off, vled, off},
  };
  return intervals;
}

}  // namespace panelqc
