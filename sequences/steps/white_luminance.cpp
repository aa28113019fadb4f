#include "metrology/photometry.hpp"
#include "metrology/points.hpp"
#include "sequences/steps/steps.hpp"
#include "sequences/steps/white_field.hpp"

namespace panelqc {
namespace {

Step make_white_luminance(const Fields& /*arguments*/, Setup& setup) {
  const auto shots = white_at(layout(setup.panel, 5));
  const auto evaluate = [shots](const PanelSpec&, const Readings& readings) {
    return Findings{.values = {{"white_luminance", average(luminances(readings, shots)).value, "average of 5 points"}}};
  };
  return make_step({.title = "white_luminance", .yields = {"white_luminance"}, .shots = shots, .evaluate = evaluate},
                   setup);
}

}  // namespace

StepKind white_luminance_kind() { return {.name = "white_luminance", .make = make_white_luminance}; }

}  // namespace panelqc
