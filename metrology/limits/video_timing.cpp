#include "metrology/limits/video_timing.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace panelqc {
namespace {

Limit in_unit(const Range<Hertz>& range, double hertz) {
  const auto scaled = [&](std::optional<Hertz> bound) {
    return bound ? std::optional{bound->value / hertz} : std::nullopt;
  };
  return {.min = scaled(range.min), .max = scaled(range.max)};
}

}  // namespace

std::vector<std::string> timing_problems(const VideoTiming& timing, const TimingTable& table) {
  std::vector<std::string> problems;
  const auto check = [&](std::string_view what, double value, const Limit& limit, double slack) {
    if (limit.min && value * (1 + slack) < *limit.min) {
      problems.push_back(fmt::format("{} is {:.5g}, under the table's {}", what, value, *limit.min));
    }
    if (limit.max && value * (1 - slack) > *limit.max) {
      problems.push_back(fmt::format("{} is {:.5g}, over the table's {}", what, value, *limit.max));
    }
  };
  const double channels = table.channels;
  // A table's 60 Hz is a nominal rate, which no real clock and totals hit exactly.
  check("the frame rate in Hz", timing.frame_rate().value, in_unit(table.frame_rate, 1), 0.005);
  check("each channel's clock in MHz", timing.pixel_clock.value / channels / 1e6, in_unit(table.clock, 1e6), 1e-9);
  check("each channel's horizontal total", timing.horizontal.total / channels, table.horizontal_total, 0);
  check("the vertical total", timing.vertical.total, table.vertical_total, 0);
  return problems;
}

VideoTiming at_frame_rate(VideoTiming timing, Hertz rate, const TimingTable& table) {
  auto& vertical = timing.vertical;
  const auto lines_at = [&](Hertz clock) { return clock / rate * table.channels / timing.horizontal.total; };
  if (table.clock.min) {
    vertical.total = std::max(vertical.total, static_cast<int>(std::ceil(lines_at(*table.clock.min))));
  }
  if (table.clock.max) {
    vertical.total = std::max(std::min(vertical.total, static_cast<int>(lines_at(*table.clock.max))),
                              vertical.active + vertical.front_porch + vertical.sync);
  }
  timing.pixel_clock = rate * timing.horizontal.total * vertical.total;
  return timing;
}

}  // namespace panelqc
