#include "db/plant/sync.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <set>

#include <fmt/format.h>

#include "core/base/clock.hpp"
#include "core/base/embedded.hpp"
#include "core/base/encoding.hpp"
#include "core/record/disposition.hpp"
#include "core/record/lot.hpp"
#include "db/plant/postgres.hpp"
#include "db/sqlite/rows.hpp"

namespace panelqc {
namespace {

constexpr std::int64_t batch_size = 2000;

// The rows that one kind of event adds to one of the plant's tables.
struct Transfer {
  std::string table;
  std::string kind;
  std::string joins;  // From the event `e` to the station's rows, which are `t`.
  Names columns;
  std::vector<std::string> sources;  // The SQL for each column.

  Transfer& with(std::string_view column, std::string source) {
    columns.push_back(column);
    sources.push_back(std::move(source));
    return *this;
  }

  template <class Record>
  Transfer& with_fields() {
    for (const auto& field : fields_of<Record>()) {
      if (field.at_plant) {
        const auto source = source_of(field, "t");
        with(field.column, field.null == NullIfEmpty::at_plant ? fmt::format("nullif({}, '')", source) : source);
      }
    }
    return *this;
  }
};

Transfer of_run(const std::string& table) {
  return Transfer{table, "run", fmt::format("CROSS JOIN {} t ON t.run = e.subject", table)}.with("run", "e.token");
}

Transfer of_subject(const std::string& table, const std::string& kind) {
  return {table, kind, fmt::format("CROSS JOIN {} t ON t.number = e.subject", table)};
}

std::vector<Transfer> all_transfers() {
  const std::string station = "(SELECT id FROM station)";
  const auto lot_token = [](std::string_view alias) {
    return fmt::format("(SELECT token FROM events WHERE kind = 'lot' AND subject = {}.lot)", alias);
  };
  return {
      Transfer{"events", "%"}.with("token", "e.token"),
      Transfer{"runs", "run", "CROSS JOIN run_facts t ON t.number = e.subject CROSS JOIN seals ON run_id = t.id"}
          .with("station", station)
          .with("finished_at", "finished_at")
          .with("seal", "hash")
          .with_fields<RunHeader>()
          .with_fields<Outcome>()
          .with_fields<Endured>(),
      of_run("measurements").with_fields<Measurement>(),
      of_run("readings").with_fields<Reading>(),
      of_run("notes").with_fields<Note>(),
      of_run("run_revisions").with_fields<Revision>(),
      of_run("attachments").with("name", "name").with("sha256", "sha256"),
      Transfer{"golden_runs", "golden", "CROSS JOIN runs t ON t.number = e.subject"}.with("run", "id"),
      of_subject("lots", "lot").with("token", "e.token").with("station", station).with_fields<Lot>(),
      Transfer{"lot_plans", "lot", "CROSS JOIN lot_plans t ON lot = e.subject"}
          .with("lot", "e.token")
          .with_fields<ClassPlan>(),
      of_subject("lot_decisions", "standing")
          .with("lot", lot_token("t"))
          .with("class", "class")
          .with("number", "t.number")
          .with("standing", "standing")
          .with("decided_at", "decided_at"),
      of_subject("dispositions", "disposition")
          .with("lot", lot_token("t"))
          .with("number", "t.number")
          .with("state", "state")
          .with("reverses", "reverses")
          .with_fields<Disposition>(),
      Transfer{
          "disposition_panels", "disposition",
          "CROSS JOIN dispositions d ON d.number = e.subject CROSS JOIN disposition_panels t ON disposition = d.number"}
          .with("lot", lot_token("d"))
          .with("disposition", "d.number")
          .with_fields<Movement>(),
      of_subject("lot_remarks", "remarks")
          .with("lot", lot_token("t"))
          .with("alerts", "alerts")
          .with("text", "text")
          .with("message", "message"),
      of_subject("rulings", "ruling").with_fields<Ruling>()};
}

// PostgreSQL takes only UTF-8 and no NUL, and an instrument's reply may be anything.
void append_text(std::string_view text, std::string& rows) {
  if (std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~' && c != '\\'; })) {
    rows += text;
    return;
  }
  for (const char c : is_utf8(text) ? std::string{text} : decode_text(text)) {
    const auto special = std::string_view{"\\\t\n\r"}.find(c);
    rows += special != std::string_view::npos ? std::string{'\\', "\\tnr"[special]} : std::string(1, c == 0 ? ' ' : c);
  }
}

void append_row(Row& row, std::string& rows) {
  while (row.has_more()) {
    const auto value = row.next();
    if (const int type = value.getType(); type == SQLite::FLOAT) {
      std::array<char, 32> digits{};
      rows.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value.getDouble()).ptr);
    } else if (type == SQLite::Null) {
      rows += "\\N";
    } else {
      const char* const text = value.getText();
      append_text({text, static_cast<std::size_t>(value.getBytes())}, rows);
    }
    rows += row.has_more() ? '\t' : '\n';
  }
}

void migrate_plant(Postgres& plant) {
  const auto scripts = embedded_texts_in("db/plant/");
  plant.execute("BEGIN; SELECT pg_advisory_xact_lock(hashtext('panelqc'))");
  if (plant.query("SELECT to_regclass('panelqc_formats')").front().empty()) {
    plant.execute("CREATE TABLE panelqc_formats (format integer PRIMARY KEY)");
  }
  const auto found = plant.query("SELECT format FROM panelqc_formats").size();
  if (found > scripts.size()) {
    throw StationFault{coded("plant_too_new",
                             "the plant's database has format {}, from a newer panelqc. This one writes {}.", found,
                             scripts.size())};
  }
  for (auto format = found; format < scripts.size(); ++format) {
    plant.execute(fmt::format("{}; INSERT INTO panelqc_formats VALUES ({})", scripts[format], format + 1));
  }
  plant.execute("COMMIT");
}

