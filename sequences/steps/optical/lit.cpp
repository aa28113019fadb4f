#include <algorithm>

#include "sequences/steps/common/budgets.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

Step make_lit(const Fields& /*arguments*/, PlanningContext& planning) {
  return {.title = "lit",
          .roles = {Role::meter},
          .points = {planning.panel.centre()},
          .yields = {"lit"},
          .estimate = 1s,
          .on_fail = OnFail::stop,
          .run = [](Workbench& work) {
            return Findings{.values = {lit_value(work, work.optics.read(centre_white(work.panel)))}};
          }};
}

Limit limit_of_lit(const PanelSpec& panel) {
  const auto white = panel.limit(panel.states("white_luminance") ? "white_luminance" : "centre_luminance");
  const auto stated = panel.limit("lit");
  return {.min = std::max(white.typ.value_or(white.min.value_or(0)) / 4, stated.min.value_or(0)), .max = stated.max};
}

}  // namespace

Value lit_value(const Workbench& work, const Reading& reading) {
  auto limit = limit_of_lit(work.panel);
  limit.min = std::max(limit.min.value(), work.optics.darkest_at(reading.position).value);
  return {.key = "lit",
          .value = reading.under_range ? 0 : reading.light.luminance.value,
          .detail = reading.under_range ? "dark: under the range of the meter" : "white at the centre",
          .limit = limit,
          .budget = luminance_budget(work.panel, reading.light.luminance)};
}

bool is_lit(const Workbench& work, const Reading& reading) {
  const auto lit = lit_value(work, reading);
  return lit.limit.value_or(Limit{}).holds(lit.value);
}

std::optional<std::string> picture_problem(Workbench& work) {
  const auto white = work.optics.read(centre_white(work.panel));
  if (!is_lit(work, white)) {
    return "dark";
  }
  const auto black = work.optics.read({Pattern::black(), work.panel.centre()});
  return black.light.luminance > white.light.luminance / work.panel.method.view_contrast ? std::optional{"no picture"}
                                                                                         : std::nullopt;
}

StepKind lit_kind() {
  return {.name = "lit",
          .purpose =
              "Checks that the panel lights up, and ends the run if it does not. It is added after `power_on` if the "
              "sequence uses the meter and lacks it.",
          .keys = {{.name = "lit",
                    .label = "Lights up",
                    .unit = Unit::nit,
                    .real = between(0, 20000),
                    .defect_class = DefectClass::critical,
                    .implied_limit = limit_of_lit}},
          .make = make_lit};
}

}  // namespace panelqc
