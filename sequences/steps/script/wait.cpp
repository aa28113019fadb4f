
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

Step make_wait(const Fields& arguments, PlanningContext& /*planning*/) {
  const auto time = read_duration(arguments.get("time"));
  return {
      .title = "wait " + to_string(time), .needs = Needs::nothing, .estimate = time, .run = [time](Workbench& work) {
        work.wait(time);
        return Findings{};
      }};
}

}  // namespace

Seconds read_duration(const Node& node) {
  if (node.not_negative<Seconds>() > 8760h) {
    node.fail(coded("wait_too_long", "this is over the limit of a year."));
  }
  return node.as<Seconds>();
}

StepKind wait_kind() {
  return {.name = "wait",
          .purpose = "Waits.",
          .arguments = {{"time", "How long."}},
          .make = make_wait,
          .serves_station = true};
}

}  // namespace panelqc
