#include "db/lots/lots.hpp"

#include <algorithm>
#include <unordered_set>

#include <fmt/format.h>

#include "core/base/clock.hpp"
#include "db/lots/packing_lists.hpp"
#include "db/sqlite/connection.hpp"

namespace panelqc {
namespace {

constexpr std::string_view lot_columns =
    "l.number, l.name, l.supplier, l.panel, l.size, l.purchase_order, l.level, l.simulated, l.resubmitted, "
    "l.opened_at, "
    "l.opened_by, l.severity_reason, l.listed";

constexpr std::string_view alike =
    "l.supplier = ? AND l.panel = ? AND l.simulated = ? AND l.level != '' AND NOT l.resubmitted";

std::optional<Level> level_in(const std::string& text) {
  return text.empty() ? std::nullopt : std::optional{named<Level>(text, "the database")};
}

Lot read_lot(Store::Connection& db, Row& r) {
  const auto number = r.integer();
  Lot lot{r.text(), r.text(), r.text(), r.count(), r.text(), level_in(r.text()),
          r.flag(), r.flag(), r.text(), r.text(),  r.text(), r.count()};
  db.each_row(
      "SELECT sequence, method FROM lot_sequences WHERE lot = ? ORDER BY rowid",
      [&](Row& row) {
        lot.sequences.push_back(row.text());
        if (auto method = row.text(); !method.empty()) {
          lot.fingerprints[lot.sequences.back()] = std::move(method);
        }
      },
      number);
  db.each_row(
      "SELECT class, aql, severity, sample_size, accept, reject FROM lot_plans WHERE lot = ? ORDER BY rowid",
      [&](Row& row) {
        lot.plans.push_back(
            {row.named<DefectClass>(), {row.real()}, row.named<Severity>(), {row.count(), row.count(), row.count()}});
      },
      number);
  db.each_row(
      "SELECT key, class FROM lot_classes WHERE lot = ?",
      [&](Row& row) {
        lot.classes.insert({row.text(), row.named<DefectClass>()});
      },
      number);
  return lot;
}

// The runs `e` in which a serial passed in a lot `o` of the same model as the lot `l`.
constexpr std::string_view passed_elsewhere =
    "counted_runs e CROSS JOIN lots o ON o.name = e.lot AND o.simulated = e.simulated WHERE e.verdict = 'PASS' "
    "AND o.panel = l.panel AND o.simulated = l.simulated AND o.number != l.number AND e.serial COLLATE NOCASE = ";

void read_notes(Store::Connection& db, std::int64_t number, LotRun& run) {
  db.each_row(
      "SELECT kind, subject, text, message FROM notes WHERE run = ? AND kind IN ('deviation', 'history', "
      "'not_measured', "
      "'not_judged')",
      [&](Row& r) {
        Note note{r.named<NoteKind>(), r.text(), r.message()};
        run.whole = run.whole && note.message.code != run_ended_early().code;
        if (note.kind == (run.method.empty() ? NoteKind::not_measured : NoteKind::not_judged)) {
          run.not_judged.insert(note.subject);
        } else if (note.kind != NoteKind::not_measured) {
          run.remarks.push_back(std::move(note));
        }
      },
      number);
}

// In the order of their seals, since a clock can be set back.
std::vector<LotRun> runs_of(Store::Connection& db, const Lot& lot) {
  std::vector<LotRun> runs;
  const auto read = [&](Row& r) {
    auto& run = runs.emplace_back(LotRun{r.text(), r.text(), r.text(), r.flag(), {}, r.flag(), r.text(), r.text()});
    const auto keys = r.text();
    for (const auto key : words(keys)) {
      run.failed.emplace_back(key);
    }
    read_notes(db, r.integer(), run);
  };
  db.each_row(
      fmt::format(
          "SELECT r.id, r.serial, r.sequence, r.finished_at IS NOT NULL, r.finished_at IS NOT NULL AND r.error = '', "
          "r.method, "
          "(SELECT o.name FROM {} r.serial AND e.number < r.number AND o.supplier != l.supplier), "
          "CASE r.verdict WHEN 'FAIL' THEN "
          "(SELECT group_concat(key, ' ') FROM measurements m WHERE m.run = r.number AND m.verdict = 'FAIL') END, "
          "r.number "
          "FROM lots l CROSS JOIN counted_runs r ON r.lot COLLATE NOCASE = l.name "
          "WHERE l.name = ? AND l.panel = r.panel AND l.simulated = r.simulated "
          "AND r.sequence IN (SELECT sequence FROM lot_sequences WHERE lot = l.number) "
          "AND (l.listed = 0 OR EXISTS (SELECT 1 FROM lot_serials s WHERE s.lot = l.number AND s.serial = r.serial)) "
          "ORDER BY (SELECT number FROM seals WHERE run_id = r.id) NULLS LAST, r.number",
          passed_elsewhere),
      read, lot.name);
  return runs;
}

LotStatus status_in(Store::Connection& db, Lot lot) {
  const auto runs = runs_of(db, lot);
  auto rulings = rulings_where(db, "lot", lot.name);
  auto status = assess(std::move(lot), runs, std::move(rulings));
  status.lists = list_versions(db, status.lot.name);
  return status;
}

// The MES hears of a new decision, and of a change in the alerts of a lot that is accepted.
void write_down(Store::Connection& db, const LotStatus& status) {
  const auto alerts = static_cast<int>(status.alerts.size());
  db.execute(
      "INSERT INTO events (kind, subject) SELECT 'decision', number FROM lots CROSS JOIN lot_results r ON r.lot = name "
      "CROSS JOIN lot_remark_counts c ON c.lot = number WHERE name = ? AND (decision != ? OR (decision = 'ACCEPTED' "
      "AND alerts != ?))",
      status.lot.name, status.standing, alerts);
  db.execute(
      "INSERT INTO lot_remarks SELECT NULL, lot, ?2, ?3 FROM lots CROSS JOIN lot_remark_counts ON lot = number "
      "WHERE name = ?1 AND (alerts != ?2 OR deviations != ?3)",
      status.lot.name, alerts, static_cast<int>(status.deviations.size()));
  for (const auto& of_class : status.classes) {
    db.execute(
        "INSERT INTO lot_decisions SELECT NULL, lot, class, ?1, ?2 FROM lot_standings JOIN lots ON number = lot "
        "WHERE name = ?3 AND class = ?4 AND standing != ?1",
        of_class.standing, utc_now(), status.lot.name, of_class.plan.defect_class);
  }
}

// Those of `serials` that are not among `others`.
std::vector<std::string> missing_from(std::span<const std::string> others, std::span<const std::string> serials) {
  std::unordered_set<std::string> known;
  std::ranges::transform(others, std::inserter(known, known.end()), upper);
  std::vector<std::string> missing;
  std::ranges::copy_if(serials, std::back_inserter(missing),
                       [&](const auto& serial) { return !known.contains(upper(serial)); });
  return missing;
}

}  // namespace

void add_lot(Store& store, const Lot& lot, std::span<const LotMethod> methods, std::span<const std::string> serials,
             const std::optional<ListVersion>& list) {
  auto& db = store.connection();
  db.transaction([&] {
    if (find_lot(store, lot.name)) {
      throw InputError{coded("lot_exists", "there is a lot {} already.", quote(lot.name))};
    }
    db.execute("INSERT INTO lots VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", lot.name, lot.supplier, lot.panel,
               lot.size, lot.purchase_order, lot.level ? name_of(*lot.level) : "", lot.simulated, lot.resubmitted,
               lot.opened_at, lot.opened_by, lot.severity_reason, lot.listed);
    const auto number = db.last_row();
    for (const auto& method : methods) {
      db.execute("INSERT INTO lot_sequences VALUES (?, ?, ?)", number, method.sequence, method.fingerprint);
      for (const auto& source : method.sources) {
        db.execute("INSERT OR IGNORE INTO texts (text) VALUES (?)", source.text);
        db.execute("INSERT INTO lot_sources SELECT ?, ?, ?, ?, number FROM texts WHERE text = ?", number,
                   method.sequence, source.kind, source.name, source.text);
      }
    }
    for (const auto& p : lot.plans) {
      db.execute("INSERT INTO lot_plans VALUES (?, ?, ?, ?, ?, ?, ?)", number, p.defect_class, p.aql.value, p.severity,
                 p.plan.sample_size, p.plan.accept, p.plan.reject);
    }
    for (const auto& entry : lot.classes) {
      db.execute("INSERT INTO lot_classes VALUES (?, ?, ?)", number, entry.first, entry.second);
    }
    for (const auto& serial : serials) {
      db.execute("INSERT INTO lot_serials VALUES (?, ?)", number, serial);
    }
    if (list) {
      add_list_version(db, lot, *list);
    }
  });
}

LotStatus correct_list(Store& store, const Lot& lot, std::span<const std::string> serials, ListVersion version) {
  auto& db = store.connection();
  LotStatus status;
  db.transaction([&] {
    const auto before = status_in(db, lot_named(store, lot.name));
    if (before.standing != Standing::open) {
      throw InputError{coded("lot_decided", "lot {} is {}, so its packing list can no longer be corrected.",
                             quote(lot.name), name_of(before.standing))};
    }
    std::vector<std::string> tested(before.panels.size());
    std::ranges::transform(before.panels, tested.begin(), &LotPanel::serial);
    if (const auto lost = missing_from(serials, tested); !lost.empty()) {
      throw InputError{{version.file},
                       coded("tested_serial_removed",
                             "{} has been tested for this lot, so it must stay on the list. If its runs do not "
                             "belong to the lot, void them first.",
                             quote(lost.front()))};
    }
    const auto listed = listed_serials(db, lot.name);
    version.size_before = before.lot.size;
    version.added = missing_from(listed, serials);
    version.removed = missing_from(serials, listed);
    if (version.added.empty() && version.removed.empty()) {
      throw InputError{{version.file}, coded("list_unchanged", "this lists the same serials as the lot has.")};
    }
    add_list_version(db, lot, version);
    status = status_in(db, lot_named(store, lot.name));
    write_down(db, status);
  });
  return status;
}

std::vector<Source> pinned_sources(const Store& store, const Lot& lot, const std::string& sequence) {
  std::vector<Source> sources;
  store.connection().each_row(
      "SELECT s.kind, s.name, t.text FROM lots l JOIN lot_sources s ON s.lot = l.number JOIN texts t ON t.number = "
      "s.text "
      "WHERE l.name = ? AND s.sequence = ? COLLATE NOCASE ORDER BY s.rowid",
      [&](Row& r) {
        sources.push_back({r.named<FileKind>(), r.text(), r.text()});
      },
      lot.name, sequence);
  return sources;
}

std::vector<Lot> lots_passed_in(const Store& store, const Lot& lot, const std::string& serial) {
  std::vector<Lot> lots;
  store.connection().each_row(
      fmt::format(
          "SELECT DISTINCT o.name, o.number FROM lots l CROSS JOIN {} ?2 AND l.name = ?1 ORDER BY o.number DESC",
          passed_elsewhere),
      [&](Row& row) { lots.push_back(lot_named(store, row.text())); }, lot.name, serial);
  return lots;
}

std::optional<Lot> find_lot(const Store& store, const std::string& name) {
  auto& db = store.connection();
  std::optional<Lot> lot;
  db.each_row(
      fmt::format("SELECT {} FROM lots l WHERE name = ?", lot_columns), [&](Row& row) { lot = read_lot(db, row); },
      name);
  return lot;
}

Lot lot_named(const Store& store, const std::string& name) {
  auto lot = find_lot(store, name);
  if (!lot) {
    throw InputError{coded("no_such_lot", "there is no lot {}. `panelqc lot list` shows them.", quote(name))};
  }
  return *std::move(lot);
}

std::vector<LotSummary> recent_lots(const Store& store, int most) {
  auto& db = store.connection();
  std::vector<LotSummary> lots;
  db.each_row(
      fmt::format("SELECT {}, decision, alerts, deviations FROM lots l JOIN lot_results r ON r.lot = name "
                  "JOIN lot_remark_counts c ON c.lot = l.number ORDER BY decision != 'OPEN', "
                  "l.number DESC LIMIT ?",
                  lot_columns),
      [&](Row& row) {
        lots.push_back({read_lot(db, row), row.named<Standing>(), row.count(), row.count()});
      },
      most);
  return lots;
}

bool may_be_in(const Store& store, const Lot& lot, const std::string& serial) {
  bool listed = lot.listed == 0;
  store.connection().each_row(
      "SELECT 1 FROM lot_serials JOIN lots ON number = lot WHERE name = ? AND serial = ?", [&](Row&) { listed = true; },
      lot.name, serial);
  return listed;
}

LotStatus lot_status(const Store& store, Lot lot) { return status_in(store.connection(), std::move(lot)); }

LotStatus settle_lot(Store& store, Lot lot) {
  auto& db = store.connection();
  LotStatus status;
  db.transaction([&] {
    status = status_in(db, std::move(lot));
    write_down(db, status);
  });
  return status;
}

void settle_all_lots(Store::Connection& db) {
  db.each_row(fmt::format("SELECT {} FROM lots l", lot_columns),
              [&](Row& row) { write_down(db, status_in(db, read_lot(db, row))); });
}

std::vector<PastLot> past_lots(const Store& store, const Lot& like, DefectClass defect_class) {
  std::vector<PastLot> lots;
  store.connection().each_row(
      fmt::format(
          "SELECT severity, severity_reason != '', standing FROM lots l CROSS JOIN lot_standings s ON s.lot = l.number "
          "WHERE {} AND class = ? ORDER BY l.number DESC LIMIT ?",
          alike),
      [&](Row& r) {
        lots.push_back({r.named<Severity>(), r.flag(), r.named<Standing>()});
      },
      like.supplier, like.panel, like.simulated, defect_class, lots_to_remember);
  std::ranges::reverse(lots);
  return lots;
}

std::vector<Lot> open_lots_like(const Store& store, const Lot& like) {
  auto& db = store.connection();
  std::vector<Lot> lots;
  db.each_row(
      fmt::format("SELECT {} FROM (SELECT * FROM lots l WHERE {} ORDER BY number DESC LIMIT ?) l "
                  "CROSS JOIN lot_results ON lot = name WHERE decision = 'OPEN'",
                  lot_columns, alike),
      [&](Row& row) { lots.push_back(read_lot(db, row)); }, like.supplier, like.panel, like.simulated,
      lots_to_remember);
  return lots;
}

}  // namespace panelqc
