#include "station/app/history.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/base/clock.hpp"
#include "db/runs/rulings.hpp"

namespace panelqc {
namespace {

std::optional<Note> finding_in(const Store& store, const LedgerRun& earlier) {
  const auto run = store.load(RunNumber{earlier.number}, false);
  const auto when = coded("earlier_run", "{} on {}, in run {}", run.header.sequence, day_of(run.header.started_at),
                          run.header.id.substr(0, 8));
  std::set<std::string> failed;
  for (const auto& measurement : run.measurements) {
    if (measurement.verdict == Judgement::fail) {
      failed.insert(measurement.key);
    }
  }
  if (!failed.empty()) {
    const bool conceded = earlier.conceded;
    return Note{
        NoteKind::history, conceded ? "conceded" : "failed",
        coded("failed_before", "This panel had a FAIL in {}: {}.{}", when, joined({failed.begin(), failed.end()}, ", "),
              conceded ? coded("has_concession", " It has a concession.") : Message{})};
  }
  if (const auto defects = run.defects().size(); defects > 0) {
    return Note{
        NoteKind::history, "marked",
        coded("marked_before", "An earlier test of this panel ({}) was cut short. Defects that were marked in it: {}.",
              when, defects)};
  }
  return std::nullopt;
}

Note scrap_note(const Ruling& ruling, const Message& what) {
  return {
      NoteKind::history, "scrapped",
      coded("scrapped_before", "{} was scrapped by {} on {}: {}", what, ruling.by, day_of(ruling.at), ruling.reason)};
}

}  // namespace

std::vector<Note> history_of(const Store& store, const PanelLedger& ledger, const std::optional<Lot>& lot) {
  constexpr int most_findings = 3;
  std::vector<Note> history;
  int findings = 0;
  for (const auto* earlier : ledger.runs()) {
    for (const auto& ruling :
         earlier->scrapped ? rulings_where(store.connection(), "run_id", earlier->id) : std::vector<Ruling>{}) {
      if (ruling.kind == RulingKind::scrap) {
        history.push_back(scrap_note(ruling, coded("this_panel", "This panel")));
      }
    }
    const bool may_have_finding = earlier->verdict != Verdict::pass && !earlier->voided && findings < most_findings;
    if (const auto note = may_have_finding ? finding_in(store, *earlier) : std::nullopt) {
      history.push_back(*note);
      if (earlier->verdict == Verdict::fail && !earlier->conceded) {
        ++findings;
      }
    }
  }
  if (!lot) {
    return history;
  }
  for (const auto& ruling : rulings_where(store.connection(), "lot", lot->name)) {
    if (is_lot_scrap(ruling)) {
      history.push_back(scrap_note(ruling, coded("its_lot", "Its lot")));
    }
  }
  const auto runs = ledger.runs();
  const auto elsewhere = std::find_if(runs.rbegin(), runs.rend(), [&](const LedgerRun* run) {
    return run->has_result() && run->verdict == Verdict::pass && !run->is_golden && !run->supplier.empty() &&
           !same_ignoring_case(run->lot, lot->name);
  });
  if (elsewhere != runs.rend() && !lot->resubmitted) {
    history.push_back({NoteKind::history, "other lot",
                       coded("passed_in_other_lot", "This serial has passed before, in lot {} of {}.",
                             quote((*elsewhere)->lot), (*elsewhere)->supplier)});
  }
  return history;
}

bool must_be_kept_apart(const Store& store, const PanelLedger& ledger, const std::optional<Lot>& lot, PlantAnswer now) {
  if (const auto standing = ledger.standing(now); standing.standing == Standing::failed && !standing.is_conceded) {
    return true;
  }
  return lot && std::ranges::any_of(rulings_where(store.connection(), "lot", lot->name), is_lot_scrap);
}

}  // namespace panelqc
