#include <algorithm>
#include <future>

#include <fmt/format.h>

#include "db/lots/first_runs.hpp"
#include "db/sqlite/connection.hpp"

namespace panelqc {
namespace {

// A key keeps the unit that it first had, and later values are converted. One that cannot be is kept apart.
class ValueGatherer {
public:
  ValueGatherer(Store::Connection& db, std::span<const FirstRun> runs) : db_{&db}, runs_{runs} {}

  // Plain runs that lie close together take one query, which looks at few columns.
  void read(const std::string& only) {
    constexpr std::int64_t widest_gap = 8;
    const auto* const of_key = only.empty() ? "?3 = ''" : "m.key = ?3";
    const auto plain = fmt::format(
        "SELECT count(visit(run, key, unit, value, false)) FROM measurements m WHERE run BETWEEN ?1 AND ?2 AND {}",
        of_key);
    const auto other = fmt::format(
        "SELECT count(visit(run, key, unit, value, m.verdict = 'FAIL')) FROM runs r CROSS JOIN measurements m ON run = "
        "number "
        "WHERE number BETWEEN ?1 AND ?2 AND {} AND {} AND (coalesce(m.endured, 0) = 0 OR m.verdict = 'FAIL')",
        of_key, measured_warm);
    for (auto first = runs_.begin(); first != runs_.end();) {
      auto last = std::adjacent_find(first, runs_.end(), [](const FirstRun& run, const FirstRun& next) {
        return run.is_plain != next.is_plain || next.number - run.number > widest_gap;
      });
      last = std::min(last, runs_.end() - 1);
      db_->each_call(
          first->is_plain ? plain : other,
          [this](const Call& call) { add(call.integer(0), call.text(1), call.text(2), call.real(3), call.integer(4)); },
          first->number, last->number, only);
      first = last + 1;
    }
  }

  // Takes over what another has gathered from the runs that follow.
  void append(const ValueGatherer& later) {
    for (const auto& [more, its_recent, by_method] : later.keys_) {
      const double factor = find_key(more.panel, more.key, more.unit);
      auto& gathered = keys_[key_];
      auto& key = gathered.statistics;
      key.failed += more.failed;
      key.process.append(more.process, factor);
      for (const auto& [supplier, process] : more.by_supplier) {
        key.by_supplier[supplier].append(process, factor);
      }
      for (const auto& [method, values] : by_method) {
        gathered.by_method.try_emplace(method, OfMethod{values.first})
            .first->second.process.append(values.process, factor);
      }
      for (std::size_t i = 0; i < its_recent.size(); ++i) {
        gathered.add_recent(factor * more.recent[i], *its_recent[i]);
      }
    }
  }

  // The label and the limits of a key are those of its latest value.
  [[nodiscard]] std::vector<KeyStatistics> finish() {
    std::vector<KeyStatistics> keys;
    for (auto& gathered : keys_) {
      auto& key = keys.emplace_back(std::move(gathered.statistics));
      std::ranges::transform(gathered.recent, std::back_inserter(key.recent_serials), &FirstRun::serial);
      std::tie(key.label, key.limit) = label_and_limit(key, *gathered.recent.back());
      part_by_limit(gathered, key);
    }
    std::ranges::stable_sort(keys, {}, &KeyStatistics::panel);
    return keys;
  }

private:
  struct OfMethod {
    const FirstRun* first{};
    Process process;
  };

  struct Gathered {
    KeyStatistics statistics;
    std::deque<const FirstRun*> recent;
    std::map<std::size_t, OfMethod> by_method;

    void add_recent(double value, const FirstRun& run) {
      statistics.recent.push_back(value);
      recent.push_back(&run);
      if (recent.size() > KeyStatistics::most_recent) {
        statistics.recent.pop_front();
        recent.pop_front();
      }
    }
  };

  static std::optional<double> factor_for(std::string_view unit, const KeyStatistics& key) {
    return unit == key.unit ? 1.0 : conversion_factor(std::string{unit}, key.unit);
  }

