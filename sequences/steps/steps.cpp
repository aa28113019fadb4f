#include "sequences/steps/steps.hpp"

namespace panelqc {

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
