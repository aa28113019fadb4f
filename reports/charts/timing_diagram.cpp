#include <algorithm>
#include <array>

#include "reports/charts/charts.hpp"

namespace panelqc {
namespace {

constexpr double lane_height = 38;
constexpr double swing = 16;

// Where a signal starts to rise, is up, starts to fall and is down.
struct Lane {
  std::string_view name;
  std::array<double, 4> corners;
};

constexpr std::array lanes = std::to_array<Lane>({{"VDD", {70, 95, 545, 570}},
                                                  {"Video", {135, 135, 505, 505}},
                                                  {"VLED", {170, 195, 445, 470}},
                                                  {"PWM", {235, 235, 405, 405}},
                                                  {"Light", {275, 275, 365, 365}}});
constexpr double next_power_on = 630;

struct Dimension {
  Interval interval;
  std::size_t lane;  // It is drawn under this one.
  double from;
  double to;
};

constexpr std::array dimensions = std::to_array<Dimension>({
    {Interval::vdd_rise, 0, 70, 95},
    {Interval::vdd_to_video, 0, 95, 135},
    {Interval::video_off_to_vdd_off, 0, 505, 545},
    {Interval::vdd_fall, 0, 545, 570},
    {Interval::off_time, 0, 570, next_power_on},
    {Interval::vled_rise, 2, 170, 195},
    {Interval::vled_to_pwm, 2, 195, 235},
    {Interval::pwm_off_to_vled_off, 2, 405, 445},
    {Interval::vled_fall, 2, 445, 470},
    {Interval::pwm_to_enable, 3, 235, 275},
    {Interval::disable_to_pwm_off, 3, 365, 405},
    {Interval::video_to_backlight, 1, 135, 275},
    {Interval::backlight_to_video_off, 1, 365, 505},
});

}  // namespace

Drawing timing_diagram(const std::vector<PowerTiming>& timings) {
  const auto timing_for = [&](const Dimension& d) {
    return std::ranges::find(timings, d.interval, &PowerTiming::interval);
  };
  Drawing drawing{.title = "Power sequence", .width = 700, .height = 4};
  for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
    const auto has_timing = [&](const Dimension& d) { return d.lane == lane && timing_for(d) != timings.end(); };
    const auto& [name, x] = lanes.at(lane);
    if ((name == "VLED" || name == "PWM") && std::ranges::none_of(dimensions, has_timing)) {
      continue;
    }
    const double high = drawing.height;
    const double low = high + swing;
    Path wave{.points = {{50, low}, {x[0], low}, {x[1], high}, {x[2], high}, {x[3], low}, {next_power_on, low}},
              .width = 1.5};
    wave.points.insert(wave.points.end(),
                       {{next_power_on + 25, lane == 0 ? high : low}, {690, lane == 0 ? high : low}});
    drawing.add(std::move(wave));
    drawing.add(Label{.at = {0, low - swing / 2}, .text = std::string{name}, .align = Align::start, .bold = true});
    for (const auto& d : dimensions) {
      if (has_timing(d)) {
        constexpr std::array signs{" ✓", " ✗", "", " ?"};
        const auto& timing = *timing_for(d);
        drawing.add(
            Path{.points = {{d.from, low + 2}, {d.from, low + 6}, {d.to, low + 6}, {d.to, low + 2}}, .stroke = 0.6});
        drawing.add(Label{.at = {(d.from + d.to) / 2, low + 13},
                          .text = timing.label + signs.at(static_cast<std::size_t>(timing.status)),
                          .size = 9,
                          .bold = timing.measured.has_value()});
      }
    }
    drawing.height += lane_height + (lane + 1 < lanes.size() ? 4 : -14);
  }
  return drawing;
}

}  // namespace panelqc
