#include <algorithm>

#include "sequences/step/formula.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

// The words may come from another computer, and go to a terminal.
std::string as_plain_line(std::string text) {
  std::ranges::replace_if(text, is_control, ' ');
  return text;
}

Step make_refuse(const Fields& arguments, PlanningContext& planning) {
  if (planning.stretch != Stretch::before) {
    arguments.node().fail(
        coded("refusal_too_late", "only the bench's `before` can refuse a panel. To fail one, use check."));
  }
  return {
      .title = "refuse",
      .needs = Needs::nothing,
      .run = [reason = Phrase{arguments.get("reason"), planning}](Workbench& work) -> Findings {
        throw Refusal{coded("panel_refused", "The station refuses this panel: {}", reason.text(work, as_plain_line))};
      }};
}

}  // namespace

StepKind refuse_kind() {
  return {.name = "refuse",
          .purpose = "In the bench's `before`, refuses the panel. Nothing is powered or stored.",
          .arguments = {{"reason", "What the operator is told. `{name}` in it stands for a variable."}},
          .make = make_refuse,
          .serves_station = true};
}

}  // namespace panelqc
