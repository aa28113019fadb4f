#pragma once

#include <stop_token>

#include "db/sqlite/store.hpp"

namespace panelqc {

// Throws InputError.
void check_plant_url(const std::string& url);

struct Synced {
  long runs{};
  long last_event{};
};

// Copies to PostgreSQL what it lacks, batch by batch. Each batch is one transaction together with the mark of how far
// the station has come, so an interruption neither loses nor doubles anything. Throws StationFault.
Synced sync_to_plant(const Store& store, const std::string& url, const std::stop_token& stop);

}  // namespace panelqc
