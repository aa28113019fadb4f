#include <cmath>

#include <fmt/format.h>

#include "sequences/step/fit.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

// A white box over the middle half of the panel. Its edges are where the light has fallen to half, whatever the size
// of the spot, and its middle lies between them.
Findings find_panel(Workbench& work) {
  constexpr int halvings = 9;
  constexpr double search = 0.45;
  const auto area = work.panel.active_area;
  const Pattern box{"a white box", Colour::grey(0), Box{Colour::grey(1), 0.25, 0.25, 0.75, 0.75}};
  const auto light_at = [&](double right, double down) {
    work.journal.tick();
    return work.optics.read_unrecorded({box, area.at(0.5 + right, 0.5 + down)}).light.luminance;
  };
  const auto half = light_at(0, 0) / 2;
  const auto edge = [&](double right, double down) {
    double inside = 0;
    double outside = search;
    if (light_at(right * outside, down * outside) >= half) {
      throw StationFault{
          coded("panel_far_off",
                "the panel is too far from where the bench file says. Correct the stage's centre by eye first.")};
    }
    for (int i = 0; i < halvings; ++i) {
      const double middle = (inside + outside) / 2;
      (light_at(right * middle, down * middle) > half ? inside : outside) = middle;
    }
    return (inside + outside) / 2;
  };
  const double left = edge(-1, 0);
  const double right = edge(1, 0);
  const double top = edge(0, -1);
  const double bottom = edge(0, 1);
  // A box of another size would mean a stage that is scaled wrongly, or a picture that is.
  if (std::abs(left + right - 0.5) > 0.02 || std::abs(top + bottom - 0.5) > 0.02) {
    throw StationFault{coded(
        "box_wrong_size", "the box measures {:.1f} by {:.1f} mm, not {:.1f} by {:.1f}. Check the stage's steps per mm.",
        area.width.value * (left + right), area.height.value * (top + bottom), area.width.value / 2,
        area.height.value / 2)};
  }
  const auto value = [](const char* key, Millimetres length, const char* detail) {
    return Value{.key = key, .value = length.value, .detail = detail, .unit = Unit::millimetre};
  };
  return {.values = {value("offset_x", area.width * (right - left) / 2, "to the right of the stage's centre"),
                     value("offset_y", area.height * (bottom - top) / 2, "below the stage's centre")}};
}

Step make_align(const Fields& arguments, PlanningContext& planning) {
  const auto* stage = planning.bench.find(Role::stage);
  require_wiring(stage != nullptr && stage->driver->has_address, "a motorised stage", arguments, planning.bench);
  const auto area = planning.panel.active_area;
  planning.declared.insert({{"offset_x", Unit::millimetre}, {"offset_y", Unit::millimetre}});
  return {.title = "align",
          .roles = {Role::meter},
          .points = {area.at(0.05, 0.5), area.at(0.95, 0.5), area.at(0.5, 0.05), area.at(0.5, 0.95)},
          .yields = {"offset_x", "offset_y"},
          .estimate = 30s,
          .run = find_panel};
}

}  // namespace

StepKind align_kind() {
  return {.name = "align",
          .purpose = "Finds how far the panel lies from the stage's centre, as `offset_x` and `offset_y`.",
          .make = make_align};
}

}  // namespace panelqc
