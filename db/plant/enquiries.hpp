#pragma once

#include <stop_token>

#include "db/lots/ledger.hpp"
#include "metrology/statistics/plant_view.hpp"

// What is read from the plant's database. None of it writes there.
namespace panelqc {

struct PlantReply {
  PlantAnswer answer{};
  std::vector<Note> notes;  // What the other stations hold against the panel, or why the plant could not be asked.
};

// Asks whether another station has failed or scrapped that panel. A failure that was voided or conceded there does not
// count. It throws nothing, and gives up after a few seconds.
[[nodiscard]] PlantReply ask_plant(const std::string& url, const Store& store, const PanelId& panel);

// These two throw StationFault.
[[nodiscard]] PlantView view_of_plant(const std::string& url, const std::stop_token& stop);
// The oldest comes first.
[[nodiscard]] std::vector<EventAtPlant> history_at_plant(const std::string& url, const std::string& serial,
                                                         const std::stop_token& stop);

}  // namespace panelqc
