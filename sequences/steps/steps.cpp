#include "sequences/steps/steps.hpp"

#include <fmt/format.h>

namespace panelqc {

Value count_of(std::string key, const std::vector<std::string>& problems, const std::string& when_none) {
  return {.key = std::move(key),
          .value = static_cast<double>(problems.size()),
          .detail = problems.empty() ? when_none : fmt::format("{}", fmt::join(problems, "; ")),
          .limit = Limit{.max = 0}};
}

std::vector<StepKind> step_kinds() {
  return {
      power_on_kind(),
      lit_kind(),
      edid_kind(),
      warm_up_kind(),
      white_luminance_kind(),
      centre_luminance_kind(),
      uniformity_kind(),
      contrast_kind(),
      chromaticity_kind(),
      crosstalk_kind(),
      response_time_kind(),
      power_draw_kind(),
      room_kind(),
      viewing_angle_kind(),
      flicker_kind(),
      grey_to_grey_kind(),
      vdd_ripple_kind(),
      supply_corners_kind(),
      dimming_kind(),
      dcr_kind(),
      frame_rates_kind(),
      power_sequence_kind(),
      inrush_kind(),
      defects_kind(),
      outline_kind(),
      power_cycle_kind(),
      stay_lit_kind(),
      align_kind(),
      // Building blocks.
      show_kind(),
      read_kind(),
      let_kind(),
      check_kind(),
      set_kind(),
      wait_kind(),
      ask_kind(),
      send_kind(),
  };
}

}  // namespace panelqc
