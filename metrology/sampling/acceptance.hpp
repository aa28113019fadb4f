#pragma once

#include <set>
#include <span>

#include "core/record/ledger_run.hpp"
#include "core/record/lot.hpp"

namespace panelqc {

// A panel by its first result in each sequence that the lot requires.
struct LotPanel {
  std::string serial;
  // After a first run that was cut short, these include the runs that made up for it.
  std::vector<const LedgerRun*> first_runs;
  std::set<std::string> failed;  // The keys that failed.
  bool complete{};               // It has been through every test, or else has a critical defect, or was scrapped.
  std::set<std::string> failed_later;  // The keys that failed in a retest.
  bool has_every_sequence{};           // It has a run in each sequence, if only a partial one.
  bool has_every_test{};
  bool scrapped{};

  // The limits that none of its runs held it to.
  [[nodiscard]] Names not_judged() const;
  // The weakest among those runs.
  [[nodiscard]] Basis basis() const;
};

struct ClassStatus {
  ClassPlan plan;
  int tested{};
  int defective{};
  Acceptance decision{};
  int left{};
};

struct OwnSampleStatus : ClassStatus {
  OwnSample sample;
};

struct SampleStatus {
  Acceptance decision{};  // A lot's decision is never in the gap, which is a matter of one class.
  int left{};
  std::vector<ClassStatus> classes;
  std::vector<OwnSampleStatus> own_samples;
  std::vector<LotPanel> panels;         // In the order that they were tested.
  std::set<std::string> failed_beyond;  // The serials that failed beyond the sample, or in a retest.
};

[[nodiscard]] bool is_critical(const Lot& lot, const std::string& key);

// `runs` are those that count for the lot, in the order that they ended. They must outlive the panels. A panel has been
// through every test once it has had each of the `required` sequences.
[[nodiscard]] std::vector<LotPanel> panels_of(const Lot& lot, LedgerRuns runs, std::span<const std::string> required);

// What each panel of a sort must pass. A sequence with a sample of its own is left out only if that sample is complete,
// and no panel has failed it.
[[nodiscard]] std::vector<std::string> sequences_of_sort(const Lot& lot, LedgerRuns runs);

// The standard's decision, which is not yet a leave to release. A lot is accepted only on tests that ran:
//
// 1. Each class looks at as many of the first panels as its plan asks for. A panel has been tested for a class once it
//    has been through every test, or is defective in that class anyway. Until then it holds its place in the sample,
//    unless it is scrapped.
// 2. A critical defect on any panel rejects the lot.
// 3. A lot with more serials than panels is not accepted.
// 4. A sequence's own sample is the first panels that take that sequence. No class is accepted before each such sample
//    is, and one that is rejected rejects the classes of its failures.
[[nodiscard]] SampleStatus judge_sample(const Lot& lot, LedgerRuns runs);

}  // namespace panelqc
