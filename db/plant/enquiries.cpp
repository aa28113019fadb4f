#include "db/plant/enquiries.hpp"

#include <fmt/format.h>

#include "db/plant/postgres.hpp"
#include "db/sqlite/connection.hpp"

namespace panelqc {
namespace {

constexpr Seconds patience_at_a_scan = 3s;
constexpr const char* keys_that_failed =
    "(SELECT string_agg(DISTINCT key, ', ') FROM measurements WHERE run = r.id AND verdict = 'FAIL')";

// Reads the columns of one of the plant's rows, from left to right.
class PlantRow {
public:
  explicit PlantRow(const std::vector<std::string>& cells) : next_{cells.begin()} {}

  std::string text() { return *next_++; }
  bool flag() { return text() == "t"; }
  long count() { return static_cast<long>(parse_number(text()).value_or(0)); }

private:
  std::vector<std::string>::const_iterator next_;
};

// SQL for a time in the form that a station stores.
std::string in_utc(std::string_view column) {
  return fmt::format(R"(to_char({} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'))", column);
}

// SQL for what people call a station: the bench of its latest run, or else the start of its id.
std::string name_of_station(std::string_view column) {
  return fmt::format(
      "coalesce((SELECT bench FROM runs WHERE station = {0} ORDER BY simulated, started_at DESC NULLS LAST LIMIT 1), "
      "left({0}, 8))",
      column);
}

// To compile a query would take longer than to run it.
void only_read(Postgres& plant) { plant.execute("SET default_transaction_read_only = on; SET jit = off"); }

void require_tables(Postgres& plant) {
  if (plant.query("SELECT to_regclass('lot_remarks')").front().empty()) {
    throw StationFault{
        coded("plant_not_ready", "the plant's database: no station of this release has synced with it yet.")};
  }
}

PlantReply reply_of(Postgres& plant, const std::string& station, const PanelId& panel) {
  only_read(plant);
  require_tables(plant);
  PlantReply reply{PlantAnswer::clear};
  for (const auto& cells : plant.rows(
           fmt::format(
               "SELECT bench, {}, left(id, 8), {} FROM runs r "
               "WHERE lower(serial) = lower($1) AND lower(panel) = lower($2) AND simulated = $3 AND station != $4 "
               "AND purpose IS DISTINCT FROM 'trial' "
               "AND (EXISTS (SELECT FROM rulings WHERE run_id = r.id AND kind = 'scrap') OR (verdict = 'FAIL' "
               "AND NOT EXISTS (SELECT FROM rulings WHERE run_id = r.id))) ORDER BY started_at LIMIT 3",
               in_utc("started_at"), keys_that_failed),
           {panel.serial, panel.model, panel.simulated ? "t" : "f", station})) {
    const auto what = cells[3].empty() ? Message{"scrapped"} : verbatim(cells[3]);
    reply.answer = PlantAnswer::failed;
    reply.notes.push_back({NoteKind::history, "failed elsewhere",
                           coded("failed_at_other_station", "This panel failed at the station {} on {}, in run {}: {}.",
                                 cells[0], day_of(cells[1]), cells[2], what)});
  }
  return reply;
}

std::vector<StationAtPlant> stations_at(Postgres& plant) {
  std::vector<StationAtPlant> stations;
  constexpr const char* query = R"(
      SELECT left(c.station, 8), (array_agg(r.bench ORDER BY r.started_at DESC))[1], r.simulated, {}, {}, count(r.id),
             count(*) FILTER (WHERE r.verdict = 'ERROR'), count(*) FILTER (WHERE is_first),
             count(*) FILTER (WHERE is_first AND r.verdict = 'PASS')
      FROM cursors c LEFT JOIN LATERAL (
        SELECT l.*, l.id = (SELECT id FROM counted_runs e
                            WHERE lower(e.serial) = lower(l.serial) AND e.panel = l.panel AND e.sequence = l.sequence
                              AND e.simulated = l.simulated ORDER BY e.started_at, e.arrival LIMIT 1) AS is_first
        FROM (VALUES (false), (true)) k (simulated) CROSS JOIN LATERAL (
          SELECT * FROM runs WHERE station = c.station AND simulated = k.simulated
          ORDER BY started_at DESC NULLS LAST LIMIT {}) l
        OFFSET 0) r ON true
      GROUP BY c.station, r.simulated ORDER BY r.simulated, 2, 1)";
  for (const auto& cells : plant.rows(
           fmt::format(query, in_utc("max(c.contact_at)"), in_utc("max(r.started_at)"), StationAtPlant::latest_runs))) {
    PlantRow r{cells};
    stations.push_back(
        {r.text(), r.text(), r.flag(), r.text(), r.text(), r.count(), r.count(), {r.count(), r.count()}});
  }
  return stations;
}

constexpr const char* decision_of_lot =
    "(SELECT CASE WHEN bool_or(standing = 'REJECTED') THEN 'REJECTED' WHEN bool_or(standing = 'OPEN') THEN 'OPEN' "
    "ELSE 'ACCEPTED' END FROM lot_standings s WHERE s.lot = l.token)";

std::vector<AlertedLotAtPlant> alerted_lots_at(Postgres& plant) {
  std::vector<AlertedLotAtPlant> lots;
  for (const auto& cells : plant.rows(fmt::format(
           "SELECT name, {}, supplier, panel, simulated, {}, message, text FROM lots l "
           "JOIN (SELECT DISTINCT ON (lot) * FROM lot_remarks ORDER BY lot, arrival DESC) m ON m.lot = l.token "
           "WHERE alerts > 0 ORDER BY opened_at DESC LIMIT {}",
           name_of_station("l.station"), decision_of_lot, PlantView::most_lots))) {
    PlantRow r{cells};
    auto& lot = lots.emplace_back(AlertedLotAtPlant{r.text(), r.text(), r.text(), r.text(), r.flag(), r.text()});
    lot.alerts = parse_message(r.text()).value_or(cells.back());
  }
  return lots;
}

std::vector<SupplierAtPlant> suppliers_at(Postgres& plant) {
  std::vector<SupplierAtPlant> suppliers;
  for (const auto& cells : plant.rows(fmt::format(
           "WITH decided AS MATERIALIZED (SELECT supplier, simulated, size, {} AS decision FROM lots l "
           "WHERE opened_at > now() - interval '1 year' AND NOT resubmitted "
           "AND token NOT IN (SELECT lot FROM dispositions WHERE state = 'cancelled')) "
           "SELECT supplier, simulated, count(*) FILTER (WHERE decision = 'ACCEPTED'), "
           "count(*) FILTER (WHERE decision = 'REJECTED'), count(*) FILTER (WHERE decision = 'OPEN'), sum(size) "
           "FROM decided GROUP BY simulated, supplier ORDER BY simulated, supplier",
           decision_of_lot))) {
    PlantRow r{cells};
    suppliers.push_back({r.text(), r.flag(), r.count(), r.count(), r.count(), r.count()});
  }
  return suppliers;
}

}  // namespace

