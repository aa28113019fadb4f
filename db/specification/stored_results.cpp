#include "db/specification/stored_results.hpp"

#include <algorithm>

#include "db/sqlite/connection.hpp"

namespace panelqc {
namespace {

bool has_result(const RunRecord& run) {
  return (run.outcome.verdict == Verdict::pass || run.outcome.verdict == Verdict::fail) &&
         run.header.purpose != RunPurpose::trial &&
         std::ranges::count(run.rulings, RulingKind::voided, &Ruling::kind) == 0;
}

bool was_measured_early(const Measurement& measurement, const RunRecord& run) {
  return run.outcome.measured_early && !run.looks.empty() &&
         std::ranges::count(run.looks.back().values, measurement.key, &EarlyValue::key) > 0;
}

PanelValues values_in(std::vector<RunRecord> runs) {
  PanelValues panel{.serial = runs.front().header.serial, .model = runs.front().header.panel, .verdict = Verdict::pass};
  for (const auto& run : runs) {
    panel.verdict = std::max(panel.verdict.value(), run.outcome.verdict);
    if (!run.header.lot.empty()) {
      panel.lot = run.header.lot;
    }
  }
  std::ranges::stable_sort(runs, {}, [](const RunRecord& run) { return run.outcome.basis; });
  for (const auto& run : runs) {
    for (const auto& measurement : run.measurements) {
      if (!was_measured_early(measurement, run)) {
        panel.values.try_emplace(measurement.key, measurement);
      }
    }
  }
  return panel;
}

// A query of its own keeps these long texts out of the sort of all runs.
std::string panel_files_of(const Store& store, RunNumber run) {
  std::string files;
  store.connection().each_row(
      "SELECT name || text FROM sources WHERE run = ? AND kind IN ('panel', 'standard')",
      [&](Row& row) { files += row.text(); }, static_cast<std::int64_t>(run));
  return files;
}

}  // namespace

void each_panel_with_results(const Store& store, const RunFilter& filter,
                             const std::function<void(std::span<const StoredResult>)>& visit) {
  std::string serial;
  std::vector<StoredResult> results;
  const auto finish_panel = [&] {
    if (!results.empty()) {
      visit(results);
    }
    results.clear();
  };
  store.connection().each_match(
      "SELECT r.serial, r.number FROM counted_runs r WHERE {} ORDER BY r.serial COLLATE NOCASE, r.number", filter,
      [&](Row& row) {
        if (auto next = row.text(); !same_ignoring_case(next, serial)) {
          finish_panel();
          serial = std::move(next);
        }
        const RunNumber number{row.integer()};
        results.push_back({number, panel_files_of(store, number)});
      });
  finish_panel();
}

std::vector<std::string> serials_with_results(const Store& store, const RunFilter& filter) {
  std::vector<std::string> serials;
  store.connection().each_match(
      "SELECT r.serial FROM runs r WHERE {} AND r.verdict IN ('PASS', 'FAIL') AND r.purpose IS NOT 'trial' "
      "GROUP BY r.serial COLLATE NOCASE",
      filter, [&](Row& row) { serials.push_back(row.text()); });
  return serials;
}

ValuesByPanel values_of(const Store& store, RunFilter filter, std::span<const std::string> serials) {
  ValuesByPanel panels;
  std::string model;
  for (const auto& serial : serials) {
    filter.serial = serial;
    std::vector<RunRecord> runs;
    store.each_run(filter, [&](RunNumber number, const RunRecord& run) {
      if (!has_result(run)) {
        return;
      }
      if (!model.empty() && !same_ignoring_case(model, run.header.panel)) {
        throw InputError{
            coded("several_models", "these serials are of {} and of {}. Choose one model.", model, run.header.panel)};
      }
      model = run.header.panel;
      runs.push_back(store.load(number, false));
    });
    if (!runs.empty()) {
      panels[upper(serial)] = values_in(std::move(runs));
    }
  }
  return panels;
}

}  // namespace panelqc
