#pragma once

#include <memory>
#include <optional>

#include "metrology/ledger/holding.hpp"
#include "metrology/sampling/acceptance.hpp"

namespace panelqc {

// What people have recorded about a lot, each with the oldest first.
struct LotPapers {
  std::vector<Ruling> rulings;
  std::vector<Disposition> dispositions;
  std::vector<LotEntry> entries;
  std::vector<ListVersion> lists;
  SealNumber changed{};  // The seal of the latest of these, apart from the entries.
};

// A lot that has some of the same panels.
struct OtherLot {
  std::string name;
  int size{};
  Acceptance decision{};
  std::vector<Disposition> dispositions;
  std::vector<std::string> serials;  // The serials that both lots have.
};

// All that the station has recorded which bears on one lot.
struct LotFacts {
  Lot lot;
  LotPapers papers;
  std::vector<LedgerRun> runs;  // Every run of its panels, in any lot or none, in the order that they ended.
  std::vector<OtherLot> others;
};

// A deviation, and the count of runs that have it, or one that differs only in its figures.
struct LotDeviation {
  Message message;
  int runs{};
};

// The counts of a 100 % sort. The panels of the sample are carried over.
struct SortTally {
  int passed{};
  int failed{};
  int left{};  // The panels on hand that have neither passed nor failed.
  std::vector<LotPanel> panels;
  std::vector<std::string> sequences;  // What each panel must pass.
};

// How many panels have each grade, or each bin of one set.
using RankCounts = std::map<std::string, int>;

// A lot as a list shows it.
struct LotSummary {
  Lot lot;
  Acceptance decision{};
  int alerts{};
  int deviations{};
  LotState state{};
};

struct LotStatus : LotPapers, SampleStatus {
  Lot lot;
  std::shared_ptr<const std::vector<LedgerRun>> runs;  // The lot's panels point into these runs.
  Holding holding;
  std::optional<SortTally> sort;
  std::vector<ListedPanel> to_fetch;  // The drawn panels that have no result yet, while the sample is open.
  std::vector<Message> alerts;        // What somebody has to act on, whatever the sample says.
  std::vector<LotDeviation> deviations;
  std::set<std::string> not_judged;  // The limits that were not judged on some panel that has been through every test.
  bool has_stopped_panels{};         // Some of its panels have failed elsewhere, or another lot keeps them back.
  RankCounts grades;                 // Only the good panels are counted, each by its latest run.
  std::map<std::string, RankCounts> bins;

  [[nodiscard]] const std::vector<LotPanel>& all_panels() const { return sort ? sort->panels : panels; }
  [[nodiscard]] LotState state() const { return holding.stock.state(); }

  [[nodiscard]] LotSummary summary() const {
    return {lot, decision, static_cast<int>(alerts.size()), static_cast<int>(deviations.size()), state()};
  }
  // The serial of the panel that a ruling on one of its runs is about. It is empty for a ruling on the whole lot.
  [[nodiscard]] std::string serial_of(const Ruling& ruling) const;

  // The version grows with each fact that bears on the lot.
  [[nodiscard]] SealNumber version() const {
    return entries.empty() ? changed : std::max(changed, entries.back().seal);
  }
  // A signature covers only what was there when it was given.
  [[nodiscard]] bool is_outdated(const LotEntry& signature) const { return signature.seal < changed; }
  // Whether the label of that disposition, from 0, no longer tells the truth about its boxes.
  [[nodiscard]] bool is_label_outdated(std::size_t index) const {
    return !dispositions.at(index).is_in_effect() || holding.stock.is_label_outdated(index);
  }
  // The one that a reversal would take back, from 0.
  [[nodiscard]] std::optional<std::size_t> latest_in_effect() const;
};

// The lot of another supplier in which the panel had passed before the run with that number. `runs` are the panel's.
[[nodiscard]] const LedgerRun* passed_for_other_supplier(const Lot& lot, LedgerRuns runs, std::int64_t before);

// Whether that run has a say in the lot: it has a result in one of the lot's sequences, by the lot's method, and its
// serial has not passed for another supplier. `runs` are all those of its panel.
[[nodiscard]] bool counts_for(const Lot& lot, const LedgerRun& run, LedgerRuns runs);

// The sequences that this panel is to take, in the lot's order. `under_way` has a sequence once for each other panel
// that is about to take it.
[[nodiscard]] std::vector<std::string> sequences_for(const LotStatus& status, const std::string& serial,
                                                     std::span<const std::string> under_way);

// The sample decides by the runs that count. Those of a sort have a say only if the sample had not decided without
// them. What may be released is a separate question, which each panel's standing answers.
[[nodiscard]] LotStatus assess(LotFacts facts);

}  // namespace panelqc
