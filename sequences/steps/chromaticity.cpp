#include <array>

#include "metrology/photometry.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

std::array<Pattern, 4> patterns() { return {Pattern::red(), Pattern::green(), Pattern::blue(), Pattern::white()}; }

Findings evaluate_chromaticity(const PanelSpec& panel, const Readings& readings) {
  const auto colour = [&](const Pattern& pattern) { return readings.at({pattern, panel.centre()}).colour; };
  Findings findings;
  for (const auto& pattern : patterns()) {
    findings.values.push_back({pattern.name + "_x", colour(pattern).x});
    findings.values.push_back({pattern.name + "_y", colour(pattern).y});
  }
  findings.values.push_back(
      {"ntsc", ntsc_ratio(colour(Pattern::red()), colour(Pattern::green()), colour(Pattern::blue())).value});
  return findings;
}

Step make_chromaticity(const Fields& /*arguments*/, Setup& setup) {
  OpticalStep step{.title = "chromaticity", .yields = {"ntsc"}, .evaluate = evaluate_chromaticity};
  for (const auto& pattern : patterns()) {
    step.yields.insert(step.yields.end(), {pattern.name + "_x", pattern.name + "_y"});
    step.shots.push_back({pattern, setup.panel.centre()});
  }
  return make_step(step, setup);
}

}  // namespace

StepKind chromaticity_kind() { return {.name = "chromaticity", .make = make_chromaticity}; }

}  // namespace panelqc
