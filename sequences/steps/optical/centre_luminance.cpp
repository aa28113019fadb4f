#include <cmath>

#include "metrology/optics/points.hpp"
#include "sequences/steps/common/budgets.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

// A datasheet limits the average of five points, not the centre. But if the other four may be at most `u` times as
// bright as the centre, then a centre below 5 / (1 + 4u) of the least average breaks one limit or the other.
Findings evaluate_centre_luminance(const PanelSpec& panel, const Readings& readings) {
  const auto centre = readings.at(centre_white(panel)).luminance;
  Value value{.key = "centre_luminance", .value = centre.value, .budget = luminance_budget(panel, centre)};
  const auto least_average = panel.limit("white_luminance").min;
  const auto most_spread = panel.limit("uniformity_5").max;
  // A cold lamp gives far less than it will when warm, and this step is meant for runs with no warm-up.
  const bool starts_dim = panel.backlight.drive == BacklightDrive::inverter;
  if (starts_dim || panel.limit(value.key).bounded()) {
    return {.values = {value}};
  }
  if (layout(panel, panel.method.luminance_points) == std::vector{panel.centre()}) {
    value.limit = panel.limit("white_luminance");
  } else if (least_average && most_spread && panel.method.luminance_points == 5 && panel.layouts.empty() &&
             panel.method.uniformity == UniformityForm::max_over_min) {
    value.limit = Limit{.min = std::floor(*least_average * 5 / (1 + 4 * *most_spread))};
    value.detail = "a dimmer centre cannot meet both the luminance and the uniformity limit";
  } else if (panel.limit(value.key) == Limit{}) {
    value.limit = Limit{.typ = panel.limit("white_luminance").typ};
  }
  return {.values = {value}};
}

Step make_centre_luminance(const Fields& /*arguments*/, PlanningContext& planning) {
  return make_step({.title = "centre_luminance",
                    .yields = {"centre_luminance"},
                    .shots = {{Pattern::white(), planning.panel.centre()}},
                    .evaluate = evaluate_centre_luminance},
                   planning);
}

}  // namespace

StepKind centre_luminance_kind() {
  return {.name = "centre_luminance",
          .purpose = "Reads white at the centre.",
          .keys = {{"centre_luminance", "Centre luminance", Unit::nit, Nature::optical, Better::either,
                    between(5, 20000), DefectClass::major, Pattern::white().name}},
          .make = make_centre_luminance};
}

}  // namespace panelqc
