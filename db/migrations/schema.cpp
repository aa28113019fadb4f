#include "db/migrations/schema.hpp"

#include <cstdio>
#include <vector>

#include <SQLiteCpp/Database.h>
#include <fmt/format.h>

#include "core/base/clock.hpp"
#include "core/base/embedded.hpp"
#include "core/base/errors.hpp"
#include "core/record/lot.hpp"
#include "db/sqlite/connection.hpp"

namespace panelqc {
namespace {

constexpr int application_id = 0x50514331;  // "PQC1"

constexpr int first_format_with_seals = 4;
constexpr int first_format_with_sealed_lots = 7;

// Nothing is ever changed or deleted but the row of a run that is still going, and only such a run can be added to.
void forbid_changes(SQLite::Database& database) {
  const auto forbid = [&](std::string_view table, std::string_view action, std::string_view condition) {
    database.exec(
        fmt::format("CREATE TRIGGER IF NOT EXISTS {0}_no_{1} BEFORE {1} ON {0} WHEN {2} "
                    "BEGIN SELECT raise(ABORT, 'results cannot be changed'); END",
                    table, action, condition));
  };
  forbid("runs", "update", "old.finished_at IS NOT NULL");
  forbid("runs", "delete", "true");
  // A lot follows the latest version of its packing list, and changes in no other way.
  const auto latest = [](std::string_view column, std::string_view lot) {
    return fmt::format("(SELECT {} FROM lot_lists WHERE lot = old.{} ORDER BY number DESC LIMIT 1)", column, lot);
  };
  const auto changes_any_but = [](std::span<const Field> fields, const Names& changeable) {
    std::string condition = "old.rowid != new.rowid";
    for (const auto& field : fields) {
      if (std::ranges::count(changeable, field.column) == 0) {
        condition += fmt::format(" OR old.{0} IS NOT new.{0}", field.column);
      }
    }
    return condition;
  };
  forbid("lots", "update",
         fmt::format("(new.size, new.listed) IS NOT {} OR {}", latest("listed, listed", "number"),
                     changes_any_but(fields_of<Lot>(), {"size", "listed"})));
  forbid("lot_plans", "update",
         fmt::format("coalesce({} = (SELECT size FROM lots WHERE number = old.lot), true) OR old.lot != new.lot OR {}",
                     latest("listed", "lot"),
                     changes_any_but(fields_of<ClassPlan>(), {"sample_size", "accept", "reject"})));
  forbid(
      "lot_serials", "delete",
      fmt::format("NOT EXISTS (SELECT 1 FROM lot_list_changes WHERE list = {} AND serial = old.serial AND NOT added)",
                  latest("number", "lot")));
  // Where there is a trigger of that name already, it stays.
  for (const auto* table : {"golden_runs",
                            "lots",
                            "lot_sequences",
                            "lot_plans",
                            "lot_classes",
                            "lot_serials",
                            "lot_lists",
                            "lot_list_changes",
                            "lot_sources",
                            "lot_remarks",
                            "lot_decisions",
                            "rulings",
                            "seals",
                            "events",
                            "account_changes",
                            "sign_ins",
                            "lot_parts",
                            "lot_draws",
                            "dispositions",
                            "lot_entries",
                            "warm_up_models",
                            "model_rulings",
                            "early_pass_lots",
                            "lot_bases",
                            "disposition_panels",
                            "revisions",
                            "revision_sources",
                            "approval_rules",
                            "lot_samples",
                            "lot_tables"}) {
    forbid(table, "update", "true");
    forbid(table, "delete", "true");
  }
  forbid("texts", "update", "true");
  forbid("contents", "update", "true");
  forbid("contents", "delete", "true");
  for (const auto* table : {"measurements", "readings", "traces", "marks", "notes", "instruments", "timings", "sources",
                            "traffic", "attachments", "early_looks", "early_values", "run_revisions"}) {
    forbid(table, "insert", "(SELECT finished_at FROM runs WHERE number = new.run) IS NOT NULL");
    forbid(table, "update", "true");
    forbid(table, "delete", "true");
  }
}

// Another station may have run some of the scripts since this one looked.
void run_scripts(Store::Connection& db, const std::vector<std::string>& scripts, bool with_seals) {
  auto& database = db.database();
  const int from = database.execAndGet("PRAGMA user_version").getInt();
  for (int version = from; version < std::ssize(scripts); ++version) {
    database.exec(scripts[version]);
  }
  if (from < first_format_with_seals && with_seals) {
    db.each_row("SELECT number FROM runs WHERE finished_at IS NOT NULL",
                [&](Row& row) { seal_run(db, row.integer()); });
  }
  if (from < first_format_with_sealed_lots) {
    seal_all_records(db);
  }
  settle_all_lots(db);
  forbid_changes(database);
  database.exec(fmt::format("PRAGMA user_version = {}; PRAGMA application_id = {}", scripts.size(), application_id));
}

}  // namespace

bool needs_migration(SQLite::Database& database, const std::string& file) {
  const auto number = [&](const char* query) { return database.execAndGet(query).getInt(); };
  static const auto latest = static_cast<int>(embedded_texts_in("db/migrations/").size());
  // One statement, so that it sees one state while another station is creating the file.
  const auto foreign =
      fmt::format("SELECT application_id != {} AND (SELECT count(*) FROM sqlite_schema) > 0 FROM pragma_application_id",
                  application_id);
  if (number(foreign.c_str()) != 0) {
    throw InputError{{file}, coded("foreign_database", "this database is not panelqc's. It was left as it is.")};
  }
  const int found = number("PRAGMA user_version");
  if (found > latest) {
    throw InputError{
        {file},
        coded("database_too_new", "this database has format {}, from a newer panelqc. This one reads up to {}.", found,
              latest)};
  }
  return found < latest;
}

void migrate(Store::Connection& db, const std::string& file, Store::Open open) {
  auto& database = db.database();
  const auto scripts = embedded_texts_in("db/migrations/");
  const int found = database.execAndGet("PRAGMA user_version").getInt();
  const auto backup = found > 0 && !Store::only_reads(open)
                          ? fmt::format("{}.format-{}.{}.bak", file, found, replace_all(utc_now(), ":", ""))
                          : "";
  if (!backup.empty()) {
    copy_database(database, backup);
  }
  try {
    db.transaction([&] { run_scripts(db, scripts, open != Store::Open::to_read); });
  } catch (const StationFault&) {
    // Nothing has changed, and a service that is started again and again must not fill the disk with copies.
    std::remove(backup.c_str());
    throw;
  }
}

}  // namespace panelqc
