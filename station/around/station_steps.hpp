#pragma once

#include "metrology/ledger/standing.hpp"
#include "station/app/inspection.hpp"

// The bench file's `before` and `after`. They run once for each panel, however many sequences it goes through.
namespace panelqc {

// Returns the labels with what those steps have noted, for the run to keep. Throws Refusal, StationFault or Stopped,
// and then nothing has been powered or stored.
[[nodiscard]] Labels run_before(const Plan& plan, Labels labels, const Station& station);

[[nodiscard]] inline bool is_barred_despite_a_pass(const std::optional<PanelStanding>& standing) {
  return standing && standing->bars_release() && !standing->is_conceded;
}

// Call this once the runs are stored. Returns what went wrong, which changes no verdict.
[[nodiscard]] Message run_after(const Plan& plan, const Labels& labels, std::span<const RunRecord> runs,
                                const Outcome& outcome, bool must_be_kept_apart, const Station& station);

}  // namespace panelqc
