#include "db/lots/quality.hpp"

#include "db/lots/first_runs.hpp"
#include "db/sqlite/connection.hpp"

namespace panelqc {
namespace {

void count_lots(Store::Connection& db, const RunFilter& filter, Quality& quality) {
  db.each_match(
      "SELECT supplier, sum(decision = 'ACCEPTED'), sum(decision = 'REJECTED') FROM lot_results l WHERE simulated = "
      "?12 "
      "AND EXISTS (SELECT 1 FROM runs r INDEXED BY runs_by_lot WHERE r.lot COLLATE NOCASE = l.lot AND {}) GROUP BY "
      "supplier",
      filter, [&](Row& r) {
        auto& supplier = quality.suppliers[r.text()];
        supplier.lots_accepted = r.integer();
        supplier.lots_rejected = r.integer();
      });
}

}  // namespace

bool means_simulated(const Store& store, RunFilter filter) {
  const auto any = [&](bool simulated) {
    filter.simulated = simulated;
    return !store.search(filter, {1}).empty();
  };
  return filter.simulated ? *filter.simulated : !any(false) && any(true);
}

Quality quality_of(const Store& store, RunFilter filter, const std::string& key) {
  Quality quality{.simulated = means_simulated(store, filter)};
  filter.simulated = quality.simulated;
  auto& db = store.connection();
  // Reading while a row is still selected keeps one snapshot, which also spares each query a lock of its own.
  db.each_row("SELECT id FROM station", [&](Row& /*row*/) {
    count_lots(db, filter, quality);
    quality.keys = statistics_of(db, count_panels(db, filter, quality), lower(key));
  });
  return quality;
}

std::vector<Trial> trials_of(const Store& store, RunFilter filter, const std::string& key) {
  filter.simulated = means_simulated(store, filter);
  std::vector<Trial> trials;
  std::string first_unit;
  store.connection().each_match(
      "SELECT m.unit, r.serial, r.operator, m.value FROM counted_runs r CROSS JOIN measurements m ON m.run = r.number "
      "WHERE {} AND m.key = ?13 AND " +
          std::string{measured_warm},
      filter,
      [&](Row& r) {
        const auto unit = r.text();
        if (trials.empty()) {
          first_unit = unit;
        }
        const auto factor = conversion_factor(unit, first_unit);
        if (!factor) {
          throw InputError{coded("key_in_two_sequences",
                                 "these runs have {} in {} and in {}. Choose one with --sequence.", key,
                                 quote(first_unit), quote(unit))};
        }
        trials.push_back({r.text(), r.text(), r.real() * *factor});
      },
      lower(key));
  if (trials.empty()) {
    throw InputError{coded("key_never_measured", "none of these runs has measured {}.", quote(key))};
  }
  return trials;
}

}  // namespace panelqc
