#pragma once

#include <vector>

#include "sequences/step/step.hpp"

namespace panelqc {

[[nodiscard]] std::vector<StepKind> step_kinds();

// Datasheet steps, which take their method and their limits from the panel.
StepKind power_on_kind();
StepKind lit_kind();
StepKind edid_kind();
StepKind warm_up_kind();
StepKind white_luminance_kind();
StepKind centre_luminance_kind();
StepKind uniformity_kind();
StepKind contrast_kind();
StepKind chromaticity_kind();
StepKind crosstalk_kind();
StepKind response_time_kind();
StepKind power_draw_kind();
StepKind room_kind();
StepKind viewing_angle_kind();
StepKind flicker_kind();
StepKind grey_to_grey_kind();
StepKind vdd_ripple_kind();
StepKind supply_corners_kind();
StepKind dimming_kind();
StepKind dcr_kind();
StepKind frame_rates_kind();
StepKind power_sequence_kind();
StepKind inrush_kind();
StepKind defects_kind();
StepKind outline_kind();
StepKind power_cycle_kind();
StepKind stay_lit_kind();
StepKind align_kind();

// Building blocks.
StepKind show_kind();
StepKind read_kind();
StepKind let_kind();
StepKind check_kind();
StepKind set_kind();
StepKind wait_kind();
StepKind ask_kind();
StepKind send_kind();

// Powers the panel on, and tells the optics and the meter.
void switch_on(Workbench& work, const Start& start = {});

// For a reading of white at the centre, which must be in the meter's range and at least a quarter of its typical value.
[[nodiscard]] Value lit_value(const Workbench& work, const Reading& reading);
[[nodiscard]] bool is_lit(const Workbench& work, const Reading& reading);
[[nodiscard]] inline Shot centre_white(const PanelSpec& panel) { return {Pattern::white(), panel.centre()}; }

// Why the panel does not work as it is now driven, if it does not: it is dark, or its picture does not follow the
// video.
[[nodiscard]] std::optional<std::string> picture_problem(Workbench& work);

// Waits until the panel has been lit that long, and looks at it each minute. A dark panel ends the wait, and fails
// `lit`.
[[nodiscard]] Findings keep_lit_until(Workbench& work, Seconds lit_for);

// With no marks yet.
[[nodiscard]] inline Trace panel_map(TraceKind kind, std::string title, const PanelSpec& panel) {
  return {.kind = kind,
          .title = std::move(title),
          .x = {panel.active_area.width.value},
          .y = {panel.active_area.height.value}};
}

// A count of problems, which must be zero.
[[nodiscard]] Value count_of(std::string key, const std::vector<std::string>& problems, const std::string& when_none);

// A time to wait, from none to a year.
[[nodiscard]] Seconds read_duration(const Node& node);

}  // namespace panelqc
