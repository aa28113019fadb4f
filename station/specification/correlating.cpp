#include "station/specification/correlating.hpp"

#include <algorithm>

#include "db/lots/quality.hpp"
#include "db/specification/stored_results.hpp"
#include "db/specification/supplier_tables.hpp"
#include "formats/outgoing/column_matches.hpp"

namespace panelqc {
namespace {

Correlation correlate_columns(const Store& store, RunFilter filter, TableFile file,
                              std::span<const std::string> matches, OtherColumns others) {
  filter.simulated = means_simulated(store, filter);
  const auto name = std::filesystem::path{file.name}.filename().string();
  auto [table, guesses] = read_outgoing_table(std::move(file), serials_with_results(store, filter));
  const auto ours = values_of(store, filter, std::vector(table.serials.begin(), table.serials.end()));
  auto [theirs, more_guesses] = match_columns(table, ours, matches, others);
  auto correlation = correlate(theirs.panels, ours);
  correlation.theirs = name;
  correlation.simulated = filter.simulated.value();
  correlation.matches = std::move(theirs.matches);
  correlation.guesses = std::move(guesses);
  correlation.guesses.push_back(
      coded("columns_matched", "The columns were taken as {}.", fmt::join(correlation.matches, "; ")));
  std::ranges::move(more_guesses, std::back_inserter(correlation.guesses));
  return correlation;
}

}  // namespace

Correlation correlate_table(const Store& store, RunFilter filter, TableFile file,
                            std::span<const std::string> matches) {
  return correlate_columns(store, std::move(filter), std::move(file), matches, OtherColumns::guess);
}

Correlation correlate_benches(const Store& store, RunFilter filter, const OtherBench& other) {
  const bool has_other_bench =
      !other.bench.empty() && !filter.bench.empty() && !same_ignoring_case(other.bench, filter.bench);
  const bool has_other_slot = other.slot > 0 && filter.slot > 0 && other.slot != filter.slot;
  if (&other.store == &store && !has_other_bench && !has_other_slot) {
    throw InputError{coded("sides_overlap", "name two benches, or two slots, so that no run is on both sides.")};
  }
  filter.simulated = means_simulated(store, filter);
  auto theirs = filter;
  if (!other.bench.empty() || &other.store != &store) {
    theirs.bench = other.bench;
  }
  theirs.slot = other.slot;
  std::set<std::string> there;
  std::ranges::transform(serials_with_results(other.store, theirs), std::inserter(there, there.end()), upper);
  auto serials = serials_with_results(store, filter);
  std::erase_if(serials, [&](const std::string& serial) { return !there.contains(upper(serial)); });
  const auto ours = values_of(store, filter, serials);
  theirs.panel = ours.empty() ? "" : ours.begin()->second.model;
  auto correlation = correlate(values_of(other.store, theirs, serials), ours);
  if (correlation.keys.empty()) {
    throw InputError{coded("no_panel_on_both", "no panel has the same key measured on both sides.")};
  }
  correlation.theirs = joined({theirs.bench.empty() ? Message{} : coded("bench_named", "Bench {}", theirs.bench),
                               other.slot > 0 ? coded("slot_numbered", "Slot {}", other.slot) : Message{}},
                              " · ");
  if (correlation.theirs.empty()) {
    correlation.theirs = "The other station";
  }
  correlation.simulated = filter.simulated.value();
  return correlation;
}

std::vector<Correlation> correlations_of(const Store& store, const Lot& lot) {
  std::vector<Correlation> correlations;
  for (const auto& table : supplier_tables(store, lot)) {
    try {
      correlations.push_back(correlate_columns(
          store, {.panel = lot.panel, .lot = lot.name, .simulated = lot.simulated},
          {table.file, table.bytes, {.encoding = table.encoding, .sheet = table.sheet, .decimal = table.decimal}},
          table.matches, OtherColumns::leave_out));
    } catch (const InputError& error) {
      correlations.push_back({.theirs = table.file, .guesses = {error.message()}});
    }
  }
  return correlations;
}

}  // namespace panelqc
