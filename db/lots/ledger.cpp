#include "db/lots/ledger.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include <fmt/format.h>

#include "db/sqlite/rows.hpp"

namespace panelqc {
namespace {

// Thousands of runs have the same remarks, and to parse them costs more than all else.
class Remarks {
public:
  // SQL for the remarks of the run `r`, as one text.
  static constexpr std::string_view as_text =
      "(SELECT group_concat(text, char(10)) FROM notes INDEXED BY remarks_by_run WHERE run = r.number AND kind IN "
      "('deviation', 'history'))";

  const std::vector<std::shared_ptr<const Note>>& of(Store::Connection& db, std::int64_t run, std::string text) {
    const auto [found, is_new] = by_text_.try_emplace(std::move(text));
    if (is_new && !found->first.empty()) {
      db.each_row(
          "SELECT kind, subject, text, message FROM notes WHERE run = ? AND kind IN ('deviation', 'history') ORDER BY "
          "rowid",
          [&notes = found->second](Row& r) {
            notes.push_back(std::make_shared<const Note>(Note{r.named<NoteKind>(), r.text(), r.message()}));
          },
          run);
    }
    return found->second;
  }

private:
  std::unordered_map<std::string, std::vector<std::shared_ptr<const Note>>> by_text_;
};

// `selection` gives the runs `r`. The order is that of their seals, since a clock can be set back.
template <class... Values>
std::vector<LedgerRun> read_ledger_runs(Store::Connection& db, const std::string& selection, const Values&... values) {
  constexpr auto not_sealed = std::numeric_limits<std::int64_t>::max();
  StandingReader reader{db};
  Remarks remarks;
  std::vector<LedgerRun> runs;
  std::vector<std::tuple<std::int64_t, std::int64_t, std::size_t>> order;
  const auto read = [&](Row& r) {
    auto& run = runs.emplace_back(reader.read(r));
    run.id = r.text();
    run.whole = r.flag() && run.finished;
    run.cuts_warm_up = r.flag();
    run.bench_checked_since = r.flag();
    run.supplier = r.text();
    const auto failed = r.text();
    std::ranges::for_each(words(failed), [&](std::string_view key) { run.failed.emplace_back(key); });
    run.not_judged = r.text();
    run.grade = r.text();
    if (const auto bins = r.next(); !bins.isNull()) {
      read_into(run.bins, bins);
    }
    const auto seal = r.integer();
    run.changed = std::max(run.changed, SealNumber{seal});
    order.emplace_back(seal > 0 ? seal : not_sealed, run.number, order.size());
    run.remarks = remarks.of(db, run.number, r.text());
  };
  db.each_row(
      fmt::format(
          "SELECT {}, r.id, "
          "r.error = '' AND NOT EXISTS (SELECT 1 FROM notes WHERE run = r.number AND text = 'the run ended before "
          "it'), "
          "iif(r.known_basis = 'full', false, r.known_cuts_warm_up), "
          "CASE r.verdict WHEN 'FAIL' THEN EXISTS (SELECT 1 FROM golden_checks g WHERE g.run > r.number AND "
          "g.drift = '' AND g.bench = r.bench AND g.simulated = r.simulated) END, "
          "(SELECT supplier FROM lots WHERE name = r.lot AND simulated = r.simulated AND panel = r.panel), "
          "CASE r.verdict WHEN 'FAIL' THEN "
          "(SELECT group_concat(key, ' ') FROM measurements m WHERE m.run = r.number AND m.verdict = 'FAIL') END, "
          // A run with no method is too old to have told limits from other rows.
          "iif(r.method = '', (SELECT group_concat(subject, ' ') FROM notes WHERE run = r.number AND kind = "
          "'not_measured'), (SELECT group_concat(subject, ' ') FROM notes WHERE run = r.number AND kind = "
          "'not_judged')), "
          "r.grade, nullif(r.bins, '{{}}'), (SELECT number FROM seals WHERE run_id = r.id), "
          "{} FROM {} AND {}",
          StandingReader::columns, Remarks::as_text, selection, StandingReader::no_trial),
      read, values...);
  std::ranges::sort(order);
  std::vector<LedgerRun> sorted;
  sorted.reserve(runs.size());
  for (const auto& place : order) {
    sorted.push_back(std::move(runs[std::get<std::size_t>(place)]));
  }
  return sorted;
}

}  // namespace

LedgerRun StandingReader::read(Row& row) {
  LedgerRun run{row.integer()};
  run.serial = row.text();
  run.sequence = row.text();
  run.method = row.text();
  run.lot = row.text();
  run.verdict = row.named<Verdict>();
  run.finished = row.flag();
  run.basis = row.named<Basis>();
  run.has_unjudged_defect = row.flag();
  run.is_golden = row.flag();
  run.plant_answer = row.named<PlantAnswer>();
  if (row.flag()) {
    read_rulings(run);
  }
  run.doubted = run.basis == Basis::predicted && is_among(doubted_, "doubted_runs", run);
  run.bench_drifted = is_among(on_drifted_bench_, "runs_on_drifted_bench", run);
  return run;
}

void StandingReader::read_rulings(LedgerRun& run) {
  db_->each_row(
      "SELECT g.kind, s.number FROM runs r CROSS JOIN rulings g ON g.run_id = r.id "
      "LEFT JOIN seals s ON s.kind = 'ruling' AND s.subject = g.number WHERE r.number = ?",
      [&](Row& row) {
        const auto kind = row.named<RulingKind>();
        run.conceded = run.conceded || kind == RulingKind::concession;
        run.scrapped = run.scrapped || kind == RulingKind::scrap;
        run.voided = run.voided || kind == RulingKind::voided;
        run.changed = std::max(run.changed, SealNumber{row.integer()});
      },
      run.number);
}

bool StandingReader::is_among(std::optional<Doubts>& doubts, std::string_view view, LedgerRun& run) {
  if (!doubts) {
    db_->each_row(fmt::format("SELECT run, min(seal) FROM {} GROUP BY run", view), [&all = doubts.emplace()](Row& row) {
      all.insert({row.integer(), SealNumber{row.integer()}});
    });
  }
  const auto found = doubts->find(run.number);
  if (found != doubts->end()) {
    run.changed = std::max(run.changed, found->second);
  }
  return found != doubts->end();
}

PanelLedger::PanelLedger(const Store& store, const PanelId& panel)
    : runs_{read_ledger_runs(
          store.connection(),
          "run_facts r WHERE r.serial = ? COLLATE NOCASE AND r.panel = ? COLLATE NOCASE AND r.simulated = ?",
          panel.serial, panel.model, panel.simulated)} {
  std::ranges::transform(runs_, std::back_inserter(pointers_), [](const LedgerRun& run) { return &run; });
}

std::string serials_of_lot() {
  return "SELECT serial FROM lot_serials WHERE lot = ?1 "
         "UNION SELECT r.serial FROM lots l CROSS JOIN runs r ON r.lot COLLATE NOCASE = l.name "
         "WHERE l.number = ?1 AND l.listed = 0 AND l.panel = r.panel AND l.simulated = r.simulated "
         "UNION SELECT p.serial FROM lots l CROSS JOIN dispositions d ON d.lot = l.number "
         "CROSS JOIN disposition_panels p ON p.disposition = d.number WHERE l.number = ?1 AND l.listed = 0 AND "
         "p.serial != ''";
}

std::vector<LedgerRun> runs_of_panels_in(Store::Connection& db, const Lot& lot) {
  return read_ledger_runs(db,
                          // In the order of their numbers, the runs lie next to each other in the file.
                          fmt::format("run_facts r WHERE r.number IN (SELECT number FROM ({}) p CROSS JOIN runs o ON "
                                      "o.serial COLLATE NOCASE = p.serial) "
                                      "AND r.panel = ?2 COLLATE NOCASE AND r.simulated = ?3",
                                      serials_of_lot()),
                          db.integer_of("SELECT number FROM lots WHERE name = ?", lot.name), lot.panel, lot.simulated);
}

}  // namespace panelqc
