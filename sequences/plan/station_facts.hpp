#pragma once

#include "sequences/step/step.hpp"

// The variables that the station itself gives to steps.
namespace panelqc {

void declare_facts(Stretch stretch, PlanningContext& planning);

// These are known before the run.
[[nodiscard]] Docket docket_of(const RunHeader& header);

// Adds those for the steps after a panel's runs, with the last value of each key.
void add_results(std::span<const RunRecord> runs, const Outcome& outcome, bool must_be_kept_apart, Docket& docket);

}  // namespace panelqc
