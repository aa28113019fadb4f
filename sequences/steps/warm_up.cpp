#include <algorithm>

#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

constexpr int readings_on_the_curve = 60;

// The time counts from when the backlight came on, so a retry goes on where it was.
Findings warm_up(Workbench& work, Seconds time) {
  const Seconds interval = std::max<Seconds>(time / readings_on_the_curve, 1s);
  while (true) {
    work.warmed_up = std::min(time, work.power.lit_for());
    if (const auto reading = work.optics.read(centre_white(work.panel)); !is_lit(work, reading)) {
      return {.values = {lit_value(work, reading)}};
    }
    if (work.warmed_up >= time) {
      return {};
    }
    work.wait(std::min<Seconds>(interval, time - work.power.lit_for() + 1ms));
  }
}

Step make_warm_up(const Fields& arguments, Setup& setup) {
  const auto* given = arguments.find("time");
  const bool by_datasheet = given == nullptr || same_ignoring_case(given->text(), "datasheet");
  const auto time = by_datasheet ? setup.panel.method.warm_up : read_duration(*given);
  return {.title = "warm_up",
          .roles = {Role::meter},
          .points = {setup.panel.centre()},
          .estimate = time,
          .failure_ends_run = true,
          .run = [time](Workbench& work) { return warm_up(work, time); }};
}

}  // namespace

StepKind warm_up_kind() { return {.name = "warm_up", .keys = {"time"}, .make = make_warm_up}; }

}  // namespace panelqc
