#pragma once

#include <vector>

#include "sequences/engine/step.hpp"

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

// Building blocks.
StepKind show_kind();
StepKind read_kind();
StepKind let_kind();
StepKind check_kind();
StepKind set_kind();
StepKind wait_kind();
StepKind ask_kind();
StepKind send_kind();

// Reads white at the centre, which must be in the meter's range and at least a quarter of its typical value.
[[nodiscard]] Value read_lit(Workbench& work);

// A time to wait, from none to a year.
[[nodiscard]] Seconds read_duration(const Node& node);

}  // namespace panelqc
