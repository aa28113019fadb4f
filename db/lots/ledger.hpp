#pragma once

#include <unordered_map>

#include "core/record/lot.hpp"
#include "db/sqlite/store.hpp"
#include "metrology/ledger/standing.hpp"

// The runs from which panels get their standing.
namespace panelqc {

class Row;

// One panel. Simulated runs never speak of a real one.
struct PanelId {
  std::string model;
  std::string serial;
  bool simulated{};
};

// Every run of one panel, in the order that they ended.
class PanelLedger {
public:
  PanelLedger(const Store& store, const PanelId& panel);
  PanelLedger(const PanelLedger&) = delete;
  PanelLedger& operator=(const PanelLedger&) = delete;

  [[nodiscard]] LedgerRuns runs() const { return pointers_; }
  [[nodiscard]] PanelStanding standing(PlantAnswer now = {}) const { return standing_of(pointers_, now); }

private:
  std::vector<LedgerRun> runs_;
  std::vector<const LedgerRun*> pointers_;
};

// Every run of the lot's panels, in any lot or none, in the order that they ended.
[[nodiscard]] std::vector<LedgerRun> runs_of_panels_in(Store::Connection& db, const Lot& lot);

// SQL for the serials of the lot whose number is ?1: those that it lists, or else those that its runs and its
// dispositions name.
[[nodiscard]] std::string serials_of_lot();

// Reads what a standing needs of each run.
class StandingReader {
public:
  // These are columns of the view `run_facts r`.
  static constexpr std::string_view columns =
      "r.number, r.serial, r.sequence, r.method, r.lot, r.verdict, r.finished_at IS NOT NULL, r.known_basis, "
      "r.known_unjudged_defect, EXISTS (SELECT 1 FROM golden_runs WHERE run = r.number), "
      "coalesce(r.plant_answer, 'not_asked'), EXISTS (SELECT 1 FROM rulings WHERE run_id = r.id)";
  // A trial says nothing of its panel, so no ledger has it.
  static constexpr std::string_view no_trial = "r.purpose IS NOT 'trial'";

  explicit StandingReader(Store::Connection& db) : db_{&db} {}

  [[nodiscard]] LedgerRun read(Row& row);

private:
  // The runs that are in doubt, each with the seal of the fact that put it there.
  using Doubts = std::unordered_map<std::int64_t, SealNumber>;

  void read_rulings(LedgerRun& run);
  // Reads the doubts from that view when they are first needed. A run that is among them has changed with its doubt.
  bool is_among(std::optional<Doubts>& doubts, std::string_view view, LedgerRun& run);

  Store::Connection* db_;
  std::optional<Doubts> doubted_;
  std::optional<Doubts> on_drifted_bench_;
};

}  // namespace panelqc
