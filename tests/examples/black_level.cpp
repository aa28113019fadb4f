#include "sequences/steps/common/budgets.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

Findings evaluate_black_level(const PanelSpec& panel, const Readings& readings) {
  const auto black = readings.at({Pattern::black(), panel.centre()}).luminance;
  return {.values = {{.key = "black_level", .value = black.value, .budget = luminance_budget(panel, black)}}};
}

Step make_black_level(const Fields& /*arguments*/, PlanningContext& planning) {
  return make_step({.title = "black_level",
                    .yields = {"black_level"},
                    .shots = {{Pattern::black(), planning.panel.centre()}},
                    .evaluate = evaluate_black_level},
                   planning);
}

}  // namespace

StepKind black_level_kind() {
  return {.name = "black_level",
          .purpose = "Reads black at the centre.",
          .keys = {{.name = "black_level",
                    .label = "Black level",
                    .unit = Unit::nit,
                    .nature = Nature::optical,
                    .better = Better::less,
                    .real = between(0.001, 50),
                    .defect_class = DefectClass::minor,
                    .pattern = "black"}},
          .make = make_black_level};
}

}  // namespace panelqc
