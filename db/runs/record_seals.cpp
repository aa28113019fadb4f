#include <algorithm>
#include <vector>

#include <fmt/format.h>

#include "core/record/disposition.hpp"
#include "core/record/lot.hpp"
#include "db/runs/hashing.hpp"

// The seals of what people decide: lots, rulings, dispositions, accounts, revisions and models of a warm-up.
namespace panelqc {
namespace {

struct SealedRecord {
  std::string_view name;
  const char* table;
  const char* event;  // The kind of event that outlives the record, if that is removed together with its seal.
  const char* title;  // SQL for what to call it.
  std::vector<std::string> rows;
  std::vector<SealedTable> tables;  // The record's tables that have lists of fields.
};

// These queries are part of the database's format: a seal that has been made must stay valid. A new field is sealed by
// itself. A new table joins one of its record's queries with UNION ALL, and gives no row for an older record.
const std::vector<SealedRecord>& sealed_records() {
  static const std::vector<SealedRecord> records{
      {"lot",
       "lots",
       "lot",
       "'Lot ' || name",
       {"name, supplier, panel, size, purchase_order, level, simulated, resubmitted, opened_at, opened_by, "
        "severity_reason, listed FROM lots WHERE number = ?",
        "sequence, method FROM lot_sequences WHERE lot = ? ORDER BY rowid",
        "class, aql, severity, sample_size, accept, reject, scheme, verification, fixed_sample FROM lot_plans WHERE "
        "lot = ? ORDER BY rowid",
        "key, class FROM lot_classes WHERE lot = ? ORDER BY key",
        "serial FROM lot_serials WHERE lot = ? ORDER BY serial",
        "sequence, kind, name, t.text FROM lot_sources s JOIN texts t ON t.number = s.text WHERE lot = ? ORDER BY "
        "s.rowid",
        "part, plan FROM lot_parts WHERE lot = ?1 UNION ALL SELECT 'early pass', 1 FROM early_pass_lots WHERE lot = ?1 "
        "UNION ALL SELECT 'basis', basis FROM lot_bases WHERE lot = ?1",
        "file, listed, first, last, guesses, changed_by, reason, changed_at, size_before FROM lot_lists WHERE lot = ? "
        "ORDER BY number",
        "list, serial, added FROM lot_lists JOIN lot_list_changes ON list = number WHERE lot = ? ORDER BY list, serial",
        "list, serial, box FROM lot_lists JOIN lot_draws d ON list = number WHERE lot = ? ORDER BY d.rowid"},
       {{"lots", "number", fields_of<Lot>()},
        {"lot_plans", "lot", fields_of<ClassPlan>()},
        {"lot_lists", "lot", fields_of<ListVersion>()},
        {"lot_samples", "lot", fields_of<OwnSample>()}}},
      {"decision",
       "lot_decisions",
       "standing",
       "'A decision on lot ' || (SELECT name FROM lots WHERE number = t.lot)",
       {"lot, class, standing, decided_at FROM lot_decisions WHERE number = ?"}},
      {"ruling",
       "rulings",
       "ruling",
       "'The ruling of ' || decided_at",
       {"kind, run_id, lot, decided_by, reason, decided_at FROM rulings WHERE number = ?"},
       {{"rulings", "number", fields_of<Ruling>()}}},
      {"disposition",
       "dispositions",
       "disposition",
       "'A disposition of lot ' || (SELECT name FROM lots WHERE number = t.lot)",
       {"lot, kind, quantity, decided_by, reason, decided_at, state, last_run FROM dispositions WHERE number = ?1 "
        "UNION ALL SELECT reverses, 0, 0, 0, 0, 0, 0, 0 FROM dispositions WHERE number = ?1 AND reverses IS NOT NULL "},
       {{"dispositions", "number", fields_of<Disposition>()},
        {"disposition_panels", "disposition", fields_of<Movement>()}}},
      {"entry",
       "lot_entries",
       "entry",
       "'The ' || kind || ' of lot ' || (SELECT name FROM lots WHERE number = t.lot)",
       {"lot, kind, text, due, entered_by, entered_at FROM lot_entries WHERE number = ?"},
       {{"lot_entries", "number", fields_of<LotEntry>()}}},
      {"golden",
       "golden_runs",
       "golden",
       "'The mark of a golden run on ' || (SELECT id FROM runs WHERE number = t.run)",
       {"reference, drift FROM golden_runs WHERE run = ?"}},
      {"account",
       "account_changes",
       "",
       "'The account ' || name",
       {"name, role, enabled, password_hash, badge_hash, changed_by, changed_at FROM account_changes WHERE number = "
        "?"}},
      {"warm-up model",
       "warm_up_models",
       "",
       "'Warm-up model ' || number",
       {"panel, bench, sequence, simulated, learnt_at, model FROM warm_up_models WHERE number = ?"}},
      {"ruling on a model",
       "model_rulings",
       "",
       "'A ruling on warm-up model ' || model",
       {"model, state, decided_by, reason, message, run_id, decided_at FROM model_rulings WHERE number = ?"}},
      {"revision",
       "revisions",
       "revision",
       "'Revision ' || revision || ' of ' || name",
       {"s.kind, name, t.text FROM revision_sources s JOIN texts t ON t.number = s.text WHERE revision = ? ORDER BY "
        "s.rowid"},
       {{"revisions", "number", fields_of<Revision>()}}},
      {"approval rule",
       "approval_rules",
       "approval rule",
       "'The decision on approved files of ' || decided_at",
       {},
       {{"approval_rules", "number", fields_of<ApprovalRule>()}}},
      {"table",
       "lot_tables",
       "table",
       "'The table ' || file",
       {"lot, sha256, bytes FROM lot_tables t LEFT JOIN contents USING (sha256) WHERE t.number = ?"},
       {{"lot_tables", "number", fields_of<SupplierTable>()}}}};
  return records;
}

const SealedRecord& sealed_record(RecordKind kind) { return sealed_records().at(static_cast<std::size_t>(kind)); }

std::string digest_of(Store::Connection& db, const SealedRecord& record, std::int64_t number) {
  Sha256 digest;
  for (const auto& rows : record.rows) {
    digest.add("T");
    db.each_row(
        fmt::format("SELECT {}", rows), [&](Row& row) { digest.add(row); }, number);
  }
  for (const auto& table : record.tables) {
    digest.add_later_fields(db, query_for_later_fields(table, record.rows), number);
  }
  return digest.finish();
}

std::string link_of(const std::string& previous, std::string_view kind, std::int64_t number,
                    const std::string& digest) {
  return sha256_of(fmt::format("{} {} {} {}", previous, kind, number, digest));
}

void seal(Store::Connection& db, const SealedRecord& record, std::int64_t number) {
  const auto digest = digest_of(db, record, number);
  db.execute("INSERT INTO seals VALUES (NULL, NULL, ?, ?, ?, ?)", link_of(last_seal(db), record.name, number, digest),
             std::string{record.name}, number, digest);
}

std::string latest_digest(Store::Connection& db, const SealedRecord& record, std::int64_t number) {
  std::string digest;
  db.each_row(
      "SELECT digest FROM seals WHERE kind = ? AND subject = ? ORDER BY number DESC LIMIT 1",
      [&](Row& row) { digest = row.text(); }, std::string{record.name}, number);
  return digest;
}

std::string finding(Store::Connection& db, const SealedRecord& record, std::int64_t number, const char* problem) {
  auto text = fmt::format("The {} with the number {} has been removed", record.name, number);
  db.each_row(
      fmt::format("SELECT coalesce({}, 'A record') FROM {} t WHERE rowid = ?", record.title, record.table),
      [&](Row& row) { text = fmt::format("{} {}", row.text(), problem); }, number);
  return text;
}

}  // namespace

void seal_record(Store::Connection& db, RecordKind kind, std::int64_t number) { seal(db, sealed_record(kind), number); }

void seal_all_records(Store::Connection& db) {
  for (const auto& record : sealed_records()) {
    db.each_row(fmt::format("SELECT rowid FROM {} ORDER BY rowid", record.table),
                [&](Row& row) { seal(db, record, row.integer()); });
  }
}

bool matches_its_seal(Store::Connection& db, RecordKind kind, std::int64_t number) {
  return digest_of(db, sealed_record(kind), number) == latest_digest(db, sealed_record(kind), number);
}

std::string check_record_seal(Store::Connection& db, Row& row, const std::string& previous, const std::string& hash) {
  const auto [kind, number, digest] = std::tuple{row.text(), row.integer(), row.text()};
  const auto record = std::ranges::find(sealed_records(), kind, &SealedRecord::name);
  if (record == sealed_records().end() || link_of(previous, kind, number, digest) != hash) {
    return "A seal has been changed, or the one before it removed";
  }
  const bool is_sound = digest != latest_digest(db, *record, number) || digest == digest_of(db, *record, number);
  return is_sound ? "" : finding(db, *record, number, "has been changed");
}

std::string find_unsealed_record(Store::Connection& db) {
  for (const auto& record : sealed_records()) {
    const auto sql = fmt::format(
        "SELECT n FROM (SELECT rowid AS n FROM {} UNION SELECT subject FROM events WHERE kind = ?2) "
        "WHERE n NOT IN (SELECT subject FROM seals WHERE kind = ?1)",
        record.table);
    std::string found;
    db.each_row(
        sql + " LIMIT 1", [&](Row& row) { found = finding(db, record, row.integer(), "has no seal"); },
        std::string{record.name}, std::string{record.event});
    if (!found.empty()) {
      return found;
    }
  }
  return {};
}

}  // namespace panelqc
