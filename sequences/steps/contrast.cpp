#include <fmt/format.h>

#include "metrology/limits.hpp"
#include "metrology/photometry.hpp"
#include "sequences/steps/budgets.hpp"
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

// The lights may have come on since the room was last checked, so before a failure it is checked again.
void require_dark_room(Workbench& work, bool failing) {
  constexpr double most_of_black = 0.01;
  const Shot shot{Pattern::black(), work.panel.centre()};
  const auto black = work.optics.take({shot}).at(shot).luminance;
  if (failing) {
    work.power.with_backlight_off([&] { work.ambient = work.optics.read_ambient(); }, work.stop);
  }
  if (work.ambient > black * most_of_black) {
    throw StationFault{
        fmt::format("the room is not dark: it adds {:.3g} cd/m2 to a black of {:.3g}, so contrast cannot be measured.",
                    work.ambient.value, black.value)};
  }
}

Step make_contrast(const Fields& /*arguments*/, Setup& setup) {
  const auto centre = setup.panel.centre();
  auto step = make_step({.title = "contrast",
                         .yields = {"contrast"},
                         .shots = {{Pattern::white(), centre}, {Pattern::black(), centre}},
                         .evaluate = evaluate_contrast},
                        setup);
  step.vouch = require_dark_room;
  return step;
}

}  // namespace

StepKind contrast_kind() { return {.name = "contrast", .make = make_contrast}; }

}  // namespace panelqc