class Copier {
public:
  Copier(Store::Connection& db, const std::string& url, const std::stop_token& stop) : db_{&db}, plant_{url, stop} {
    migrate_plant(plant_);
    db.each_row("SELECT id FROM station", [this](Row& row) { station_ = row.text(); });
    plant_.query("INSERT INTO cursors VALUES ($1, 0, '', now()) ON CONFLICT (station) DO UPDATE SET contact_at = now()",
                 {station_});
  }

  // Returns whether there was one.
  bool copy_batch(Synced& so_far) {
    plant_.execute("BEGIN");
    const auto after = so_far.last_event = position();
    std::vector<std::string> tokens;
    db_->each_row(
        "SELECT token, number FROM events WHERE number > ? ORDER BY number LIMIT ?",
        [&](Row& row) {
          tokens.push_back(row.text());
          so_far.last_event = row.integer();
        },
        after, batch_size);
    if (!tokens.empty()) {
      const auto known = plant_.query("SELECT token FROM events WHERE token = ANY (string_to_array($1, ' '))",
                                      {fmt::format("{}", fmt::join(tokens, " "))});
      for (const auto& transfer : transfers_) {
        const long rows = copy(transfer, after, so_far.last_event, {known.begin(), known.end()});
        so_far.runs += transfer.table == "runs" ? rows : 0;
      }
      send_contents(after, so_far.last_event);
      follow_sizes(after, so_far.last_event);
      plant_.query("UPDATE cursors SET event = $2, token = $3 WHERE station = $1",
                   {station_, std::to_string(so_far.last_event), tokens.back()});
    }
    plant_.execute("COMMIT");
    return !tokens.empty();
  }

private:
  // A station that was restored from a backup has other events under the numbers that the plant has seen. It then goes
  // through them all again, and the tokens tell which are new.
  std::int64_t position() {
    const auto mark =
        plant_.query("SELECT event || ' ' || token FROM cursors WHERE station = $1 FOR UPDATE", {station_}).at(0);
    std::int64_t event = 0;
    db_->each_row(
        "SELECT number FROM events WHERE number = cast(?1 AS INTEGER) AND number || ' ' || token = ?1",
        [&](Row& row) { event = row.integer(); }, mark);
    return event;
  }

  // Only those that no station has sent yet.
  void send_contents(std::int64_t after, std::int64_t last) {
    const auto send = [&](const std::string& hash) {
      db_->each_row(
          "SELECT hex(bytes) FROM contents WHERE sha256 = ?",
          [&](Row& row) {
            plant_.query("INSERT INTO contents VALUES ($1, decode($2, 'hex')) ON CONFLICT DO NOTHING",
                         {hash, row.text()});
          },
          hash);
    };
    db_->each_row(
        "SELECT DISTINCT sha256 FROM events e CROSS JOIN attachments ON run = e.subject "
        "WHERE e.number > ? AND e.number <= ? AND e.kind = 'run' ORDER BY sha256",
        [&](Row& row) {
          const auto hash = row.text();
          if (plant_.query("SELECT 1 FROM contents WHERE sha256 = $1", {hash}).empty()) {
            send(hash);
          }
        },
        after, last);
  }

  // A corrected packing list may have changed a lot's size, and with it the plans.
  void follow_sizes(std::int64_t after, std::int64_t last) {
    db_->each_row(
        "SELECT o.token, size, class, sample_size, accept, reject FROM events e CROSS JOIN lots l ON l.number = "
        "e.subject "
        "CROSS JOIN events o ON o.kind = 'lot' AND o.subject = l.number CROSS JOIN lot_plans p ON p.lot = l.number "
        "WHERE e.number > ? AND e.number <= ? AND e.kind = 'size'",
        [&](Row& r) {
          plant_.query(
              "WITH resized AS (UPDATE lots SET size = $2 WHERE token = $1) "
              "UPDATE lot_plans SET sample_size = $4, accept = $5, reject = $6 WHERE lot = $1 AND class = $3",
              {r.text(), r.text(), r.text(), r.text(), r.text(), r.text()});
        },
        after, last);
  }

  long copy(const Transfer& transfer, std::int64_t after, std::int64_t last, const std::set<std::string>& known) {
    constexpr std::size_t piece = 64 * 1024UL;
    std::string rows;
    long count = 0;
    const auto add = [&](Row& row) {
      if (const auto token = row.next(); known.empty() || !known.contains(token.getString())) {
        if (++count == 1) {
          plant_.begin_copy(fmt::format("{} ({})", transfer.table, fmt::join(transfer.columns, ", ")));
        }
        append_row(row, rows);
      }
      if (rows.size() > piece) {
        plant_.copy(rows);
        rows.clear();
      }
    };
    db_->each_row(fmt::format("SELECT e.token, {} FROM events e {} WHERE e.number > ? AND e.number <= ? AND e.kind "
                              "LIKE ? ORDER BY e.number",
                              fmt::join(transfer.sources, ", "), transfer.joins),
                  add, after, last, transfer.kind);
    if (count > 0) {
      plant_.copy(rows);
      plant_.end_copy();
    }
    return count;
  }

  Store::Connection* db_;
  Postgres plant_;
  std::string station_;
  std::vector<Transfer> transfers_{all_transfers()};
};

}  // namespace

Synced sync_to_plant(const Store& store, const std::string& url, const std::stop_token& stop) {
  Synced synced;
  for (Copier copier{store.connection(), url, stop}; copier.copy_batch(synced);) {
    throw_if_stopped(stop);
  }
  return synced;
}

}  // namespace panelqc
