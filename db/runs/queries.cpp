#include <limits>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "db/runs/rulings.hpp"
#include "db/sqlite/packing.hpp"
#include "db/sqlite/rows.hpp"
#include "db/sqlite/store.hpp"

namespace panelqc {
namespace {

// What `read_run` reads from the view `run_facts r`, and then the run's number.
const std::string& run_columns() {
  // A run with no method is too old to have told limits from other rows.
  static const auto columns = fmt::format(
      "{}, {}, {}, finished_at, "
      "(SELECT count(*) FROM notes WHERE run = number AND kind = iif(method = '', 'not_measured', 'not_judged')), "
      "number",
      columns_of<RunHeader>("r"), columns_of<Outcome>("r"), columns_of<Endured>("r"));
  return columns;
}

RunRecord read_run(Row& row) {
  RunRecord run;
  run.header = read_record<RunHeader>(row);
  run.outcome = read_record<Outcome>(row);
  run.endured = read_record<Endured>(row);
  run.finished_at = row.text();
  run.not_judged = row.count();
  return run;
}

// `selection` is what follows SELECT, up to the column that names the run.
template <class Visit>
void each_of_run(Store::Connection& db, const std::string& selection, std::int64_t run, const Visit& visit) {
  db.each_row(fmt::format("SELECT {} WHERE run = ? ORDER BY t.rowid", selection), visit, run);
}

// A timing from before database format 6 has only its name, which is then one of the usual ones.
Interval interval_of(std::string name, const std::string& events_json) {
  const auto events = nlohmann::json::parse(events_json, nullptr, false);
  if (!events.is_array()) {
    return usual_intervals()[Node::of_text(name, {"the database"}).index_in(names_of(usual_intervals()))].in(
        usual_power_order());
  }
  const auto event = [&](std::size_t at) {
    return PowerEvent{events.at(at), events.at(at + 1) == 1, events.at(at + 2)};
  };
  return {std::move(name), event(0), event(3)};
}

void read_results(Store::Connection& db, std::int64_t run, RunRecord& record) {
  record.measurements = read_records<Measurement>(db, "measurements", "run", run);
  record.instruments = read_records<InstrumentUsed>(db, "instruments", "run", run);
  record.revisions = read_records<Revision>(db, "run_revisions", "run", run);
  record.notes = read_records<Note>(db, "note_facts", "run", run);
  // Before database format 6 this reason had no code, and a report goes by it.
  for (auto& note : record.notes) {
    if (note.kind != NoteKind::condition && note.message.code.empty() && note.message.text == run_ended_early().text) {
      note.message = run_ended_early();
    }
  }
  each_of_run(db, columns_of<PowerTiming>("t") + ", events FROM timings t", run, [&](Row& row) {
    auto timing = read_record<PowerTiming>(row);
    timing.interval = interval_of(timing.interval.name, row.text());
    record.add(std::move(timing));
  });
  each_of_run(db, "name, length(bytes) FROM attachments t JOIN contents USING (sha256)", run, [&](Row& row) {
    record.attachments.push_back({.name = row.text(), .size = static_cast<std::size_t>(row.integer())});
  });
  record.looks = read_records<EarlyLook>(db, "early_looks", "run", run);
  for (auto& look : record.looks) {
    db.each_row(
        fmt::format("SELECT {} FROM early_values t WHERE run = ? AND look = ? ORDER BY rowid",
                    columns_of<EarlyValue>("t")),
        [&](Row& row) { look.values.push_back(read_record<EarlyValue>(row)); }, run, look.number);
  }
}

constexpr const char* condition_columns = "vdd, vled, duty, lit_seconds, room_light, coalesce(further_rails, '{}')";

std::optional<Conditions> read_conditions(Row& r) {
  const auto vdd = r.maybe_real();
  Conditions conditions{{{signals::vdd, {vdd.value_or(0)}}, {signals::vled, {r.real()}}}, {r.real()}, r.seconds()};
  if (const auto room_light = r.maybe_real()) {
    conditions.room_light = Luminance{*room_light};
  }
  const auto further = nlohmann::json::parse(r.text());
  for (const auto& rail : further.items()) {
    conditions.rails[rail.key()] = {rail.value().get<double>()};
  }
  return vdd ? std::optional{conditions} : std::nullopt;
}

void read_raw_data(Store::Connection& db, std::int64_t run, RunRecord& record) {
  each_of_run(db, fmt::format("{}, {} FROM readings t", columns_of<Reading>("t"), condition_columns), run,
              [&](Row& row) {
                auto& reading = record.readings.emplace_back(read_record<Reading>(row));
                reading.conditions = read_conditions(row);
              });
  each_of_run(db, columns_of<Trace>("t") + ", number FROM traces t", run, [&](Row& row) {
    auto& trace = record.traces.emplace_back(read_record<Trace>(row));
    trace.marks = read_records<Mark>(db, "marks", "trace", row.integer());
  });
  record.attachments.clear();
  each_of_run(db, "name, bytes FROM attachments t JOIN contents USING (sha256)", run,
              [&](Row& row) { record.attachments.push_back({.name = row.text(), .bytes = row.text()}); });
  each_of_run(db, "kind, name, texts.text FROM sources t JOIN texts ON texts.number = t.text", run, [&](Row& row) {
    record.sources.push_back({.kind = row.named<FileKind>(), .name = row.text(), .text = row.text()});
  });
}

}  // namespace

RunNumber Store::find(const std::string& id) const {
  std::vector<RunNumber> matches;
  connection_->each_row(
      "SELECT number FROM runs WHERE id >= ?1 AND id < ?1 || '~' LIMIT 2",
      [&](Row& row) { matches.push_back(RunNumber{row.integer()}); }, lower(id));
  if (matches.size() != 1 || id.empty()) {
    throw InputError{coded("run_id_unclear", "{} has an id that starts with {}. `panelqc runs` lists them.",
                           matches.empty() ? "no run" : "more than one run", quote(id))};
  }
  return matches.front();
}

RunRecord Store::load(RunNumber run, bool with_raw_data) const {
  auto& db = *connection_;
  const auto number = static_cast<std::int64_t>(run);
  RunRecord record;
  // Reading while the run's row is still selected keeps one snapshot, even of a run in progress.
  const auto read = [&](Row& row) {
    record = read_run(row);
    read_results(db, number, record);
    record.rulings = rulings_where(db, "run_id", record.header.id);
    if (with_raw_data) {
      read_raw_data(db, number, record);
    }
  };
  db.each_row(fmt::format("SELECT {} FROM run_facts r WHERE number = ?", run_columns()), read, number);
  if (!record.header.continues.empty()) {
    const auto interrupted = load(find(record.header.continues), with_raw_data);
    record.earlier = interrupted.history();
    record.earlier_logs = interrupted.logs();
  }
  return record;
}

std::string Store::traffic(RunNumber run) const {
  std::string lines;
  connection_->each_row(
      "SELECT lines FROM traffic WHERE run = ? ORDER BY rowid", [&](Row& row) { lines += unpack_text(row.text()); },
      static_cast<std::int64_t>(run));
  return lines;
}

std::string Store::continuation_of(const std::string& id) const {
  std::string found;
  connection_->each_row(
      "SELECT id FROM runs WHERE continues = ?", [&](Row& row) { found = row.text(); }, id);
  return found;
}

std::string Store::latest_start() const {
  std::string found;
  connection_->each_row(
      "SELECT started_at FROM runs r WHERE NOT EXISTS (SELECT 1 FROM rulings WHERE run_id = r.id AND kind = 'void') "
      "ORDER BY started_at DESC LIMIT 1",
      [&](Row& row) { found = row.text(); });
  return found;
}

// A panel that has lain in its slot for 10,000 runs of the others is no news.
std::optional<RunRecord> Store::last_run_on(const std::string& bench, bool simulated, int slot) const {
  std::optional<RunRecord> found;
  connection_->each_row(
      fmt::format("SELECT {} FROM run_facts r WHERE number > (SELECT max(number) - 10000 FROM runs) AND bench = ?1 AND "
                  "simulated >= ?2 AND "
                  "known_slot = ?3 "
                  "ORDER BY number DESC LIMIT 1",
                  run_columns()),
      [&](Row& row) { found = read_run(row); }, bench, simulated, slot);
  return found;
}

// An absent filter has no test, which would keep SQLite from using an index. Where a serial is given, the unary plus
// keeps it from choosing another.
std::string condition_for(const RunFilter& f) {
  const auto* const weak = f.serial.empty() ? "" : "+";
  std::string sql = "?12 IN (-1, r.simulated)";
  if (f.slot > 0) {
    sql += " AND (SELECT known_slot FROM run_facts f WHERE f.number = r.number) = ?11";
  }
  for (const auto& [value, test] : std::initializer_list<std::pair<std::string_view, std::string>>{
           {f.serial, "r.serial COLLATE NOCASE IN (?1, ?2)"},
           {f.panel, "r.panel COLLATE NOCASE = ?3"},
           {f.lot, fmt::format("{}r.lot COLLATE NOCASE = ?4", weak)},
           {f.verdict, "r.verdict = ?5"},
           {f.bench, "r.bench COLLATE NOCASE = ?10"},
           {f.sequence, "r.sequence COLLATE NOCASE = ?6"},
           {f.supplier, fmt::format("{}r.lot COLLATE NOCASE IN (SELECT name FROM lots WHERE supplier = ?7)", weak)},
           {f.from, fmt::format("{}r.started_at >= ?8", weak)},
           {f.to, fmt::format("{}r.started_at < ?9 || '~'", weak)}}) {
    if (!value.empty()) {
      sql += " AND " + test;
    }
  }
  return sql;
}

void Store::each_run(const RunFilter& filter, const std::function<void(RunNumber, const RunRecord&)>& visit) const {
  const auto read = [&](Row& row) {
    auto record = read_run(row);
    record.rulings = rulings_where(*connection_, "run_id", record.header.id);
    visit(RunNumber{row.integer()}, record);
  };
  connection_->each_match(fmt::format("SELECT {} FROM run_facts r WHERE {{}} ORDER BY number", run_columns()), filter,
                          read);
}

std::vector<RunRecord> Store::search(const RunFilter& filter, const Page& page) const {
  const auto before =
      page.before.empty() ? std::numeric_limits<std::int64_t>::max() : static_cast<std::int64_t>(find(page.before));
  std::vector<RunRecord> runs;
  const auto read = [&](Row& row) {
    auto& run = runs.emplace_back(read_run(row));
    run.rulings = rulings_where(*connection_, "run_id", run.header.id);
  };
  connection_->each_match(
      fmt::format("SELECT {} FROM run_facts r WHERE {{}} AND number < ?13 ORDER BY number DESC LIMIT ?14",
                  run_columns()),
      filter, read, before, page.size);
  return runs;
}

}  // namespace panelqc
