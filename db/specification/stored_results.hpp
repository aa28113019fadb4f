#pragma once

#include <set>

#include "db/sqlite/store.hpp"
#include "metrology/specification/correlation.hpp"

// The results that have passed or failed, apart from trials and voided runs.
namespace panelqc {

struct StoredResult {
  RunNumber number{};
  std::string panel_files;  // Runs with the same text here had the same panel file and standard.
};

// Visits each panel that has results which count, with those results, oldest first. It holds one panel's at a time.
void each_panel_with_results(const Store& store, const RunFilter& filter,
                             const std::function<void(std::span<const StoredResult>)>& visit);

// These two take golden runs too, since a golden panel is what two stations most often share.
[[nodiscard]] std::vector<std::string> serials_with_results(const Store& store, const RunFilter& filter);
// A panel's value of a key is its first on the strongest basis, and never one of an early pass. It has failed if any of
// its runs failed. Throws InputError if the panels are of several models.
[[nodiscard]] ValuesByPanel values_of(const Store& store, RunFilter filter, std::span<const std::string> serials);

}  // namespace panelqc
