#include "db/lots/settling.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/base/clock.hpp"
#include "db/lots/ledger.hpp"
#include "db/sqlite/rows.hpp"

namespace panelqc {
namespace {

// A panel of the sample counts against its supplier whichever of its runs has failed it.
void write_tallies(Store::Connection& db, std::int64_t lot, const LotStatus& status) {
  std::unordered_map<std::string, const KnownPanel*> failed;
  for (const auto& panel : status.holding.known) {
    if (!panel.failed.empty()) {
      failed[upper(panel.serial)] = &panel;
    }
  }
  std::map<std::string, int> tallies;
  for (const auto& panel : status.panels) {
    const auto found = failed.find(upper(panel.serial));
    const bool is_defective = found != failed.end();
    tallies["*"] += panel.has_every_test || is_defective ? 1 : 0;
    tallies["!"] += is_defective ? 1 : 0;
    if (is_defective) {
      std::ranges::for_each(found->second->failed, [&](const std::string& key) { ++tallies[key]; });
    }
  }
  db.execute("DELETE FROM lot_tallies WHERE lot = ?", lot);
  for (const auto& tally : tallies) {
    db.execute("INSERT INTO lot_tallies VALUES (?, ?, ?)", lot, tally.first, tally.second);
  }
}

// Returns whether the alerts have changed. A row from before format 9 has only their count, and one from before format
// 10 lacks their words.
bool write_remarks(Store::Connection& db, std::int64_t lot, const LotStatus& status) {
  const auto in_words = joined(status.alerts);
  const auto digest = sha256_of(in_words.text);
  const auto alerts = static_cast<int>(status.alerts.size());
  const auto deviations = static_cast<int>(status.deviations.size());
  bool are_alerts_new = alerts > 0;
  bool is_rest_new = deviations > 0;
  db.each_row(
      "SELECT alerts != ?2 OR coalesce(digest != ?3, false), deviations != ?4 OR (alerts > 0 AND text ISNULL) FROM "
      "lot_remarks WHERE lot = ?1 "
      "ORDER BY number DESC LIMIT 1",
      [&](Row& row) {
        are_alerts_new = row.flag();
        is_rest_new = row.flag();
      },
      lot, alerts, digest, deviations);
  if (are_alerts_new || is_rest_new) {
    db.execute("INSERT INTO lot_remarks VALUES (NULL, ?, ?, ?, ?, ?, ?)", lot, alerts, deviations, digest,
               in_words.text, to_sql(in_words));
  }
  return are_alerts_new;
}

// The MES hears of a new decision, and of a change in the alerts of a lot that is accepted or has panels in use.
void write_down(Store::Connection& db, const LotStatus& status, Tell tell) {
  const auto lot = lot_number(db, status.lot.name);
  const bool is_relied_on = status.decision == Acceptance::accepted || status.holding.stock.in_use() > 0;
  const bool are_alerts_new = write_remarks(db, lot, status);
  if (tell == Tell::always || (are_alerts_new && is_relied_on) ||
      db.integer_of("SELECT decision != ? FROM lot_results WHERE lot = ?", status.decision, status.lot.name) != 0) {
    db.execute("INSERT INTO events (kind, subject) VALUES ('decision', ?)", lot);
  }
  for (const auto& of_class : status.classes) {
    db.execute(
        "INSERT INTO lot_decisions SELECT NULL, lot, class, ?1, ?2 FROM lot_standings "
        "WHERE lot = ?3 AND class = ?4 AND standing != ?1",
        of_class.decision, utc_now(), lot, of_class.plan.defect_class);
    if (db.database().getChanges() > 0) {
      seal_record(db, RecordKind::decision, db.last_row());
    }
  }
  write_tallies(db, lot, status);
}

// Every fact is sealed, so the end of the chain has all that is new. No writer has to know whom its fact concerns.
std::set<std::int64_t> lots_with_news(Store::Connection& db) {
  const std::string news = "(SELECT * FROM seals NOT INDEXED WHERE number > (SELECT seal FROM settled)) s";
  std::set<std::int64_t> lots;
  const auto add_lots_with = [&](const std::string& serials, const auto&... values) {
    db.each_row(
        fmt::format("WITH changed AS MATERIALIZED ({}) "
                    "SELECT lot FROM changed c CROSS JOIN lot_serials s ON s.serial = c.serial "
                    "UNION SELECT l.number FROM changed c CROSS JOIN runs r ON r.serial COLLATE NOCASE = c.serial "
                    "CROSS JOIN lots l ON l.name = r.lot "
                    "UNION SELECT d.lot FROM changed c CROSS JOIN disposition_panels p ON p.serial = c.serial "
                    "CROSS JOIN dispositions d ON d.number = p.disposition",
                    serials),
        [&](Row& row) { lots.insert(row.integer()); }, values...);
  };
  add_lots_with(
      fmt::format("SELECT serial FROM {0} CROSS JOIN runs r ON r.id = s.run_id "
                  "UNION SELECT serial FROM {0} CROSS JOIN runs r ON s.kind = 'golden' AND r.number = s.subject "
                  "UNION SELECT serial FROM {0} CROSS JOIN rulings g ON s.kind = 'ruling' AND g.number = s.subject "
                  "CROSS JOIN runs r ON r.id = g.run_id",
                  news));
  // A golden check, or its voiding, bears on all that its bench has judged since the good check before it.
  add_lots_with(
      fmt::format("SELECT r.serial FROM (SELECT subject AS run FROM {0} WHERE kind = 'golden' "
                  "UNION SELECT r.number FROM {0} CROSS JOIN rulings g ON s.kind = 'ruling' AND g.number = s.subject "
                  "CROSS JOIN runs r ON r.id = g.run_id) n "
                  "CROSS JOIN golden_runs k ON k.run = n.run AND k.reference IS NOT NULL CROSS JOIN run_facts c ON "
                  "c.number = n.run "
                  "CROSS JOIN runs r ON r.number > (SELECT coalesce(max(run), 0) FROM golden_checks WHERE drift = '' "
                  "AND run < n.run "
                  "AND (bench, simulated, slot) = (c.bench, c.simulated, c.known_slot)) WHERE r.bench = c.bench",
                  news));
  // To void an audit can put more early passes in doubt.
  if (db.integer_of(fmt::format("SELECT 1 FROM {} WHERE kind IN ('ruling', 'ruling on a model')", news)) != 0) {
    add_lots_with("SELECT serial FROM doubted_runs CROSS JOIN runs ON number = run");
  }
  db.each_row(
      fmt::format(
          "SELECT subject FROM {0} WHERE kind = 'lot' "
          "UNION SELECT lot FROM {0} CROSS JOIN dispositions d ON s.kind = 'disposition' AND d.number = subject "
          "UNION SELECT lot FROM {0} CROSS JOIN lot_decisions d ON s.kind = 'decision' AND d.number = subject "
          "UNION SELECT l.number FROM {0} CROSS JOIN rulings g ON s.kind = 'ruling' AND g.number = subject "
          "CROSS JOIN lots l ON l.name = g.lot WHERE g.run_id IS NULL",
          news),
      [&](Row& row) {
        const auto lot = row.integer();
        lots.insert(lot);
        add_lots_with(serials_of_lot() +
                          " UNION SELECT c.serial FROM lot_lists v CROSS JOIN lot_list_changes c "
                          "ON c.list = v.number WHERE v.lot = ?1",
                      lot);
      });
  db.execute("UPDATE settled SET seal = (SELECT coalesce(max(number), 0) FROM seals)");
  return lots;
}

// A new decision is news itself, for the lots that share panels with that one.
void settle_each(Store::Connection& db, std::set<std::int64_t> lots) {
  for (; !lots.empty(); lots = lots_with_news(db)) {
    for (const auto lot : lots) {
      write_down(db, status_in(db, lot_with_number(db, lot)), Tell::if_changed);
    }
  }
}

}  // namespace

LotStatus settle_in(Store::Connection& db, Lot lot, Tell tell) {
  auto status = status_in(db, std::move(lot));
  write_down(db, status, tell);
  auto others = lots_with_news(db);
  others.erase(lot_number(db, status.lot.name));
  settle_each(db, std::move(others));
  return status;
}

void settle_news(Store::Connection& db) { settle_each(db, lots_with_news(db)); }

void settle_all_lots(Store::Connection& db) {
  std::set<std::int64_t> lots;
  db.each_row("SELECT number FROM lots", [&](Row& row) { lots.insert(row.integer()); });
  db.execute("UPDATE settled SET seal = (SELECT coalesce(max(number), 0) FROM seals)");
  settle_each(db, std::move(lots));
}

}  // namespace panelqc
