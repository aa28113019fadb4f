#include "db/lots/lots.hpp"

#include <algorithm>
#include <unordered_set>

#include <fmt/format.h>

#include "core/base/clock.hpp"
#include "core/base/encoding.hpp"
#include "core/base/unicode.hpp"
#include "db/lots/packing_lists.hpp"
#include "db/lots/settling.hpp"
#include "db/sqlite/rows.hpp"

namespace panelqc {
namespace {

// What `read_lot` reads from the table `lots l`.
std::string lot_columns() { return "l.number, " + columns_of<Lot>("l"); }

constexpr std::string_view alike = "l.supplier = ? AND l.panel = ? AND l.simulated = ? AND NOT l.resubmitted";

Lot read_lot(Store::Connection& db, Row& r) {
  const auto number = r.integer();
  auto lot = read_record<Lot>(r);
  lot.plans = read_records<ClassPlan>(db, "lot_plans", "lot", number);
  lot.own_samples = read_records<OwnSample>(db, "lot_samples", "lot", number);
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
      "SELECT key, class FROM lot_classes WHERE lot = ?",
      [&](Row& row) {
        lot.classes.insert({row.text(), row.named<DefectClass>()});
      },
      number);
  db.each_row(
      "SELECT part FROM lot_parts WHERE lot = ?", [&](Row& row) { lot.part = row.text(); }, number);
  lot.allows_early_pass = db.integer_of("SELECT 1 FROM early_pass_lots WHERE lot = ?", number) != 0;
  db.each_row(
      "SELECT basis FROM lot_bases WHERE lot = ?", [&](Row& row) { lot.allowed_bases.insert(row.named<Basis>()); },
      number);
  return lot;
}

// Returns the serials that are not among `others`.
std::vector<std::string> missing_from(std::span<const std::string> others, std::span<const std::string> serials) {
  std::unordered_set<std::string> known;
  std::ranges::transform(others, std::inserter(known, known.end()), upper);
  std::vector<std::string> missing;
  std::ranges::copy_if(serials, std::back_inserter(missing),
                       [&](const auto& serial) { return !known.contains(upper(serial)); });
  return missing;
}

}  // namespace

