#pragma once

#include "sequences/step/step.hpp"

namespace panelqc {

[[nodiscard]] PowerTiming timing_of(Interval interval, const IntervalSpec& spec, TimingStatus status);

// The power sequence is the station's doing, so one that is outside its limits is a deviation and not the panel's FAIL.
// An interval that the panel file lacks is left out.
void add_seen_timing(Interval interval, Seconds seen, const PanelSpec& panel, Findings& findings);

}  // namespace panelqc
