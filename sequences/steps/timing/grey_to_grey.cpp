#include <array>

#include "sequences/steps/common/photodiode.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

// In quarters of full scale.
constexpr std::array<std::pair<int, int>, 3> grey_pairs{{{1, 2}, {2, 3}, {1, 3}}};

Findings run_grey_to_grey(Workbench& work) {
  const auto grey = [&](int quarters) {
    return Pattern::grey((work.panel.max_level() + 1) * quarters / 4, work.panel.max_level());
  };
  Seconds sum{};
  Response slowest;
  for (const auto& [dark, bright] : grey_pairs) {
    auto response = measure_response(work, grey(dark), grey(bright));
    sum += response.to_bright + response.to_dark;
    if (response.to_bright + response.to_dark > slowest.to_bright + slowest.to_dark) {
      slowest = std::move(response);
    }
  }
  slowest.trace.title = "Slowest greys";
  // No budget: on so small a step, the panel's own flicker moves the crossings by more than the scope's error.
  const Value mean{.key = "grey_to_grey",
                   .value = Milliseconds{sum}.count() / (2 * grey_pairs.size()),
                   .detail = "mean of 6 changes between three greys"};
  return {.values = {mean}, .traces = {std::move(slowest.trace)}};
}

Step make_grey_to_grey(const Fields& arguments, PlanningContext& planning) {
  require_photodiode(arguments, planning.bench);
  return {.title = "grey_to_grey",
          .needs = Needs::warm_panel,
          .roles = {Role::scope},
          .points = {planning.panel.centre()},
          .yields = {"grey_to_grey"},
          .estimate = 15s,
          .movable = true,
          .run = run_grey_to_grey};
}

}  // namespace

StepKind grey_to_grey_kind() {
  return {.name = "grey_to_grey",
          .purpose = "Times the changes between greys with the photodiode.",
          .keys = {{"grey_to_grey", "Grey-to-grey response", Unit::millisecond, Nature::optical, Better::less,
                    between(0.1, 5000)}},
          .make = make_grey_to_grey};
}

}  // namespace panelqc
