#pragma once

#include "instruments/bench/bench.hpp"
#include "metrology/sampling/operating_curve.hpp"
#include "station/settings/inspection_plan.hpp"

namespace panelqc {

// What a lot of that size would take by that plan, on all the slots of that bench. Throws InputError.
[[nodiscard]] LotEffort effort_of(const InspectionPlan& plan, int lot_size, Severity severity, const Bench& bench,
                                  Seconds handling);

}  // namespace panelqc
