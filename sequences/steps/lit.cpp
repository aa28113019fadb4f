#include <algorithm>

#include "instruments/meter/meter.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

Step make_lit(const Fields& /*arguments*/, Setup& setup) {
  return {.title = "lit",
          .roles = {Role::meter},
          .points = {setup.panel.centre()},
          .yields = {"lit"},
          .estimate = 1s,
          .failure_ends_run = true,
          .run = [](Workbench& work) { return Findings{.values = {read_lit(work)}}; }};
}

}  // namespace

Value read_lit(Workbench& work) {
  const auto reading = work.optics.read({Pattern::white(), work.panel.centre()});
  const auto white = work.panel.limit("white_luminance");
  const double quarter = white.typ.value_or(white.min.value_or(0)) / 4;
  return {.key = "lit",
          .value = reading.under_range ? 0 : reading.light.luminance.value,
          .detail = reading.under_range ? "dark: under the range of the meter" : "white at the centre",
          .limit = Limit{.min = std::max({quarter, work.panel.limit("lit").min.value_or(0),
                                          work.equipment.the<Meter>().darkest().value})}};
}

StepKind lit_kind() { return {.name = "lit", .make = make_lit}; }

}  // namespace panelqc
