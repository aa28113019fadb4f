#include <fmt/format.h>

#include "metrology/limits/limits.hpp"
#include "metrology/optics/photometry.hpp"
#include "metrology/optics/points.hpp"
#include "sequences/steps/common/budgets.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

Findings evaluate_contrast(const PanelSpec& panel, const Readings& readings) {
  const auto points = layout(panel, panel.method.contrast_points);
  const auto count = static_cast<double>(points.size());
  Value mean{.key = "contrast"};
  for (const auto point : points) {
    const auto white = readings.at({Pattern::white(), point}).luminance;
    const auto black = readings.at({Pattern::black(), point}).luminance;
    mean.value += contrast_ratio(white, black) / count;
    mean.detail = points.size() > 1 ? coded("average_of_points", "average of {} points", points.size())
                                    : coded("white_and_black", "white {}, black {} cd/m2", format_value(white.value),
                                            format_value(black.value));
    // One meter errs alike at every point, so averaging gains nothing.
    mean.budget = ratio_budget(mean.value, white, black);
  }
  return {.values = {mean}};
}

// White is read after black, since a panel that had gone dark would give a perfect black.
Findings measure_true_black(Workbench& work) {
  const auto points = layout(work.panel, work.panel.method.contrast_points);
  Readings readings;
  std::optional<Luminance> floor;
  for (const auto point : points) {
    const auto black = work.optics.measure_black(point);
    readings.add({Pattern::black(), point}, {black.luminance});
    readings.add({Pattern::white(), point}, work.optics.measure({Pattern::white(), point}));
    if (black.is_upper_bound) {
      floor = black.luminance;
    }
  }
  auto findings = evaluate_contrast(work.panel, readings);
  if (floor) {
    auto& contrast = findings.values.front();
    contrast = as_lower_bound(contrast, work.panel.limit(contrast.key), *floor);
  }
  return findings;
}

Step make_contrast(const Fields& /*arguments*/, PlanningContext& planning) {
  OpticalStep step{.title = "contrast", .yields = {"contrast"}, .evaluate = evaluate_contrast, .may_be_too_dark = true};
  for (const auto point : layout(planning.panel, planning.panel.method.contrast_points)) {
    step.shots.insert(step.shots.end(), {{Pattern::white(), point}, {Pattern::black(), point}});
  }
  auto made = make_step(step, planning);
  if (planning.panel.has_true_black()) {
    made.patterns = {Pattern::black()};
    made.shots.clear();
    made.run = measure_true_black;
  }
  return made;
}

}  // namespace

StepKind contrast_kind() {
  return {.name = "contrast",
          .purpose = "Divides white by black, at the centre or on average over the panel's points.",
          .keys = {{"contrast", "Contrast ratio", Unit::none, Nature::optical, Better::more, between(2, 1e7)}},
          .make = make_contrast};
}

}  // namespace panelqc
