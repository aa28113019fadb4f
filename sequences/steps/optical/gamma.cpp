#include <fmt/format.h>

#include "metrology/optics/photometry.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

// Every eighth of full drive, with white. Black is read apart.
std::vector<Pattern> gamma_greys(const PanelSpec& panel) {
  constexpr int steps = 8;
  std::vector<Pattern> greys;
  for (int step = 1; step < steps; ++step) {
    greys.push_back(Pattern::grey((panel.max_level() + 1) * step / steps, panel.max_level()));
  }
  greys.push_back(Pattern::white());
  return greys;
}

Findings evaluate_gamma(const PanelSpec& panel, const Readings& readings) {
  const auto at_centre = [&](const Pattern& pattern) { return readings.at({pattern, panel.centre()}).luminance; };
  std::vector<GreyReading> greys;
  for (const auto& grey : gamma_greys(panel)) {
    greys.push_back({grey.field.green, at_centre(grey)});
  }
  // A true black may be too dark to read, and is too dark to matter.
  const auto black = panel.has_true_black() ? Luminance{} : at_centre(Pattern::black());
  return {.values = {
              {"gamma", fitted_gamma(greys, black), coded("fitted_to_levels", "fitted to {} levels", greys.size())}}};
}

Step make_gamma(const Fields& /*arguments*/, PlanningContext& planning) {
  const auto centre = planning.panel.centre();
  OpticalStep step{.title = "gamma", .yields = {"gamma"}, .evaluate = evaluate_gamma};
  if (!planning.panel.has_true_black()) {
    step.shots.push_back({Pattern::black(), centre});
  }
  for (const auto& grey : gamma_greys(planning.panel)) {
    step.shots.push_back({grey, centre});
  }
  return make_step(step, planning);
}

}  // namespace

StepKind gamma_kind() {
  return {.name = "gamma",
          .purpose = "Fits the exponent of the panel's grey scale at the centre.",
          .keys = {where_stated({"gamma", "Gamma", Unit::none, Nature::optical, Better::either, between(1, 4)})},
          .make = make_gamma};
}

}  // namespace panelqc
