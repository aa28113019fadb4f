#pragma once

#include "core/record/lot.hpp"
#include "db/sqlite/store.hpp"
#include "formats/table/table.hpp"
#include "metrology/specification/correlation.hpp"

// Each function that compares throws InputError if the two sides have nothing in common.
namespace panelqc {

// Holds a supplier's table against the matching runs. Each of `matches` is HEADING=KEY.
[[nodiscard]] Correlation correlate_table(const Store& store, RunFilter filter, TableFile file,
                                          std::span<const std::string> matches);

// One of our own stations or slots, as the other side.
struct OtherBench {
  const Store& store;
  std::string bench;
  int slot{};
};

[[nodiscard]] Correlation correlate_benches(const Store& store, RunFilter filter, const OtherBench& other);

// The tables that are kept with a lot, against its runs as they are today. It throws nothing: a table that can no
// longer be compared says why.
[[nodiscard]] std::vector<Correlation> correlations_of(const Store& store, const Lot& lot);

}  // namespace panelqc