  [[nodiscard]] std::pair<Message, Limit> label_and_limit(const KeyStatistics& key, const FirstRun& run) const {
    std::pair<Message, Limit> found;
    db_->each_row(
        "SELECT label, label_message, unit, min, typ, max FROM measurements WHERE run = ? AND key = ? ORDER BY rowid",
        [&](Row& r) {
          const auto label = r.message();
          if (const auto factor = factor_for(r.text(), key)) {
            const auto bound = [&] {
              const auto stored = r.maybe_real();
              return stored ? std::optional{*stored * *factor} : std::nullopt;
            };
            found = {label, {bound(), bound(), bound()}};
          }
        },
        run.number, key.key);
    return found;
  }

  // To read each value's limit would cost much time, so it is read once for each method.
  void part_by_limit(const Gathered& gathered, KeyStatistics& key) const {
    std::map<std::int64_t, const OfMethod*> in_order;
    for (const auto& [method, values] : gathered.by_method) {
      in_order[values.first->number] = &values;
    }
    std::map<std::size_t, std::size_t> places;
    for (const auto& [number, values] : in_order) {
      auto limit = label_and_limit(key, *values->first).second;
      limit.typ.reset();
      const auto place =
          static_cast<std::size_t>(std::ranges::find(key.by_limit, limit, &UnderLimit::limit) - key.by_limit.begin());
      if (place == key.by_limit.size()) {
        key.by_limit.push_back({.limit = limit, .first_serial = values->first->serial});
      }
      key.by_limit[place].process.append(values->process);
      places[values->first->method] = place;
    }
    for (const auto* run : gathered.recent) {
      key.recent_limits.push_back(places.at(run->method));
    }
  }

  // The values come in the order of their runs, and those of runs that are no first results are left out.
  void add(std::int64_t number, std::string_view name, std::string_view unit, double value, std::int64_t failed) {
    while (runs_[run_].number < number) {
      ++run_;
    }
    const auto& run = runs_[run_];
    if (run.number != number) {
      return;
    }
    const double converted = value * find_key(run.model, name, unit);
    auto& key = keys_[key_].statistics;
    key.failed += failed;
    key.process.add(converted);
    if (!run.supplier.empty()) {
      key.by_supplier[run.supplier].add(converted);
    }
    keys_[key_].by_method.try_emplace(run.method, OfMethod{&run}).first->second.process.add(converted);
    keys_[key_].add_recent(converted, run);
  }

  // Sets `key_`, and returns the factor to its unit. Each run has its keys in much the same order, so the search goes
  // on from the last one.
  double find_key(const std::string& model, std::string_view name, std::string_view unit) {
    for (std::size_t tried = 0; tried < keys_.size(); ++tried) {
      key_ = key_ + 1 < keys_.size() ? key_ + 1 : 0;
      const auto& key = keys_[key_].statistics;
      if (const auto factor = key.key == name && key.panel == model ? factor_for(unit, key) : std::nullopt) {
        return *factor;
      }
    }
    key_ = keys_.size();
    keys_.push_back({{.panel = model, .key = std::string{name}, .unit = std::string{unit}}});
    return 1;
  }

  Store::Connection* db_;
  std::span<const FirstRun> runs_;
  std::size_t run_{};
  std::vector<Gathered> keys_;
  std::size_t key_{};
};

}  // namespace

std::vector<KeyStatistics> statistics_of(Store::Connection& db, std::span<const FirstRun> runs,
                                         const std::string& only) {
  // Nearly all the time goes into SQLite's reading of rows, so a second connection reads the later half. A finished run
  // never changes, so that needs no share in the first one's snapshot.
  constexpr std::size_t worth_two_threads = 1000;
  const auto other = runs.size() >= worth_two_threads ? db.another_reader() : nullptr;
  const auto earlier = other ? runs.size() / 2 : runs.size();
  ValueGatherer gatherer{db, runs.first(earlier)};
  ValueGatherer later{other ? *other : db, runs.subspan(earlier)};
  auto later_is_read = std::async(other ? std::launch::async : std::launch::deferred, [&] { later.read(only); });
  gatherer.read(only);
  later_is_read.get();
  gatherer.append(later);
  return gatherer.finish();
}

}  // namespace panelqc
