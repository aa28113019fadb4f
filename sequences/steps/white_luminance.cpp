#include "metrology/photometry.hpp"
#include "metrology/points.hpp"
#include "sequences/steps/budgets.hpp"
#include "sequences/steps/steps.hpp"
#include "sequences/steps/white_field.hpp"

namespace panelqc {
namespace {

Step make_white_luminance(const Fields& /*arguments*/, Setup& setup) {
  const auto shots = white_at(layout(setup.panel, setup.panel.method.luminance_points));
  const auto evaluate = [shots](const PanelSpec& panel, const Readings& readings) {
    const auto mean = average(luminances(readings, shots));
    return Findings{.values = {{.key = "white_luminance",
                                .value = mean.value,
                                .detail = shots.size() == 1 ? "at one point"
                                                            : "average of " + std::to_string(shots.size()) + " points",
                                .budget = luminance_budget(panel, mean)}}};
  };
  return make_step({.title = "white_luminance", .yields = {"white_luminance"}, .shots = shots, .evaluate = evaluate},
                   setup);
}

}  // namespace

StepKind white_luminance_kind() { return {.name = "white_luminance", .make = make_white_luminance}; }

}  // namespace panelqc
