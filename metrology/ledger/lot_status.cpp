#include "metrology/ledger/lot_status.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <map>
#include <unordered_set>

#include "metrology/ledger/alerts.hpp"

namespace panelqc {
namespace {

constexpr auto until_now = std::numeric_limits<std::int64_t>::max();

std::unordered_set<std::string> capitals_of(std::span<const LotPanel> panels, bool LotPanel::*quality) {
  std::unordered_set<std::string> serials;
  for (const auto& panel : panels) {
    if (panel.*quality) {
      serials.insert(upper(panel.serial));
    }
  }
  return serials;
}

// The panels that had been tested by the time of that run. Without a packing list, a panel is the lot's once it has a
// run that names the lot.
std::vector<KnownPanel> tested_by(std::int64_t last_run, const LotStatus& status, const RunsByPanel& by_panel) {
  std::vector<KnownPanel> known;
  std::unordered_set<std::string> seen;
  const auto through_every_test = capitals_of(status.all_panels(), &LotPanel::has_every_test);
  for (const auto& run : *status.runs) {
    const bool is_ours = status.lot.listed > 0 || same_ignoring_case(run.lot, status.lot.name);
    if (const auto key = upper(run.serial);
        is_ours && (!run.voided || run.scrapped) && run.number <= last_run && seen.insert(key).second) {
      auto runs = by_panel.at(key);
      std::erase_if(runs, [&](const LedgerRun* other) { return other->number > last_run; });
      auto& panel = known.emplace_back(KnownPanel{standing_of(runs), run.serial});
      panel.has_passed = panel.standing == Standing::good && through_every_test.contains(key);
    }
  }
  return known;
}

// A disposition from before database format 9 has only its quantity. It is taken to have made the usual choice.
Stock stock_of(int lot_size, std::span<const Disposition> dispositions,
               const std::function<std::vector<KnownPanel>(std::int64_t last_run)>& known_by) {
  Stock stock{lot_size};
  for (std::size_t index = 0; index < dispositions.size(); ++index) {
    const auto& disposition = dispositions[index];
    if (disposition.is_in_effect() && disposition.panels.empty()) {
      Holding then{.stock = stock, .known = known_by(disposition.last_run)};
      then.locate();
      std::ranges::for_each(then.known, [](KnownPanel& panel) { panel.must_come_back = false; });
      stock.apply({.kind = disposition.kind, .panels = then.usual_choice(disposition.kind, disposition.quantity)},
                  index);
    } else if (disposition.is_in_effect()) {
      stock.apply(disposition, index);
    }
  }
  return stock;
}

// A panel that a disposition has named stays the lot's even if it has no run, and takes up its place, so that no bad
// panel is taken to be there in its stead. Only one that never left, and is on no list, may have been a misread label.
void add_named(const LotStatus& status, const RunsByPanel& by_panel, Holding& holding) {
  std::unordered_set<std::string> seen;
  for (const auto& panel : holding.known) {
    seen.insert(upper(panel.serial));
  }
  for (const auto& disposition : status.dispositions) {
    for (const auto& serial : disposition.serials()) {
      const auto key = upper(serial);
      const auto runs = by_panel.find(key);
      const auto standing = runs != by_panel.end() ? standing_of(runs->second) : PanelStanding{};
      const bool may_be_misread =
          status.lot.listed == 0 && standing.standing == Standing::untested && holding.stock.has_never_left(serial);
      if (holding.stock.place_of(serial) && !may_be_misread && seen.insert(key).second) {
        holding.known.push_back({standing, serial});
      }
    }
  }
}

Holding holding_of(const LotStatus& status, const RunsByPanel& by_panel) {
  const auto known_by = [&](std::int64_t last_run) { return tested_by(last_run, status, by_panel); };
  Holding holding{.stock = stock_of(status.lot.size, status.dispositions, known_by),
                  .known = known_by(until_now),
                  .is_accepted = status.decision == Acceptance::accepted,
                  .is_sorted = status.sort.has_value(),
                  .has_results = !status.all_panels().empty()};
  add_named(status, by_panel, holding);
  holding.locate();
  for (const auto& panel : holding.known) {
    if (panel.must_come_back) {
      holding.stock.outdate_label_of(panel.serial, Place::released);
    }
  }
  if (holding.untested_to_come_back() > 0) {
    holding.stock.outdate_label_of("", Place::released);
  }
  return holding;
}

void judge(LotStatus& status, const RunsByPanel& by_panel) {
  std::vector<const LedgerRun*> counting;
  for (const auto& run : *status.runs) {
    if (counts_for(status.lot, run, by_panel.at(upper(run.serial)))) {
      counting.push_back(&run);
    }
  }
  const auto sort = std::ranges::find_if(
      status.dispositions, [](const Disposition& d) { return d.kind == DispositionKind::sort && d.is_in_effect(); });
  SampleStatus& sample = status;
  if (sort == status.dispositions.end()) {
    sample = judge_sample(status.lot, counting);
    return;
  }
  const auto required = sequences_of_sort(status.lot, counting);
  status.sort = SortTally{.panels = panels_of(status.lot, counting, required), .sequences = required};
  auto before_sort = counting;
  std::erase_if(before_sort, [&](const LedgerRun* run) { return run->number > sort->last_run; });
  sample = judge_sample(status.lot, before_sort);
  // A sort from before database format 9 names no panels, and had no say. A migration must change no decision.
  if (sample.decision == Acceptance::open && !sort->panels.empty()) {
    sample = judge_sample(status.lot, counting);
  }
}

void count_sort(const Holding& holding, SortTally& tally) {
  tally.left = holding.untested_in(Place::on_hand);
  for (const auto& panel : holding.known) {
    const bool has_failed = panel.standing == Standing::failed;
    tally.passed += panel.has_passed ? 1 : 0;
    tally.failed += has_failed ? 1 : 0;
    tally.left += panel.place == Place::on_hand && !panel.has_passed && !has_failed ? 1 : 0;
  }
}

std::vector<ListedPanel> drawn_and_untested(const LotStatus& status) {
  auto drawn = status.lists.empty() ? std::vector<ListedPanel>{} : status.lists.back().drawn;
  std::unordered_set<std::string> tested;
  for (const auto& panel : status.panels) {
    tested.insert(upper(panel.serial));
  }
  std::erase_if(drawn, [&](const ListedPanel& panel) { return tested.contains(upper(panel.serial)); });
  return drawn;
}

std::vector<LotDeviation> deviations_of(std::span<const LotPanel> panels) {
  std::vector<LotDeviation> deviations;
  std::map<std::string, std::size_t> places;
  std::unordered_map<const Note*, std::size_t> seen;  // Runs share their equal remarks.
  const auto add = [&](const Note& note, const std::string& serial) {
    if (const auto known = seen.find(&note); known != seen.end()) {
      ++deviations[known->second].runs;
      return;
    }
    const bool is_history = note.kind == NoteKind::history;
    auto wording = is_history ? note.subject : note.message.text;
    std::erase_if(wording, [](char c) { return !is_letter(c); });
    const auto [place, is_new] = places.try_emplace(wording, deviations.size());
    if (is_new) {
      deviations.push_back({is_history ? within(verbatim(serial), note.message) : note.message});
    }
    seen[&note] = place->second;
    ++deviations[place->second].runs;
  };
  for (const auto& panel : panels) {
    for (const auto* run : panel.first_runs) {
      std::ranges::for_each(run->remarks, [&](const auto& note) { add(*note, panel.serial); });
    }
  }
  return deviations;
}

std::set<std::string> not_judged_in(std::span<const LotPanel> panels) {
  std::set<std::string> keys;
  Names last;  // Most panels have the same.
  for (const auto& panel : panels) {
    if (auto of_panel = panel.has_every_test ? panel.not_judged() : last; of_panel != last) {
      last = std::move(of_panel);
      std::ranges::for_each(last, [&](std::string_view key) { keys.emplace(key); });
    }
  }
  return keys;
}

// A limit that only a sequence with its own sample judges has been judged, as far as the lot asks.
std::set<std::string> not_judged_in(const LotStatus& status) {
  if (status.lot.own_samples.empty()) {
    return not_judged_in(status.panels);
  }
  auto in_full = status.panels;
  std::erase_if(in_full, [&](const LotPanel& panel) {
    return std::ranges::any_of(status.lot.sequences, [&](const std::string& sequence) {
      return std::ranges::count(panel.first_runs, sequence, &LedgerRun::sequence) == 0;
    });
  });
  return not_judged_in(in_full.empty() ? status.panels : in_full);
}

// A run's grade takes in the panel's earlier runs, so the latest speaks for them all.
void count_ranks(const RunsByPanel& by_panel, LotStatus& status) {
  if (std::ranges::all_of(*status.runs, [](const LedgerRun& run) { return run.grade.empty() && run.bins.empty(); })) {
    return;
  }
  for (const auto& panel : status.holding.known) {
    if (panel.standing != Standing::good) {
      continue;
    }
    const auto& runs = by_panel.at(upper(panel.serial));
    const auto latest = std::find_if(runs.rbegin(), runs.rend(),
                                     [&](const LedgerRun* run) { return counts_for(status.lot, *run, runs); });
    if (latest == runs.rend()) {
      continue;
    }
    if (!(*latest)->grade.empty()) {
      ++status.grades[(*latest)->grade];
    }
    for (const auto& [set, bin] : (*latest)->bins) {
      ++status.bins[set][bin];
    }
  }
}

// What becomes of a panel after it has been returned is no news of this lot.
SealNumber latest_fact(const LotStatus& status) {
  auto latest = status.changed;
  for (const auto& run : *status.runs) {
    if (same_ignoring_case(run.lot, status.lot.name) || status.holding.stock.place_of(run.serial) != Place::returned) {
      latest = std::max(latest, run.changed);
    }
  }
  return latest;
}

}  // namespace

std::optional<std::size_t> LotStatus::latest_in_effect() const {
  const auto latest = std::find_if(dispositions.rbegin(), dispositions.rend(), std::mem_fn(&Disposition::is_in_effect));
  return latest != dispositions.rend() ? std::optional<std::size_t>{dispositions.rend() - latest - 1} : std::nullopt;
}

bool was_made_for(const Lot& lot, const LedgerRun& run) {
  return run.has_result() && !run.is_golden && same_ignoring_case(run.lot, lot.name) &&
         std::ranges::count(lot.sequences, run.sequence) > 0;
}

const LedgerRun* passed_for_other_supplier(const Lot& lot, LedgerRuns runs, std::int64_t before) {
  const auto found = std::ranges::find_if(runs, [&](const LedgerRun* run) {
    return run->number < before && run->verdict == Verdict::pass && !run->voided && !run->is_golden &&
           !run->supplier.empty() && !same_ignoring_case(run->supplier, lot.supplier);
  });
  return found != runs.end() ? *found : nullptr;
}

bool counts_for(const Lot& lot, const LedgerRun& run, LedgerRuns runs) {
  return was_made_for(lot, run) && lot.is_its_method(run.sequence, run.method) &&
         passed_for_other_supplier(lot, runs, run.number) == nullptr;
}

// A panel that has begun a sequence must finish it, or it would stay without a result.
std::vector<std::string> sequences_for(const LotStatus& status, const std::string& serial,
                                       std::span<const std::string> under_way) {
  auto needed = status.lot.sequences;
  for (const auto& own : status.own_samples) {
    const auto& sequence = own.sample.sequence;
    const bool has_begun = std::ranges::any_of(*status.runs, [&](const LedgerRun& run) {
      return run.sequence == sequence && !run.voided && same_ignoring_case(run.serial, serial) &&
             same_ignoring_case(run.lot, status.lot.name);
    });
    const bool has_room = status.decision == Acceptance::open && own.decision == Acceptance::open &&
                          own.left > std::ranges::count(under_way, sequence);
    const bool is_wanted = status.sort ? std::ranges::count(status.sort->sequences, sequence) > 0 : has_room;
    if (!has_begun && !is_wanted) {
      std::erase(needed, sequence);
    }
  }
  return needed;
}

LotStatus assess(LotFacts facts) {
  LotStatus status{std::move(facts.papers),
                   {},
                   std::move(facts.lot),
                   std::make_shared<const std::vector<LedgerRun>>(std::move(facts.runs))};
  RunsByPanel by_panel;
  for (const auto& run : *status.runs) {
    by_panel[upper(run.serial)].push_back(&run);
  }
  judge(status, by_panel);
  status.holding = holding_of(status, by_panel);
  if (status.sort) {
    count_sort(status.holding, *status.sort);
  }
  std::vector<std::pair<const OtherLot*, Stock>> others;
  for (const auto& other : facts.others) {
    others.emplace_back(&other,
                        stock_of(other.size, other.dispositions, [](auto) { return std::vector<KnownPanel>{}; }));
  }
  status.to_fetch = drawn_and_untested(status);
  add_alerts(status, by_panel, others);
  if (status.decision != Acceptance::open || status.sort || status.holding.stock.count(Place::on_hand) == 0) {
    status.to_fetch.clear();
  }
  status.deviations = deviations_of(status.all_panels());
  status.not_judged = not_judged_in(status);
  count_ranks(by_panel, status);
  status.changed = latest_fact(status);
  return status;
}

std::string LotStatus::serial_of(const Ruling& ruling) const {
  const auto run = std::ranges::find(*runs, ruling.run_id, &LedgerRun::id);
  return run != runs->end() ? run->serial : "";
}

}  // namespace panelqc
