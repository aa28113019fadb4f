#pragma once

#include "db/sqlite/store.hpp"
#include "metrology/statistics/statistics.hpp"

// The two passes that make the statistics: one over the runs, and one over the values of each panel's first results.
namespace panelqc {

// SQL for a measurement `m` of a run `r`. A value of a cold panel would shift the mean and hide the spread.
inline constexpr std::string_view measured_warm =
    "NOT (r.measured_early AND m.key IN (SELECT key FROM early_values WHERE run = r.number))";

// A panel's first result in one sequence.
struct FirstRun {
  std::int64_t number{};
  std::string serial;
  std::string model;
  std::string supplier;  // Empty unless its lot was opened.
  bool is_plain{};  // It passed, not early and in no endurance test, so each of its values counts and none has failed.
  std::size_t method{};  // Runs with the same number here had the same files, and so the same limits.
};

// Adds the runs and the panels to `quality`, and returns the first results in their order. A panel counts once, however
// many lots it has been in. The filter must say whether it wants simulated runs.
[[nodiscard]] std::vector<FirstRun> count_panels(Store::Connection& db, const RunFilter& filter, Quality& quality);

// Gives the statistics of every key, unless `only` names one.
[[nodiscard]] std::vector<KeyStatistics> statistics_of(Store::Connection& db, std::span<const FirstRun> runs,
                                                       const std::string& only);

}  // namespace panelqc
