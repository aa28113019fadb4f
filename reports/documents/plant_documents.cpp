#include <fmt/format.h>

#include "core/base/version.hpp"
#include "reports/documents/specification_documents.hpp"
#include "reports/wording/wording.hpp"

namespace panelqc {
namespace {

// Its column is one of terms, so that the mark is translated.
Table::Cell marked(const std::string& name, bool simulated) { return {name, simulated ? "SIMULATED" : ""}; }

std::string minute_text(const std::string& moment) {
  return moment.empty() ? "–" : local_time_text(moment).substr(0, 16);
}

Section stations_section(const PlantView& plant) {
  using enum Table::Style;
  Table table{{{"Bench", term},
               {"Station"},
               {"Last contact"},
               {"Last run"},
               {"Runs", number},
               {"Yield (%)", value},
               {"Station error rate", value}}};
  for (const auto& station : plant.stations) {
    const auto errors = Yield{station.runs, station.errors}.percent();
    table.rows.push_back({{marked(station.bench, station.simulated), station.id, minute_text(station.last_contact),
                           minute_text(station.last_run), fmt::to_string(station.runs),
                           fixed(station.first_results.percent(), 1), errors ? fixed(errors, 1) + " %" : "–"}});
  }
  return {.heading = "Stations",
          .table = table,
          .hint = coded("of_latest_runs",
                        "The figures are of each station's latest {} runs, and the yield is of first results.",
                        StationAtPlant::latest_runs)};
}

Section alerts_section(const PlantView& plant) {
  using enum Table::Style;
  Table table{{{"Lot", term}, {"Bench"}, {"Supplier"}, {"Model"}, {"Decision", term}, {"Alert", term}}};
  for (const auto& lot : plant.lots) {
    table.rows.push_back(
        {{marked(lot.name, lot.simulated), lot.station, lot.supplier, lot.panel, lot.decision, lot.alerts}});
  }
  return {.heading = "Lots with alerts", .table = table};
}

Section plant_suppliers_section(const PlantView& plant) {
  using enum Table::Style;
  Table table{{{"Supplier", term},
               {"Lots accepted", number},
               {"Lots rejected", number},
               {"Lots not decided", number},
               {"Acceptance (%)", value},
               {"Panels received", number}}};
  for (const auto& [name, simulated, accepted, rejected, open, received] : plant.suppliers) {
    table.rows.push_back(
        {{marked(name, simulated), fmt::to_string(accepted), fmt::to_string(rejected), fmt::to_string(open),
          fixed(Yield{accepted + rejected, accepted}.percent(), 1), fmt::to_string(received)}});
  }
  return {.heading = "Suppliers, over twelve months", .table = table};
}

}  // namespace

Document plant_document(const PlantView& plant) {
  Document document{.title = "The plant",
                    .summary = coded("lots_with_alerts", "Lots with alerts: {}.", plant.lots.size()),
                    .footer = fmt::format("panelqc {}", version())};
  document.add(stations_section(plant));
  document.add(alerts_section(plant));
  document.add(plant_suppliers_section(plant));
  return document;
}

Document plant_history_document(const std::string& serial, std::span<const EventAtPlant> events) {
  using enum Table::Style;
  Document document{.title = "History",
                    .subject = verbatim(serial),
                    .summary = events.empty() ? "No station has tested this serial." : "",
                    .footer = fmt::format("panelqc {}", version())};
  Table table{{{"When"}, {"Bench"}, {"Model"}, {"Sequence"}, {"Lot"}, {"Who"}, {"Result", term}, {"Details"}}};
  for (const auto& event : events) {
    table.rows.push_back({{minute_text(event.at),
                           event.station,
                           event.panel,
                           event.sequence,
                           event.lot,
                           event.by,
                           {joined({event.is_trial ? "TRIAL" : "", event.what}), event.simulated ? "SIMULATED" : ""},
                           event.detail}});
  }
  document.add({.heading = "History", .table = table});
  return document;
}

}  // namespace panelqc
