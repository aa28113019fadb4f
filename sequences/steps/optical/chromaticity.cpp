#include <algorithm>
#include <array>

#include "metrology/optics/photometry.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

std::array<Pattern, 4> patterns() { return {Pattern::red(), Pattern::green(), Pattern::blue(), Pattern::white()}; }

bool states_uniform_colours(const PanelSpec& panel) {
  return std::ranges::any_of(
      panel.limits, [](const PanelLimit& row) { return row.key.name.ends_with("_u") || row.key.name.ends_with("_v"); });
}

// Each x and y errs by itself, and moves the result by the formula's slope that way.
template <std::size_t N, class Formula>
Value derived(std::string key, const std::array<Chromaticity, N>& colours, Formula formula) {
  constexpr double nudge = 1e-6;
  Value result{std::move(key), formula(colours)};
  for (std::size_t i = 0; i < 2 * N; ++i) {
    auto moved = colours;
    auto& coordinate = i % 2 == 0 ? moved.at(i / 2).x : moved.at(i / 2).y;
    coordinate += nudge;
    result.budget.push_back({Term::xy, coordinate, (formula(moved) - result.value) / nudge});
  }
  return result;
}

Findings evaluate_chromaticity(const PanelSpec& panel, const Readings& readings) {
  const auto colour = [&](const Pattern& pattern) { return readings.at({pattern, panel.centre()}).colour; };
  Findings findings;
  for (const auto& pattern : patterns()) {
    const std::array one{colour(pattern)};
    findings.values.push_back(derived(pattern.name + "_x", one, [](auto c) { return c[0].x; }));
    findings.values.push_back(derived(pattern.name + "_y", one, [](auto c) { return c[0].y; }));
    if (states_uniform_colours(panel)) {
      findings.values.push_back(derived(pattern.name + "_u", one, [](auto c) { return to_uniform(c[0]).u; }));
      findings.values.push_back(derived(pattern.name + "_v", one, [](auto c) { return to_uniform(c[0]).v; }));
    }
  }
  const std::array primaries{colour(Pattern::red()), colour(Pattern::green()), colour(Pattern::blue())};
  findings.values.push_back(derived("ntsc", primaries, [](auto c) { return ntsc_ratio(c[0], c[1], c[2]).value; }));
  return findings;
}

Step make_chromaticity(const Fields& /*arguments*/, PlanningContext& planning) {
  OpticalStep step{.title = "chromaticity", .yields = {"ntsc"}, .evaluate = evaluate_chromaticity};
  for (const auto& pattern : patterns()) {
    for (const char axis : std::string_view{states_uniform_colours(planning.panel) ? "xyuv" : "xy"}) {
      step.yields.push_back(pattern.name + '_' + axis);
    }
    step.shots.push_back({pattern, planning.panel.centre()});
  }
  return make_step(step, planning);
}

}  // namespace

StepKind chromaticity_kind() { return {.name = "chromaticity", .make = make_chromaticity}; }

}  // namespace panelqc
