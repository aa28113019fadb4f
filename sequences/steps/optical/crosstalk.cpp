#include <algorithm>

#include <fmt/format.h>

#include "metrology/optics/photometry.hpp"
#include "metrology/optics/points.hpp"
#include "sequences/steps/common/budgets.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

Pattern field(const PanelSpec& panel) { return Pattern::grey(panel.method.crosstalk_level, panel.max_level()); }

Pattern boxed(const PanelSpec& panel) {
  return {field(panel).name + " with a black box", field(panel).field, Box{Colour::grey(0), 0.25, 0.25, 0.75, 0.75}};
}

Findings evaluate_crosstalk(const PanelSpec& panel, const Readings& readings) {
  const auto at = [&](Position point) {
    return crosstalk(readings.at({field(panel), point}).luminance, readings.at({boxed(panel), point}).luminance);
  };
  const auto worst = std::ranges::max(crosstalk_points(panel.active_area), {}, at);
  return {.values = {{.key = "crosstalk",
                      .value = at(worst).value,
                      .detail = "worst of 4 points, at " + to_string(worst),
                      .budget = ratio_budget(100, readings.at({boxed(panel), worst}).luminance,
                                             readings.at({field(panel), worst}).luminance)}},
          .notes = {{NoteKind::condition, "Cross-talk pattern",
                     verbatim(fmt::format("grey level {} of {}, with a black box of half the width and height",
                                          panel.method.crosstalk_level, panel.max_level()))}}};
}

Step make_crosstalk(const Fields& /*arguments*/, PlanningContext& planning) {
  OpticalStep step{.title = "crosstalk", .yields = {"crosstalk"}, .evaluate = evaluate_crosstalk};
  for (const auto point : crosstalk_points(planning.panel.active_area)) {
    step.shots.insert(step.shots.end(), {{field(planning.panel), point}, {boxed(planning.panel), point}});
  }
  return make_step(step, planning);
}

}  // namespace

StepKind crosstalk_kind() {
  return {.name = "crosstalk",
          .purpose = "Measures how far a box changes the grey around it.",
          .keys = {{"crosstalk", "Cross-talk", Unit::percent, Nature::optical, Better::less, between(0.1, 100)}},
          .make = make_crosstalk};
}

}  // namespace panelqc
