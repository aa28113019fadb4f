#include <cmath>

#include "metrology/optics/photometry.hpp"
#include "metrology/optics/points.hpp"
#include "sequences/steps/common/from_colours.hpp"
#include "sequences/steps/common/white_field.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

double colour_difference(const std::array<Chromaticity, 2>& colours) {
  const auto one = to_uniform(colours[0]);
  const auto other = to_uniform(colours[1]);
  return std::hypot(one.u - other.u, one.v - other.v);
}

std::vector<Shot> shots_for_colour(const PanelSpec& panel) {
  // The outer ring of the 13 points would cross over on a panel that is narrower than two of its margins.
  const bool is_tiny = std::min(panel.active_area.width, panel.active_area.height) < panel.method.edge_margin * 2;
  const int points = uniformity_layouts(panel).back();
  return white_at(layout(panel, points == 13 && is_tiny ? 5 : points));
}

Findings evaluate_colour_uniformity(const PanelSpec& panel, const Readings& readings) {
  const auto shots = shots_for_colour(panel);
  Value largest{.value = -1};
  for (auto one = shots.begin(); one != shots.end(); ++one) {
    for (auto other = one + 1; other != shots.end(); ++other) {
      const std::array colours{readings.at(*one).colour, readings.at(*other).colour};
      if (colour_difference(colours) > largest.value) {
        largest = from_colours("colour_uniformity", colours, colour_difference);
        largest.detail =
            coded("between_places", "between {} and {}", to_string(one->position), to_string(other->position));
      }
    }
  }
  return {.values = {largest}};
}

Step make_colour_uniformity(const Fields& /*arguments*/, PlanningContext& planning) {
  return make_step(
      {"colour_uniformity", {"colour_uniformity"}, shots_for_colour(planning.panel), evaluate_colour_uniformity},
      planning);
}

}  // namespace

StepKind colour_uniformity_kind() {
  return {.name = "colour_uniformity",
          .purpose = "Finds the largest Δu′v′ between any two points of the panel's largest layout, on white.",
          .keys = {where_stated({"colour_uniformity", "Colour uniformity, Δu′v′", Unit::none, Nature::optical,
                                 Better::less, between(0.0001, 0.1)})},
          .make = make_colour_uniformity};
}

}  // namespace panelqc
