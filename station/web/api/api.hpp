#pragma once

#include <deque>
#include <mutex>

#include "station/delivery/delivery.hpp"
#include "station/line/slot.hpp"
#include "station/web/server/route.hpp"
#include "station/web/server/sessions.hpp"

namespace panelqc {

// What the routes work on. It must outlive them. docs/reference/api.md describes each.
struct Line {
  const Settings& settings;
  LibraryInUse& library;
  const Bench& bench;
  std::filesystem::path database;
  Sessions sessions{settings, database};
  std::deque<Slot> slots;
  std::deque<DeliveryThread> deliveries;

  std::mutex starting;  // Held from the look at the other slots to the start, so that a serial starts in only one.

  // A connection belongs to one thread, so each request has its own.
  [[nodiscard]] Store store() const { return {database, Store::Open::existing}; }
  // The library's folder as it is now, with any edits since the station last read it.
  [[nodiscard]] Library library_on_disk() const { return Library{settings.library, settings.suppliers}; }
};

// The routes include `GET /api`, which lists them.
[[nodiscard]] std::vector<Route> all_routes(Line& line);

[[nodiscard]] std::vector<Route> account_routes(Line& line);
[[nodiscard]] std::vector<Route> page_routes(const Line& line);
[[nodiscard]] std::vector<Route> monitoring_routes(const Line& line);
[[nodiscard]] std::vector<Route> slot_routes(Line& line);
[[nodiscard]] std::vector<Route> lot_routes(const Line& line);
[[nodiscard]] std::vector<Route> run_routes(const Line& line);
[[nodiscard]] std::vector<Route> bench_routes(const Line& line);
[[nodiscard]] std::vector<Route> warm_up_routes(const Line& line);
[[nodiscard]] std::vector<Route> specification_routes(const Line& line);
[[nodiscard]] std::vector<Route> draft_routes(const Line& line);

// The console of the plant has only these, and none of them writes. The settings must outlive them.
[[nodiscard]] std::vector<Route> plant_routes(const Settings& settings);

// These two serve both consoles.
[[nodiscard]] std::vector<Route> file_routes();
[[nodiscard]] Response sign_in_by_token(const Settings& settings, const std::string& token);

}  // namespace panelqc
