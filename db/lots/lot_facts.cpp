#include "db/lots/lot_facts.hpp"

#include <fmt/format.h>

#include "db/lots/ledger.hpp"
#include "db/lots/packing_lists.hpp"
#include "db/runs/rulings.hpp"
#include "db/sqlite/rows.hpp"

namespace panelqc {
namespace {

std::vector<Disposition> dispositions_of(Store::Connection& db, std::int64_t lot) {
  std::vector<Disposition> dispositions;
  const auto read = [&](Row& row) {
    auto& disposition = dispositions.emplace_back(read_record<Disposition>(row));
    disposition.is_reversed = row.flag();
    disposition.panels = read_records<Movement>(db, "disposition_panels", "disposition", row.integer());
  };
  db.each_row(fmt::format("SELECT {}, EXISTS (SELECT 1 FROM dispositions WHERE reverses = d.number), number "
                          "FROM dispositions d WHERE lot = ? ORDER BY number",
                          columns_of<Disposition>("d")),
              read, lot);
  return dispositions;
}

LotPapers papers_of(Store::Connection& db, const std::string& name, std::int64_t lot) {
  LotPapers papers{.rulings = rulings_where(db, "lot", name),
                   .dispositions = dispositions_of(db, lot),
                   .lists = list_versions(db, name)};
  db.each_row(
      fmt::format("SELECT {}, s.number FROM lot_entries e "
                  "LEFT JOIN seals s ON s.kind = 'entry' AND s.subject = e.number WHERE lot = ? ORDER BY e.number",
                  columns_of<LotEntry>("e")),
      [&](Row& row) {
        auto& entry = papers.entries.emplace_back(read_record<LotEntry>(row));
        entry.seal = SealNumber{row.integer()};
      },
      lot);
  papers.changed =
      SealNumber{db.integer_of("SELECT max(number) FROM (SELECT number FROM seals WHERE kind = 'lot' AND subject = ?1 "
                               "UNION ALL SELECT number FROM seals WHERE kind = 'disposition' AND subject IN "
                               "(SELECT number FROM dispositions WHERE lot = ?1) "
                               "UNION ALL SELECT number FROM seals WHERE kind = 'table' AND subject IN (SELECT number "
                               "FROM lot_tables WHERE lot = ?1) "
                               "UNION ALL SELECT number FROM seals WHERE kind = 'ruling' AND subject IN (SELECT number "
                               "FROM rulings WHERE lot = ?2))",
                               lot, name)};
  return papers;
}

// They list one of its serials, or have a run of it.
std::vector<OtherLot> lots_that_share_panels(Store::Connection& db, const LotFacts& facts, std::int64_t number) {
  const auto& lot = facts.lot;
  std::map<std::string, std::set<std::string>> shared;
  db.each_row(
      fmt::format("SELECT o.name, s.serial FROM ({}) p CROSS JOIN lot_serials s ON s.serial = p.serial AND s.lot != ?1 "
                  "CROSS JOIN lots o ON o.number = s.lot",
                  serials_of_lot()),
      [&](Row& row) {
        auto& serials = shared[row.text()];
        serials.insert(row.text());
      },
      number);
  for (const auto& run : facts.runs) {
    if (!run.supplier.empty() && !run.voided && !same_ignoring_case(run.lot, lot.name)) {
      shared[run.lot].insert(run.serial);
    }
  }
  std::vector<OtherLot> others;
  for (const auto& entry : shared) {
    db.each_row(
        "SELECT name, l.size, decision, number FROM lots l CROSS JOIN lot_results r ON r.lot = name "
        "WHERE name = ? AND l.panel = ? AND l.simulated = ?",
        [&](Row& r) {
          others.push_back({r.text(),
                            r.count(),
                            r.named<Acceptance>(),
                            dispositions_of(db, r.integer()),
                            {entry.second.begin(), entry.second.end()}});
        },
        entry.first, lot.panel, lot.simulated);
  }
  return others;
}

}  // namespace

std::int64_t lot_number(Store::Connection& db, const std::string& name) {
  return db.integer_of("SELECT number FROM lots WHERE name = ?", name);
}

LotFacts facts_in(Store::Connection& db, Lot lot) {
  LotFacts facts{std::move(lot)};
  // Reading while the lot's row is still selected keeps one snapshot.
  db.each_row(
      "SELECT name, number FROM lots WHERE name = ?",
      [&](Row& row) {
        const auto [name, number] = std::pair{row.text(), row.integer()};
        facts.runs = runs_of_panels_in(db, facts.lot);
        facts.papers = papers_of(db, name, number);
        facts.others = lots_that_share_panels(db, facts, number);
      },
      facts.lot.name);
  return facts;
}

}  // namespace panelqc
