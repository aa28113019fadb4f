#pragma once

#include <set>
#include <span>

#include "core/record/record.hpp"

namespace panelqc {

struct Grading {
  std::string grade;
  std::map<std::string, std::string> bins;
  std::set<std::string> unmeasured;  // The keys whose lack has left the grade or a bin open.
};

// Ranks a panel by a run that has passed, and by its `earlier` passes under the same panel file, oldest first.
//
// 1. Each value of a key must meet a grade, so a retest can lower a grade and never raise it. Only a value on a weaker
//    basis gives way to a later one on a stronger.
// 2. A bin goes by the latest values.
// 3. Of an early pass, the whole predicted interval must lie inside a limit. The guarded rule holds for grades too.
// 4. Where the first rank that is not ruled out needs a key that was not measured, the panel has no rank yet.
[[nodiscard]] Grading grading_of(const PanelSpec& panel, const RunRecord& run, std::span<const RunRecord> earlier);

// The values that a measurement stands for: itself, or the two ends of what was predicted for a warm panel.
[[nodiscard]] std::vector<double> warm_values_of(const Measurement& measurement, const RunRecord& run);

}  // namespace panelqc