LotStatus add_lot(Store& store, const Lot& lot, std::span<const LotMethod> methods,
                  std::span<const std::string> serials, const std::optional<ListVersion>& list, const std::string& plan,
                  const std::function<void(const LotStatus&)>& vet) {
  auto& db = store.connection();
  LotStatus status;
  db.transaction([&] {
    if (find_lot(store, lot.name)) {
      throw InputError{coded("lot_exists", "there is a lot {} already.", quote(lot.name))};
    }
    const auto number = insert(db, "lots", row_of(lot));
    for (const auto& method : methods) {
      db.execute("INSERT INTO lot_sequences VALUES (?, ?, ?)", number, method.sequence, method.fingerprint);
      for (const auto& source : method.sources) {
        db.execute("INSERT OR IGNORE INTO texts (text) VALUES (?)", source.text);
        db.execute("INSERT INTO lot_sources SELECT ?, ?, ?, ?, number FROM texts WHERE text = ?", number,
                   method.sequence, source.kind, source.name, source.text);
      }
    }
    for (const auto& rule : lot.plans) {
      insert(db, "lot_plans", row_of(rule).with("lot", number));
    }
    for (const auto& own : lot.own_samples) {
      insert(db, "lot_samples", row_of(own).with("lot", number));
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
    if (!lot.part.empty()) {
      db.execute("INSERT INTO lot_parts VALUES (?, ?, ?)", number, lot.part, plan);
    }
    if (lot.allows_early_pass) {
      db.execute("INSERT INTO early_pass_lots VALUES (?)", number);
    }
    for (const auto basis : lot.allowed_bases) {
      db.execute("INSERT INTO lot_bases VALUES (?, ?)", number, basis);
    }
    seal_record(db, RecordKind::lot, number);
    status = settle_in(db, lot);
    if (vet) {
      vet(status);
    }
  });
  return status;
}

LotStatus correct_list(Store& store, const Lot& lot, std::span<const std::string> serials, ListVersion version) {
  auto& db = store.connection();
  LotStatus status;
  db.transaction([&] {
    const auto before = status_in(db, lot_named(store, lot.name));
    if (before.decision != Acceptance::open) {
      throw InputError{coded("lot_decided", "lot {} is {}, so its packing list can no longer be corrected.",
                             quote(lot.name), name_of(before.decision))};
    }
    if (before.holding.stock.count(Place::on_hand) != before.lot.size && lot.size != before.lot.size) {
      throw InputError{
          coded("size_is_fixed", "some panels have left lot {}, so its size can no longer change.", quote(lot.name))};
    }
    // A new seal would hide it.
    if (!matches_its_seal(db, RecordKind::lot, lot_number(db, lot.name))) {
      throw InputError{
          coded("lot_tampered", "lot {} has been changed outside panelqc. See `panelqc verify`.", quote(lot.name))};
    }
    std::vector<std::string> tested(before.all_panels().size());
    std::ranges::transform(before.all_panels(), tested.begin(), &LotPanel::serial);
    if (const auto lost = missing_from(serials, tested); !lost.empty()) {
      throw InputError{{version.file},
                       coded("tested_serial_removed",
                             "{} has been tested for this lot, so it must stay on the list. If its runs do not "
                             "belong to the lot, void them first.",
                             quote(lost.front()))};
    }
    std::vector<std::string> moved;
    for (const auto& panel : before.holding.known) {
      if (panel.place && panel.place != Place::on_hand) {
        moved.push_back(panel.serial);
      }
    }
    if (const auto lost = missing_from(serials, moved); !lost.empty()) {
      throw InputError{
          {version.file},
          coded("moved_serial_removed", "{} has left this lot, so it must stay on the list.", quote(lost.front()))};
    }
    const auto listed = listed_serials(db, lot.name);
    version.size_before = before.lot.size;
    version.added = missing_from(listed, serials);
    version.removed = missing_from(serials, listed);
    if (version.added.empty() && version.removed.empty() && !before.lists.empty() &&
        before.lists.back().boxes == version.boxes) {
      throw InputError{{version.file}, coded("list_unchanged", "this lists the same serials as the lot has.")};
    }
    add_list_version(db, lot, version);
    seal_record(db, RecordKind::lot, lot_number(db, lot.name));
    status = settle_in(db, lot_named(store, lot.name));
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

Lot lot_with_number(Store::Connection& db, std::int64_t number) {
  Lot lot;
  db.each_row(
      fmt::format("SELECT {} FROM lots l WHERE number = ?", lot_columns()), [&](Row& row) { lot = read_lot(db, row); },
      number);
  return lot;
}

// A lot from before database format 9 has its name as it was typed.
std::optional<Lot> find_lot(const Store& store, const std::string& name) {
  auto& db = store.connection();
  std::optional<Lot> lot;
  db.each_row(
      fmt::format("SELECT {} FROM lots l WHERE name IN (?1, ?2) ORDER BY name = ?1 DESC LIMIT 1", lot_columns()),
      [&](Row& row) { lot = read_lot(db, row); }, name, normal_name(decode_text(name)));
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
      fmt::format("SELECT {}, decision, alerts, deviations, state FROM lots l JOIN lot_results r ON r.lot = name "
                  "JOIN lot_remark_counts c ON c.lot = l.number JOIN lot_states s ON s.lot = l.number "
                  "ORDER BY state NOT IN ('held', 'sorting') AND (decision != 'OPEN' OR state != 'inspecting'), "
                  "l.number DESC LIMIT ?",
                  lot_columns()),
      [&](Row& row) {
        lots.push_back({read_lot(db, row), row.named<Acceptance>(), row.count(), row.count(), row.named<LotState>()});
      },
      most);
  return lots;
}

LotInBrief lot_in_brief(const Store& store, const Lot& lot) {
  LotInBrief brief;
  store.connection().each_row(
      "SELECT decision, state, EXISTS (SELECT 1 FROM dispositions d WHERE d.lot = l.number AND kind = 'sort' "
      "AND NOT EXISTS (SELECT 1 FROM dispositions WHERE reverses = d.number)) "
      "FROM lots l JOIN lot_results r ON r.lot = name JOIN lot_states s ON s.lot = l.number WHERE name = ?",
      [&](Row& r) {
        brief = {r.named<Acceptance>(), r.named<LotState>(), r.flag()};
      },
      lot.name);
  return brief;
}

int serials_run_for(const Store& store, const Lot& lot) {
  return static_cast<int>(store.connection().integer_of(
      "SELECT count(DISTINCT serial COLLATE NOCASE) FROM runs WHERE lot COLLATE NOCASE = ?", lot.name));
}

bool is_passed_over(const Store& store, const Lot& lot, const std::string& serial) {
  return store.connection().integer_of(
             "SELECT count(*) > 0 AND NOT max(serial = ?2 COLLATE NOCASE) FROM lot_draws "
             "WHERE list = (SELECT max(v.number) FROM lots l JOIN lot_lists v ON v.lot = l.number WHERE name = ?1)",
             lot.name, serial) != 0;
}

bool may_be_in(const Store& store, const Lot& lot, const std::string& serial) {
  bool listed = lot.listed == 0;
  store.connection().each_row(
      "SELECT 1 FROM lot_serials JOIN lots ON number = lot WHERE name = ? AND serial = ?", [&](Row&) { listed = true; },
      lot.name, serial);
  return listed;
}

LotStatus lot_status(const Store& store, Lot lot) { return status_in(store.connection(), std::move(lot)); }

LotStatus lot_status_if(const Store& store, Lot lot, const std::function<void(LedgerRun&)>& alter) {
  auto facts = facts_in(store.connection(), std::move(lot));
  std::ranges::for_each(facts.runs, alter);
  return assess(std::move(facts));
}

std::string plan_text_of(const Store& store, const Lot& lot) {
  std::string text;
  store.connection().each_row(
      "SELECT plan FROM lot_parts JOIN lots ON number = lot WHERE name = ?", [&](Row& row) { text = row.text(); },
      lot.name);
  return text;
}

LotStatus settle_lot(Store& store, Lot lot) {
  auto& db = store.connection();
  LotStatus status;
  db.transaction([&] { status = settle_in(db, std::move(lot)); });
  return status;
}

void settle_lots(Store& store) {
  store.connection().transaction([&] { settle_news(store.connection()); });
}

std::vector<PastLot> past_lots(const Store& store, const Lot& like, const ClassPlan& rule) {
  std::vector<PastLot> lots;
  store.connection().each_row(
      fmt::format(
          "SELECT severity, severity_reason != '', standing FROM lots l CROSS JOIN lot_standings s ON s.lot = l.number "
          "WHERE {} AND class = ? AND scheme = ? ORDER BY l.number DESC LIMIT ?",
          alike),
      [&](Row& r) {
        lots.push_back({r.named<Severity>(), r.flag(), r.named<Acceptance>()});
      },
      like.supplier, like.panel, like.simulated, rule.defect_class, rule.scheme, lots_to_remember);
  std::ranges::reverse(lots);
  return lots;
}

std::vector<Lot> open_lots_like(const Store& store, const Lot& like) {
  auto& db = store.connection();
  std::vector<Lot> lots;
  db.each_row(
      fmt::format("SELECT {} FROM (SELECT * FROM lots l WHERE {} ORDER BY number DESC LIMIT ?) l "
                  "CROSS JOIN lot_results ON lot = name WHERE decision = 'OPEN'",
                  lot_columns(), alike),
      [&](Row& row) { lots.push_back(read_lot(db, row)); }, like.supplier, like.panel, like.simulated,
      lots_to_remember);
  return lots;
}

}  // namespace panelqc
