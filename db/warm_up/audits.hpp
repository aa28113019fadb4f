#pragma once

#include "db/sqlite/store.hpp"

// How the audits of one model of a warm-up stand.
namespace panelqc {

struct AuditCounts {
  long panels{};  // All that have been tested under the model.
  long random{};  // The audits among them that are good, or still going.
  bool lot_has_good_one{};
};

[[nodiscard]] AuditCounts audit_counts(const Store& store, int model, const std::string& lot);

// The latest that have finished since the model was last ruled on, newest first.
[[nodiscard]] std::vector<RunRecord> latest_audits(const Store& store, int model, int most);

[[nodiscard]] bool is_suspended_by(const Store& store, const std::string& run_id);

// Those that passed early after the last good audit before that run, oldest first.
[[nodiscard]] std::vector<RunHeader> passed_since_good_audit(const Store& store, int model, RunNumber run);

}  // namespace panelqc
