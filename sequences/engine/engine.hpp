#pragma once

#include <stop_token>

#include "sequences/engine/observer.hpp"
#include "sequences/engine/plan.hpp"

namespace panelqc {

// Runs the plan on one panel. Whatever happens, it ends by powering the panel off and returns a verdict.
[[nodiscard]] Outcome run_plan(const Plan& plan, const Connector& connector, Clock& clock, Operator& person,
                               Observer& observer, const std::stop_token& stop);

}  // namespace panelqc
