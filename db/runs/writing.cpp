#include <SQLiteCpp/Backup.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <sqlite3.h>

#include "core/base/clock.hpp"
#include "db/sqlite/packing.hpp"
#include "db/sqlite/rows.hpp"
#include "db/sqlite/store.hpp"

namespace panelqc {
namespace {

void set_error(Store::Connection& db, std::int64_t run, const Message& error) {
  update(db, "runs", run,
         RowValues{}.with("error", error.text).with("error_code", error.code).with("error_message", error));
}

// The usual two rails have columns of their own, and any others share one as JSON.
void add_conditions(const Conditions& conditions, RowValues& row) {
  auto rails = conditions.rails;
  for (const auto* usual : {signals::vdd, signals::vled}) {
    row.with(usual, rails[usual]);
    rails.erase(usual);
  }
  row.with("duty", conditions.duty).with("lit_seconds", conditions.lit_for).with("room_light", conditions.room_light);
  nlohmann::json further;
  for (const auto& [name, voltage] : rails) {
    further[name] = voltage.value;
  }
  if (!further.empty()) {
    row.with("further_rails", further.dump());
  }
}

struct Inserter {
  Store::Connection& db;
  std::int64_t run;

  void operator()(const Reading& reading) const {
    auto row = row_of(reading).with("run", run);
    if (reading.conditions) {
      add_conditions(*reading.conditions, row);
    }
    insert(db, "readings", row);
  }

  void operator()(const Trace& trace) const {
    const auto number = insert(db, "traces", row_of(trace).with("run", run));
    for (const auto& mark : trace.marks) {
      insert(db, "marks", row_of(mark).with("run", run).with("trace", number));
    }
  }

  void operator()(const Note& note) const { insert(db, "notes", row_of(note).with("run", run)); }

  void operator()(const Attachment& a) const {
    const auto hash = sha256_of(a.bytes);
    db.execute("INSERT OR IGNORE INTO contents VALUES (?, ?)", hash, Blob{a.bytes});
    db.execute("INSERT INTO attachments VALUES (?, ?, ?)", run, a.name, hash);
  }

  void operator()(const InstrumentUsed& instrument) const {
    insert(db, "instruments", row_of(instrument).with("run", run));
    if (instrument.is_simulated()) {
      db.execute("UPDATE runs SET simulated = 1 WHERE number = ?", run);
    }
  }

  void operator()(const PowerTiming& timing) const {
    const auto& [name, from, to] = timing.interval;
    const nlohmann::json events{from.signal, from.on ? 1 : 0, from.place, to.signal, to.on ? 1 : 0, to.place};
    insert(db, "timings", row_of(timing).with("run", run).with("events", events.dump()));
  }

  void operator()(const Revision& revision) const { insert(db, "run_revisions", row_of(revision).with("run", run)); }

  void operator()(const Endured& endured) const { update(db, "runs", run, row_of(endured)); }

  void operator()(const EarlyLook& look) const {
    insert(db, "early_looks", row_of(look).with("run", run));
    for (const auto& value : look.values) {
      insert(db, "early_values", row_of(value).with("run", run).with("look", look.number));
    }
  }

  void operator()(const Traffic& t) const {
    db.execute("INSERT INTO traffic VALUES (?, ?)", run, Blob{pack_text(t.lines)});
  }

  void operator()(std::span<const Entry> entries) const {
    std::vector<RowValues> measurements;
    bool has_failed = false;
    const auto gather = [&](const Measurement& measurement) {
      measurements.push_back(std::move(row_of(measurement).with("run", run)));
      has_failed = has_failed || measurement.verdict == Judgement::fail;
    };
    for (const auto& entry : entries) {
      std::visit(Overloaded{gather, *this}, entry);
    }
    insert_all(db, "measurements", measurements);
    if (has_failed) {
      db.execute("UPDATE runs SET verdict = 'FAIL' WHERE number = ?", run);
    }
  }
};

}  // namespace

Message describe(const std::string& file, const SQLite::Exception& error) {
  switch (error.getErrorCode()) {
    case SQLITE_BUSY:
      return coded("database_locked", "{}: another program has it locked. Close that program, or end its transaction.",
                   file);
    case SQLITE_FULL:
    case SQLITE_IOERR:
      return coded("disk_full", "{}: the disk is full or failing ({}). Make room on it.", file, error.what());
    default:
      return coded("database_failed", "{}: {}.", file, error.what());
  }
}

RunNumber Store::begin(const RunHeader& header, std::span<const Source> sources) {
  auto& db = *connection_;
  std::int64_t run{};
  db.transaction([&] {
    run = insert(db, "runs", row_of(header));
    set_error(db, run, coded("unfinished", "The run is still going, or the station stopped without finishing it."));
    for (const auto& source : sources) {
      db.execute("INSERT OR IGNORE INTO texts (text) VALUES (?)", source.text);
      db.execute("INSERT INTO sources SELECT ?, ?, ?, number FROM texts WHERE text = ?", run, source.kind, source.name,
                 source.text);
    }
  });
  return RunNumber{run};
}

void Store::close_interrupted(const std::string& fixture) {
  connection_->transaction([&] {
    std::vector<std::int64_t> runs;
    connection_->each_row(
        "SELECT number FROM runs WHERE finished_at IS NULL AND fixture = ?",
        [&](Row& row) { runs.push_back(row.integer()); }, fixture);
    for (const auto run : runs) {
      set_error(*connection_, run, coded("station_died", "The station died in this run."));
      connection_->execute("UPDATE runs SET finished_at = ? WHERE number = ?", utc_now(), run);
      seal_run(*connection_, run);
    }
  });
}

void Store::append(RunNumber run, std::span<const Entry> entries, Seconds elapsed) {
  auto& db = *connection_;
  const auto number = static_cast<std::int64_t>(run);
  db.transaction([&] {
    Inserter{db, number}(entries);
    db.execute("UPDATE runs SET station_seconds = ? WHERE number = ?", elapsed, number);
  });
}

void Store::finish(RunNumber run, std::span<const Entry> entries, const RunRecord& record) {
  auto& db = *connection_;
  const auto number = static_cast<std::int64_t>(run);
  db.transaction([&] {
    Inserter{db, number}(entries);
    update(db, "runs", number, row_of(record.outcome).with("finished_at", record.finished_at));
    seal_run(db, number);
  });
  // The file may have been overwritten where it stands, or its write-ahead log deleted.
  try {
    if (matches_its_seal(Store{path_, Open::to_read}.connection(), record.header.id)) {
      return;
    }
  } catch (const InputError& error) {
    throw StationFault{error.message()};
  }
  throw StationFault{coded(
      "database_overwritten",
      "{}: the run cannot be read back from this database. It was overwritten while it was open. Restart the station.",
      path_.string())};
}

}  // namespace panelqc
