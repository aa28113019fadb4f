#pragma once

#include "sequences/step/step.hpp"

namespace panelqc {

[[nodiscard]] PowerTiming timing_of(const Delay& delay, TimingStatus status);

// The power sequence is the station's doing, so one that is outside its limits is a deviation and not the panel's FAIL.
// A delay that the panel file does not state is left out.
void add_seen_timing(const Delay& delay, Seconds seen, Findings& findings);

}  // namespace panelqc
