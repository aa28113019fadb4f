#include "db/lots/first_runs.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "db/lots/ledger.hpp"
#include "db/sqlite/connection.hpp"

namespace panelqc {
namespace {

struct SeenRun {
  std::string model;
  bool is_in_scope{};  // The run matches the filter, if its days and its verdict are left aside.
  bool matches{};
  bool endures{};
  LedgerRun run;
};

class PanelCounter {
public:
  PanelCounter(Store::Connection& db, const RunFilter& filter, Quality& quality)
      : filter_{&filter}, quality_{&quality} {
    db.each_row(
        "SELECT name, supplier, panel, q.sequence, method, s.lot NOTNULL FROM lots JOIN lot_sequences q ON q.lot = "
        "number "
        "LEFT JOIN lot_samples s USING (lot, sequence) WHERE simulated = ?",
        [&](Row& r) {
          auto& lot = lots_[upper(r.text())];
          lot.supplier = r.text();
          lot.panel = r.text();
          lot.sequences.push_back(r.text());
          if (auto method = r.text(); !method.empty()) {
            lot.fingerprints[lot.sequences.back()] = std::move(method);
          }
          if (r.flag()) {
            lot.own_samples.push_back({lot.sequences.back()});
          }
        },
        quality.simulated);
  }

  void count_run(const SeenRun& seen) {
    if (const auto& run = seen.run; seen.matches && run.finished) {
      ++quality_->runs;
      quality_->errors += run.verdict == Verdict::error || run.voided ? 1 : 0;
      quality_->aborted += run.verdict == Verdict::aborted ? 1 : 0;
    }
  }

  // `runs` are all those of one serial, which panels of several models may have.
  void count_serial(std::span<SeenRun> runs) {
    while (!runs.empty()) {
      const auto model = runs.front().model;
      const auto is_of_model = [&](const SeenRun& seen) { return same_ignoring_case(seen.model, model); };
      const auto count = std::ranges::count_if(runs, is_of_model);
      if (count < std::ssize(runs)) {
        std::stable_partition(runs.begin(), runs.end(), is_of_model);
      }
      count_panel(runs.first(count));
      runs = runs.subspan(count);
    }
  }

  std::vector<FirstRun> firsts;

private:
  [[nodiscard]] const Lot* lot_of(const SeenRun& seen) const {
    const auto found = lots_.find(upper(seen.run.lot));
    return found != lots_.end() && same_ignoring_case(found->second.panel, seen.model) ? &found->second : nullptr;
  }

  // In a lot that was opened, only the sequences that it requires count.
  [[nodiscard]] bool counts(const SeenRun& seen, const Lot* lot) const {
    const auto& run = seen.run;
    return seen.is_in_scope && run.has_result() && !run.is_golden &&
           (lot == nullptr || !filter_->sequence.empty() ||
            (std::ranges::count(lot->sequences, run.sequence) > 0 && lot->is_its_method(run.sequence, run.method)));
  }

  void count_panel(std::span<const SeenRun> runs) {
    Names sequences;
    const Lot* first_lot = nullptr;
    std::optional<bool> has_passed;
    for (const auto& seen : runs) {
      const auto& run = seen.run;
      const auto* const lot = lot_of(seen);
      if (!counts(seen, lot)) {
        continue;
      }
      if (first_lot == nullptr) {
        first_lot = lot;
      }
      if (std::ranges::count(sequences, run.sequence) == 0 && seen.matches) {
        has_passed = has_passed.value_or(true) && run.verdict == Verdict::pass;
        firsts.push_back({run.number, run.serial, seen.model, lot != nullptr ? lot->supplier : "",
                          run.verdict == Verdict::pass && run.basis != Basis::predicted && !seen.endures,
                          methods_.try_emplace(run.method, methods_.size()).first->second});
      }
      sequences.emplace_back(run.sequence);
    }
    if (has_passed) {
      count_yield(*has_passed, first_lot, sequences);
    }
    count_standing(runs);
  }

  // A panel that has failed nothing counts only once it has been through all that its lot requires.
  void count_yield(bool has_passed, const Lot* lot, const Names& sequences) {
    const auto has_had = [&](const std::string& sequence) { return std::ranges::count(sequences, sequence) > 0; };
    if (has_passed && lot != nullptr && filter_->sequence.empty() &&
        !std::ranges::all_of(lot->common_sequences(), has_had)) {
      return;
    }
    quality_->yield.add(has_passed);
    if (lot != nullptr) {
      quality_->suppliers[lot->supplier].yield.add(has_passed);
    }
  }

  void count_standing(std::span<const SeenRun> runs) {
    if (std::ranges::any_of(
            runs, [](const SeenRun& seen) { return seen.matches && !seen.run.voided && !seen.run.is_golden; })) {
      std::vector<const LedgerRun*> all(runs.size());
      std::ranges::transform(runs, all.begin(), [](const SeenRun& seen) { return &seen.run; });
      ++quality_->standings[standing_of(all).standing];
    }
  }

  const RunFilter* filter_;
  Quality* quality_;
  std::unordered_map<std::string, Lot> lots_;
  std::unordered_map<std::string, std::size_t> methods_;
};

}  // namespace

// To sort the runs by serial would cost more than to read them. So only those of a serial that has several are kept,
// until its last has come.
std::vector<FirstRun> count_panels(Store::Connection& db, const RunFilter& filter, Quality& quality) {
  struct Several {
    std::int64_t last{};
    std::vector<SeenRun> runs;
  };
  const bool is_narrow = condition_for(filter) != condition_for({});
  const auto* const of_matching_serials =
      is_narrow ? "r.serial COLLATE NOCASE IN (SELECT r.serial FROM runs r WHERE {})" : "?12 NOTNULL";
  std::unordered_map<std::string, Several> several;
  db.each_match(
      fmt::format("SELECT serial, max(number) FROM runs r WHERE {} GROUP BY serial COLLATE NOCASE HAVING count(*) > 1",
                  of_matching_serials),
      filter, [&](Row& r) {
        auto& serial = several[upper(r.text())];
        serial.last = r.integer();
      });

  // A retest is no first result just because the first was on another day, or had another verdict.
  auto scope = filter;
  scope.from = scope.to = scope.verdict = "";
  PanelCounter counter{db, filter, quality};
  StandingReader reader{db};
  const auto read = [&](Row& r) {
    SeenRun seen{r.text(), r.flag(), r.flag(), r.flag(), reader.read(r)};
    counter.count_run(seen);
    const auto found = several.find(upper(seen.run.serial));
    if (found == several.end()) {
      counter.count_serial({&seen, 1});
    } else if (auto& [last, runs] = found->second; runs.emplace_back(std::move(seen)).run.number == last) {
      counter.count_serial(runs);
      several.erase(found);
    }
  };
  db.each_match(
      fmt::format("SELECT r.panel, {}, {{}}, r.endured_of > 0, {} FROM run_facts r WHERE r.simulated = ?12 "
                  "AND {} AND {} ORDER BY r.number",
                  condition_for(scope), StandingReader::columns, of_matching_serials, StandingReader::no_trial),
      filter, read);
  // The last run of these was not read: it is a trial, or simulated where the others are real.
  for (auto& [serial, waiting] : several) {
    counter.count_serial(waiting.runs);
  }
  std::ranges::sort(counter.firsts, {}, &FirstRun::number);
  return std::move(counter.firsts);
}

}  // namespace panelqc
