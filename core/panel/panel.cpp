#include "core/panel/panel.hpp"

#include <algorithm>
#include <array>

namespace panelqc {
namespace {

struct IntervalRow {
  std::string_view name;
  std::string_view meaning;
  Seconds cautious_minimum;
};

// In the order of the enum.
constexpr std::array intervals = std::to_array<IntervalRow>({
    {"vdd_rise", "VDD rise, 10 to 90 %", 0ms},
    {"vdd_to_video", "VDD up to video on", 0ms},
    {"video_to_backlight", "Video on to backlight on", 200ms},
    {"backlight_to_video_off", "Backlight off to video off", 200ms},
    {"video_off_to_vdd_off", "Video off to VDD down", 0ms},
    {"vdd_fall", "VDD fall, 90 to 10 %", 0ms},
    {"off_time", "VDD off to VDD on again", 500ms},
    {"vled_rise", "VLED rise, 10 to 90 %", 0ms},
    {"vled_to_pwm", "VLED up to PWM on", 10ms},
    {"pwm_to_enable", "PWM on to enable on", 10ms},
    {"disable_to_pwm_off", "Enable off to PWM off", 10ms},
    {"pwm_off_to_vled_off", "PWM off to VLED down", 10ms},
    {"vled_fall", "VLED fall, 90 to 10 %", 0ms},
});

const IntervalRow& row_of(Interval interval) { return intervals.at(static_cast<std::size_t>(interval)); }

}  // namespace

bool BacklightSpec::allows(Dimming dimming) const {
  const bool too_fast = low_duty && dimming.duty < low_duty->duty && dimming.frequency >= low_duty->frequency;
  return dimming.duty == Percent{100} ||
         (pwm_frequency.holds(dimming.frequency) && pwm_duty.holds(dimming.duty) && !too_fast);
}

std::optional<Key> PanelSpec::key(std::string_view key_name) const {
  auto found = find_key(key_name);
  if (found && uniformity_points(key_name) && method.uniformity == UniformityForm::min_over_max_percent) {
    found->unit = Unit::percent;
    found->better = Better::more;
    found->real = {.min = 20, .max = 100};
  }
  return found;
}

Limit PanelSpec::limit(std::string_view key) const {
  const auto found = std::ranges::find_if(limits, [&](const PanelLimit& row) { return row.key.name == key; });
  return found == limits.end() ? Limit{} : found->limit;
}

Seconds PanelSpec::least(Interval interval) const {
  const auto found = power_sequence.find(interval);
  return found == power_sequence.end() ? row_of(interval).cautious_minimum : found->second.range.min.value_or(0s);
}

Seconds PanelSpec::slowest_response() const {
  const auto most = [&](std::string_view key) {
    const auto row = limit(key);
    return Milliseconds{row.max.value_or(2 * row.typ.value_or(0))};
  };
  const Seconds slowest = std::max({most("response_rise"), most("response_fall"), most("response_total")});
  return slowest > 0s ? slowest : 50ms;
}

const Names& rail_names() {
  static const Names names{"vdd", "vled"};
  return names;
}

const Names& interval_names() {
  static const Names names = names_of(intervals);
  return names;
}

std::string_view to_string(Rail rail) { return rail == Rail::vdd ? "VDD" : "VLED"; }
std::string_view to_string(Edge edge) { return edge == Edge::white_to_black ? "white to black" : "black to white"; }
std::string_view describe(Interval interval) { return row_of(interval).meaning; }

}  // namespace panelqc
