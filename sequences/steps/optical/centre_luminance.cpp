#include <cmath>

#include "metrology/optics/points.hpp"
#include "sequences/steps/common/budgets.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

// A datasheet limits the average of five points, not the centre. But if the other four may be at most `u` times as
// bright as the centre, then a centre below 5 / (1 + 4u) of the least average breaks one limit or the other.
Limit limit_of_centre(const PanelSpec& panel) {
  const auto stated = panel.limit("centre_luminance");
  const auto average = panel.limit("white_luminance");
  const auto most_spread = panel.limit("uniformity_5").max;
  // A cold lamp gives far less than it will when warm, and this step is meant for runs with no warm-up.
  const bool starts_dim = panel.backlight.drive == BacklightDrive::inverter;
  if (starts_dim || stated.bounded()) {
    return stated;
  }
  if (layout(panel, panel.method.luminance_points) == std::vector{panel.centre()}) {
    return average;
  }
  if (average.min && most_spread && panel.method.luminance_points == 5 && panel.layouts.empty() &&
      panel.method.uniformity == UniformityForm::max_over_min) {
    return {.min = std::floor(*average.min * 5 / (1 + 4 * *most_spread))};
  }
  return stated == Limit{} ? Limit{.typ = average.typ} : stated;
}

Findings evaluate_centre_luminance(const PanelSpec& panel, const Readings& readings) {
  const auto centre = readings.at(centre_white(panel)).luminance;
  Value value{.key = "centre_luminance", .value = centre.value, .budget = luminance_budget(panel, centre)};
  if (const auto limit = limit_of_centre(panel); limit != panel.limit(value.key)) {
    value.limit = limit;
    if (limit.min && limit != panel.limit("white_luminance")) {
      value.detail = "a dimmer centre cannot meet both the luminance and the uniformity limit";
    }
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
          .keys = {{.name = "centre_luminance",
                    .label = "Centre luminance",
                    .unit = Unit::nit,
                    .nature = Nature::optical,
                    .real = between(5, 20000),
                    .defect_class = DefectClass::major,
                    .pattern = Pattern::white().name,
                    .implied_limit = limit_of_centre}},
          .make = make_centre_luminance};
}

}  // namespace panelqc
