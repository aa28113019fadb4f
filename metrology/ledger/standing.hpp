#pragma once

#include <set>

#include "core/record/ledger_run.hpp"

namespace panelqc {

// What the factory may believe of a panel, which is a model and a serial. From `without_result` on it cannot be
// released.
enum class Standing { untested, good, without_result, suspect, failed };

template <>
const Names& enum_names<Standing>();

struct PanelStanding {
  Standing standing{};
  std::set<std::string> failed;  // The keys that failed.
  bool is_conceded{};            // It has failed, and each of its failed runs has a concession.
  bool is_under_test{};          // One of its runs has not finished.

  [[nodiscard]] bool bars_release() const { return standing >= Standing::without_result; }
};

// The one source of a panel's standing. It takes every run of the panel, in any lot or none and in any sequence.
//
// 1. A voided run is as if it had never been made.
// 2. A panel has failed if any run failed it, or if it was scrapped. No later PASS changes that.
// 3. It is suspect if it has a defect that no limit judged, until that run has a concession. It is also suspect if a
//    PASS is in doubt, by a suspended model or a drifted bench. That lasts until it passes again by the same files, on
//    a basis that is no weaker and is no prediction.
// 4. It has no result if a sequence was begun on it, and has never passed.
// 5. Otherwise it is good if it has passed anything.
// 6. Whatever its own runs say, it has failed if the plant said so the last time that it answered. `now` is an answer
//    that is in no run yet.
[[nodiscard]] PanelStanding standing_of(LedgerRuns runs, PlantAnswer now = {});

}  // namespace panelqc
