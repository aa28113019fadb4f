#include "db/lots/quality.hpp"

#include <algorithm>

#include "db/sqlite/connection.hpp"

namespace panelqc {
namespace {

// In a lot that was opened, only the sequences that it requires count.
const std::string first_in_lots =
    "first_runs r LEFT JOIN lots l ON l.name = r.lot AND l.simulated = r.simulated AND l.panel = r.panel";
const std::string required =
    "(l.number IS NULL OR ?6 != '' OR r.sequence IN (SELECT sequence FROM lot_sequences WHERE lot = l.number AND "
    "method IN ('', r.method)))";

// A value of a cold panel would shift the mean and hide the spread.
const std::string measured_warm =
    "NOT (r.measured_early AND m.key IN (SELECT key FROM early_values WHERE run = r.number))";

void count_runs(Store::Connection& db, const RunFilter& filter, Quality& quality) {
  db.each_match(
      "SELECT count(*), sum(verdict = 'ERROR' OR EXISTS (SELECT 1 FROM rulings WHERE run_id = r.id AND kind = "
      "'void')), "
      "sum(verdict = 'ABORTED') FROM runs r WHERE {} AND finished_at IS NOT NULL",
      filter, [&](Row& r) {
        quality.runs = r.integer();
        quality.errors = r.integer();
        quality.aborted = r.integer();
      });
}

// A panel that has failed nothing counts only once it has been through all that its lot requires.
void count_panels(Store::Connection& db, const RunFilter& filter, Quality& quality) {
  db.each_match(
      "SELECT supplier, count(*), sum(NOT failed) FROM (SELECT l.supplier, max(r.verdict = 'FAIL') AS failed, "
      "count(*) >= (SELECT count(*) FROM lot_sequences WHERE lot = l.number) AS whole FROM " +
          first_in_lots + " WHERE {} AND " + required +
          " GROUP BY lower(r.lot), r.panel, lower(r.serial)) "
          "WHERE failed OR whole OR ?6 != '' GROUP BY supplier",
      filter, [&](Row& r) {
        const auto supplier = r.text();
        const Yield yield{r.integer(), r.integer()};
        quality.yield = {quality.yield.panels + yield.panels, quality.yield.passed + yield.passed};
        if (!supplier.empty()) {
          quality.suppliers[supplier].yield = yield;
        }
      });
  db.each_match(
      "SELECT supplier, sum(decision = 'ACCEPTED'), sum(decision = 'REJECTED') FROM lot_results "
      "WHERE simulated = ?10 AND lot IN (SELECT r.lot FROM runs r WHERE {}) GROUP BY supplier",
      filter, [&](Row& r) {
        auto& supplier = quality.suppliers[r.text()];
        supplier.lots_accepted = r.integer();
        supplier.lots_rejected = r.integer();
      });
}

// A key keeps the unit that it first had, and later values are converted. One that cannot be is kept apart.
void add_value(Row& r, double factor, KeyStatistics& key) {
  const auto bound = [&] {
    const auto stored = r.maybe_real();
    return stored ? std::optional{*stored * factor} : std::nullopt;
  };
  key.label = r.text();
  key.limit = {bound(), bound(), bound()};
  key.failed += r.integer();
  const double value = r.real() * factor;
  key.process.add(value);
  key.recent.push_back(value);
  key.recent_serials.push_back(r.text());
  if (const auto supplier = r.text(); !supplier.empty()) {
    key.by_supplier[supplier].add(value);
  }
  if (key.recent.size() > KeyStatistics::most_recent) {
    key.recent.pop_front();
    key.recent_serials.pop_front();
  }
}

void gather_values(Store::Connection& db, const RunFilter& filter, const std::string& only, Quality& quality) {
  std::multimap<std::pair<std::string, std::string>, std::size_t> places;
  db.each_match(
      "SELECT r.panel, m.key, m.unit, m.label, m.min, m.typ, m.max, m.verdict = 'FAIL', m.value, r.serial, l.supplier "
      "FROM " +
          first_in_lots + " CROSS JOIN measurements m ON m.run = r.number WHERE {} AND " + required + " AND " +
          measured_warm +
          " AND ?11 IN ('', m.key) AND (coalesce(m.endured, 0) = 0 OR m.verdict = 'FAIL') ORDER BY r.number",
      filter,
      [&](Row& r) {
        const std::pair name{r.text(), r.text()};
        const auto unit = r.text();
        for (auto [place, end] = places.equal_range(name); place != end; ++place) {
          if (const auto factor = conversion_factor(unit, quality.keys[place->second].unit)) {
            return add_value(r, *factor, quality.keys[place->second]);
          }
        }
        places.emplace(name, quality.keys.size());
        add_value(r, 1,
                  quality.keys.emplace_back(KeyStatistics{.panel = name.first, .key = name.second, .unit = unit}));
      },
      lower(only));
  std::ranges::stable_sort(quality.keys, {}, &KeyStatistics::panel);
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
  count_runs(store.connection(), filter, quality);
  count_panels(store.connection(), filter, quality);
  gather_values(store.connection(), filter, key, quality);
  return quality;
}

std::vector<Trial> trials_of(const Store& store, RunFilter filter, const std::string& key) {
  filter.simulated = means_simulated(store, filter);
  std::vector<Trial> trials;
  std::string first_unit;
  store.connection().each_match(
      "SELECT m.unit, r.serial, r.operator, m.value FROM counted_runs r CROSS JOIN measurements m ON m.run = r.number "
      "WHERE {} AND m.key = ?11 AND " +
          measured_warm,
      filter,
      [&](Row& r) {
        const auto unit = r.text();
        first_unit = trials.empty() ? unit : first_unit;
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
