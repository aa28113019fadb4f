#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/record/record.hpp"

namespace panelqc {

// A place in the chain of seals. It tells which fact came first, whatever the clock said.
enum class SealNumber : std::int64_t {};

// What the ledger knows of one run, with all that has been ruled on it since.
struct LedgerRun {
  std::int64_t number{};  // Runs are numbered in the order in which they began.
  std::string serial;
  std::string sequence;
  std::string method;
  std::string lot;
  Verdict verdict{};
  bool finished{};
  Basis basis{};
  bool has_unjudged_defect{};
  bool is_golden{};
  bool voided{};
  bool conceded{};
  bool scrapped{};
  bool doubted{};        // It passed early, by a model that was suspended before its next good audit.
  bool bench_drifted{};  // Its bench failed a golden check, and had passed none between that and this run.
  PlantAnswer plant_answer{};

  // Statistics do not read the members from here on.
  std::string id;
  bool whole{};  // It ran every test of its sequence.
  bool cuts_warm_up{};
  bool bench_checked_since{};                        // It failed, and its bench has passed a golden check since.
  std::string supplier;                              // The supplier of its lot, if that lot was opened.
  std::vector<std::string> failed;                   // The keys that failed.
  std::string not_judged;                            // The keys that were not judged, with spaces between them.
  std::vector<std::shared_ptr<const Note>> remarks;  // Its deviations, and the panel's history.
  std::string grade;
  std::map<std::string, std::string> bins;
  SealNumber changed{};  // The latest fact about it.

  [[nodiscard]] bool is_pass_in_doubt() const { return verdict == Verdict::pass && (doubted || bench_drifted); }
  [[nodiscard]] bool has_result() const { return !voided && (verdict == Verdict::pass || verdict == Verdict::fail); }
};

using LedgerRuns = std::span<const LedgerRun* const>;

}  // namespace panelqc