PlantReply ask_plant(const std::string& url, const Store& store, const PanelId& panel) {
  std::stop_source time_is_up;
  const auto timer = stop_after(patience_at_a_scan, time_is_up);
  Message why;
  try {
    std::string station;
    store.connection().each_row("SELECT id FROM station", [&](Row& row) { station = row.text(); });
    Postgres plant{url, time_is_up.get_token()};
    return reply_of(plant, station, panel);
  } catch (const Stopped&) {
    why = coded("plant_silent", "the plant's database: no answer within {}.", to_string(patience_at_a_scan));
  } catch (const StationFault& fault) {
    why = fault.message();
  }
  const auto unknown = coded("plant_not_asked", "It is not known whether this panel has failed at another station");
  return {PlantAnswer::unanswered, {{NoteKind::deviation, "plant", within(unknown, why)}}};
}

PlantView view_of_plant(const std::string& url, const std::stop_token& stop) {
  Postgres plant{url, stop};
  only_read(plant);
  require_tables(plant);
  return {stations_at(plant), alerted_lots_at(plant), suppliers_at(plant)};
}

std::vector<EventAtPlant> history_at_plant(const std::string& url, const std::string& serial,
                                           const std::stop_token& stop) {
  Postgres plant{url, stop};
  only_read(plant);
  require_tables(plant);
  std::vector<EventAtPlant> events;
  for (const auto& cells : plant.rows(
           fmt::format(
               "WITH r AS MATERIALIZED (SELECT * FROM runs WHERE lower(serial) = lower($1)) "
               "SELECT {}, bench, verdict, panel, sequence, lot, operator, coalesce({}, error), id, simulated, "
               "purpose = 'trial' FROM r "
               "UNION ALL SELECT {}, bench, kind, panel, sequence, r.lot, decided_by, reason, id, simulated, false "
               "FROM r JOIN rulings ON run_id = r.id "
               "UNION ALL SELECT {}, {}, kind, panel, '', name, decided_by, reason, '', simulated, false "
               "FROM disposition_panels p JOIN dispositions d ON d.lot = p.lot AND d.number = p.disposition "
               "JOIN lots l ON l.token = d.lot WHERE lower(p.serial) = lower($1) ORDER BY 1",
               in_utc("started_at"), keys_that_failed, in_utc("decided_at"), in_utc("decided_at"),
               name_of_station("l.station")),
           {serial})) {
    PlantRow r{cells};
    events.push_back(
        {r.text(), r.text(), r.text(), r.text(), r.text(), r.text(), r.text(), r.text(), r.text(), r.flag(), r.flag()});
  }
  return events;
}

}  // namespace panelqc
