#include <fmt/format.h>

#include "metrology/limits/limits.hpp"
#include "metrology/optics/photometry.hpp"
#include "sequences/steps/common/budgets.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

Findings evaluate_contrast(const PanelSpec& panel, const Readings& readings) {
  const auto white = readings.at({Pattern::white(), panel.centre()}).luminance;
  const auto black = readings.at({Pattern::black(), panel.centre()}).luminance;
  return {.values = {
              {.key = "contrast",
               .value = contrast_ratio(white, black),
               .detail = fmt::format("white {}, black {} cd/m2", format_value(white.value), format_value(black.value)),
               .budget = ratio_budget(contrast_ratio(white, black), white, black)}}};
}

Step make_contrast(const Fields& /*arguments*/, PlanningContext& planning) {
  const auto centre = planning.panel.centre();
  return make_step({.title = "contrast",
                    .yields = {"contrast"},
                    .shots = {{Pattern::white(), centre}, {Pattern::black(), centre}},
                    .evaluate = evaluate_contrast},
                   planning);
}

}  // namespace

StepKind contrast_kind() {
  return {.name = "contrast",
          .purpose = "Divides white by black.",
          .keys = {{"contrast", "Contrast ratio", Unit::none, Nature::optical, Better::more, between(2, 1e7)}},
          .make = make_contrast};
}

}  // namespace panelqc
