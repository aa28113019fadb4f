
#include <fmt/format.h>

#include "db/runs/hashing.hpp"
#include "db/runs/records.hpp"
#include "db/sqlite/connection.hpp"

namespace panelqc {
namespace {

struct SealedRows {
  const char* columns;
  const char* from;
  bool only_with_rows{};
};

// This list is part of database formats 4 to 8, and must never change: a seal that has been made must stay valid.
constexpr std::array sealed_rows = std::to_array<SealedRows>(
    {{"id, serial, panel, maker, sequence, bench, lot, operator, software, started_at, simulated, decision, continues, "
      "verdict, error, safe_to_unplug, station_seconds, warm_up_seconds, finished_at, endured, endured_of, "
      "endured_unit, fixture",
      "runs WHERE number = ?"},
     {"key, label, value, unit, min, typ, max, verdict, detail, seconds, uncertainty, marginal, endured",
      "measurements WHERE run = ? ORDER BY rowid"},
     {"step, pattern, x_mm, y_mm, luminance, cie_x, cie_y, under_range, seconds",
      "readings WHERE run = ? ORDER BY rowid"},
     {"kind, title, x_label, y_label, x, y", "traces WHERE run = ? ORDER BY rowid"},
     {"trace, x, y, value, label", "marks WHERE run = ? ORDER BY rowid"},
     {"kind, subject, text", "notes WHERE run = ? ORDER BY rowid"},
     {"name, role, driver, address, identity, calibration_due", "instruments WHERE run = ? ORDER BY rowid"},
     {"interval, label, min_ms, max_ms, measured_ms, status", "timings WHERE run = ? ORDER BY rowid"},
     {"kind, name, texts.text",
      "sources JOIN texts ON texts.number = sources.text WHERE run = ? ORDER BY sources.rowid"},
     {"lines", "traffic WHERE run = ? ORDER BY rowid"},
     {"method", "runs WHERE number = ? AND method != ''", true},
     {"vdd, vled, duty, lit_seconds, room_light", "readings WHERE run = ? AND vdd IS NOT NULL ORDER BY rowid", true},
     {"seconds, further_rails", "readings WHERE run = ? AND further_rails IS NOT NULL ORDER BY rowid", true},
     {"interval, events", "timings WHERE run = ? AND events IS NOT NULL ORDER BY rowid", true},
     {"error_code, error_message", "runs WHERE number = ? AND coalesce(error_code, error_message) IS NOT NULL", true},
     {"kind, subject, code, message", "notes WHERE run = ? AND coalesce(code, message) IS NOT NULL ORDER BY rowid",
      true},
     {"name, sha256, bytes", "attachments a LEFT JOIN contents USING (sha256) WHERE run = ? ORDER BY a.rowid", true},
     {"panel_file, warm_up_model, audit, measured_early",
      "runs WHERE number = ? AND (panel_file, warm_up_model, audit, measured_early) != ('', 0, 'none', 0)", true},
     {"look, from_seconds, to_seconds, seconds, change, room, unusual, ends_warm_up",
      "early_looks WHERE run = ? ORDER BY rowid", true},
     {"look, key, value, uncertainty, low, high, may_hide_drift", "early_values WHERE run = ? ORDER BY rowid", true}});

const std::vector<std::string>& later_field_queries() {
  static const auto queries = [] {
    std::vector<std::string> released;
    released.reserve(sealed_rows.size());
    for (const auto& rows : sealed_rows) {
      released.push_back(fmt::format("{} FROM {}", rows.columns, rows.from));
    }
    auto run_fields = fields_of<RunHeader>();
    std::ranges::copy(fields_of<Outcome>(), std::back_inserter(run_fields));
    std::ranges::copy(fields_of<Endured>(), std::back_inserter(run_fields));
    std::vector<std::string> later;
    for (const auto& table : std::initializer_list<SealedTable>{{"runs", "number", run_fields},
                                                                {"measurements", "run", fields_of<Measurement>()},
                                                                {"readings", "run", fields_of<Reading>()},
                                                                {"traces", "run", fields_of<Trace>()},
                                                                {"marks", "run", fields_of<Mark>()},
                                                                {"notes", "run", fields_of<Note>()},
                                                                {"instruments", "run", fields_of<InstrumentUsed>()},
                                                                {"timings", "run", fields_of<PowerTiming>()},
                                                                {"early_looks", "run", fields_of<EarlyLook>()},
                                                                {"early_values", "run", fields_of<EarlyValue>()},
                                                                {"run_revisions", "run", fields_of<Revision>()}}) {
      later.push_back(query_for_later_fields(table, released));
    }
    return later;
  }();
  return queries;
}

std::string hash_of(Store::Connection& db, std::int64_t run, const std::string& previous) {
  Sha256 digest;
  digest.add(previous);
  for (const auto& [columns, from, only_with_rows] : sealed_rows) {
    if (!only_with_rows) {
      digest.add("T");
    }
    db.each_row(
        fmt::format("SELECT {} FROM {}", columns, from), [&](Row& row) { digest.add(row); }, run);
  }
  for (const auto& query : later_field_queries()) {
    digest.add_later_fields(db, query, run);
  }
  return digest.finish();
}

}  // namespace

void seal_run(Store::Connection& db, std::int64_t run) {
  db.execute("INSERT INTO seals (run_id, hash) SELECT id, ? FROM runs WHERE number = ?",
             hash_of(db, run, last_seal(db)), run);
}

bool matches_its_seal(Store::Connection& db, const std::string& id) {
  bool matches = false;
  db.each_row(
      "SELECT r.number, coalesce((SELECT hash FROM seals WHERE number = s.number - 1), ''), s.hash "
      "FROM seals s JOIN runs r ON r.id = s.run_id WHERE r.id = ?",
      [&](Row& row) {
        const auto [run, previous, hash] = std::tuple{row.integer(), row.text(), row.text()};
        matches = hash_of(db, run, previous) == hash;
      },
      id);
  return matches;
}

Verification verify(const Store& store, const std::string& known) {
  auto& db = store.connection();
  Verification found;
  bool has_known = known.empty();
  const auto fault = [&](const std::string& id, const std::string& problem) {
    if (found.problem.empty()) {
      found.run_id = id;
      found.problem = problem;
    }
  };
  db.each_row(
      "SELECT s.number, s.run_id, s.hash, coalesce(r.number, -1), kind, subject, digest FROM seals s "
      "LEFT JOIN runs r ON r.id = s.run_id ORDER BY s.number",
      [&](Row& row) {
        const auto [place, id, hash, run] = std::tuple{row.integer(), row.text(), row.text(), row.integer()};
        if (id.empty()) {
          fault("", check_record_seal(db, row, found.head, hash));
        } else if (place != found.runs + found.records + 1) {
          fault(id, "comes after a run or a record that has been removed");
        } else if (run < 0) {
          fault(id, "has been removed");
        } else if (hash_of(db, run, found.head) != hash) {
          fault(id, "has been changed");
        }
        if (found.problem.empty()) {
          has_known = has_known || same_ignoring_case(hash, known);
          found.head = hash;
          ++(id.empty() ? found.records : found.runs);
        }
      });
  // One that was removed from the end, together with its seal, still has its event.
  db.each_row(
      "SELECT token FROM events WHERE kind = 'run' AND token NOT IN (SELECT run_id FROM seals WHERE run_id NOTNULL) "
      "LIMIT 1",
      [&](Row& row) { fault(row.text(), "has been removed from the chain"); });
  db.each_row(
      "SELECT id FROM runs WHERE finished_at IS NOT NULL AND id NOT IN (SELECT run_id FROM seals WHERE run_id NOTNULL) "
      "LIMIT 1",
      [&](Row& row) { fault(row.text(), "has no seal"); });
  fault("", find_unsealed_record(db));
  if (!has_known) {
    fault("", "The chain does not hold the hash that was written down");
  }
  return found;
}

}  // namespace panelqc
