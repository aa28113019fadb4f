#pragma once

#include <stop_token>

#include "instruments/session/bench_access.hpp"
#include "sequences/plan/plan.hpp"
#include "sequences/run/early_look_hook.hpp"
#include "sequences/step/observer.hpp"

namespace panelqc {

// Runs the plan on one panel. Whatever happens, it ends by powering the panel off and returns a verdict.
// Calibrations are held against `today`. Without foresight, it takes no early looks.
[[nodiscard]] Outcome run_plan(const Plan& plan, const BenchAccess& around, Observer& observer,
                               const std::stop_token& stop, const std::string& today = utc_now(),
                               const Foresight& foresee = {}, const Docket& docket = {});

// Runs a plan's `before` or `after`, which never touch the power. The first fault ends those before, and is thrown: as
// Refusal if a step refused the panel. Those after go on with their next step, and their faults are returned.
[[nodiscard]] Message run_station_steps(const Plan& steps, const BenchAccess& around, Observer& observer,
                                        const std::stop_token& stop, const Docket& docket);

}  // namespace panelqc
