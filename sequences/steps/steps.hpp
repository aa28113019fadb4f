#pragma once

#include <vector>

#include "sequences/step/step.hpp"

namespace panelqc {

// A warm-up may be cut into several waits. Switching the panel on starts it again.
struct WarmUpProgress {
  bool is_stable{};  // The luminance has settled, so the later waits end at once.
};

inline constexpr Seconds led_driver_settling_time = 200ms;

// Powers the panel on, and tells the optics and the meter.
void switch_on(Workbench& work, const Start& start = {});

// Judges a reading of white at the centre, which must be in the meter's range and at least a quarter of its typical
// value.
[[nodiscard]] Value lit_value(const Workbench& work, const Reading& reading);
[[nodiscard]] bool is_lit(const Workbench& work, const Reading& reading);
[[nodiscard]] inline Shot centre_white(const PanelSpec& panel) { return {Pattern::white(), panel.centre()}; }

// Why the panel does not work as it is now driven, if it does not: it is dark, or its picture does not follow the
// video.
[[nodiscard]] std::optional<std::string> picture_problem(Workbench& work);

// Waits until the panel has been lit that long, and looks at it each minute. A dark panel ends the wait, and fails
// `lit`.
[[nodiscard]] Findings keep_lit_until(Workbench& work, Seconds lit_for);

// The map has no marks yet.
[[nodiscard]] inline Trace panel_map(TraceKind kind, Message title, const PanelSpec& panel) {
  return {.kind = kind,
          .title = std::move(title),
          .x = {panel.active_area.width.value},
          .y = {panel.active_area.height.value}};
}

// Marks a contrast whose black was under the meter's range, which begins at `floor`. Such a value can meet a minimum
// and break a maximum. Throws StationFault where the limit asks for more than that.
[[nodiscard]] Value as_lower_bound(Value contrast, const Limit& limit, Luminance floor);

// A count of problems, which must be zero.
[[nodiscard]] Value count_of(std::string key, const std::vector<std::string>& problems, const std::string& when_none);

[[nodiscard]] std::string read_rail_name(const Node& node, const PanelSpec& panel);

// A time to wait, from none to a year.
[[nodiscard]] Seconds read_duration(const Node& node);

}  // namespace panelqc
