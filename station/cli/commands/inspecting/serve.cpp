#include <algorithm>

#include <fmt/format.h>

#include "reports/json/json.hpp"
#include "station/app/inspection.hpp"
#include "station/app/reporting.hpp"
#include "station/cli/commands/inspecting/serving.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"
#include "station/delivery/delivery.hpp"
#include "station/line/slot.hpp"
#include "station/safety/log.hpp"
#include "station/safety/signals.hpp"
#include "station/settings/library.hpp"
#include "station/site/site.hpp"
#include "station/web/api/api.hpp"
#include "station/web/server/server.hpp"

namespace panelqc {
namespace {

class ServeCommand final : public Command {
public:
  void declare(Flags& flags) override {
    declare_bench(flags, asked_.bench);
    flags.add("--listen", &asked_.listen, "Any address but loopback needs a token in the settings",
              {.from_settings = true, .shows_default = true});
    flags.add("--sim-speed", &asked_.speed, "How much faster than life a simulated bench runs, or 0 for at once",
              {.shows_default = true, .sign = FlagRules::Sign::not_negative});
    declare_port(flags, asked_.port);
    flags.database();
    flags.reports();
  }

  Exit run(const Context& context) override {
    const StopOnSignal signals;
    return serve(asked_, context, signals.token());
  }

private:
  Serving asked_;
};

}  // namespace

Exit serve(const Serving& asked, const Context& context, const std::stop_token& stop) {
  const auto& settings = context.settings;
  const auto destinations = destinations_of(settings);
  const Library library{settings.library, settings.suppliers};
  const auto bench = open_bench(asked.bench);
  require_writable(context.reports);
  const auto site = open_site(bench, &library.panels().front(), {.asks_person = true, .speed = asked.speed}, stop);
  WebServer server{asked.listen, asked.port, settings};
  Store store{context.db, Store::Open::or_create};
  close_interrupted_runs(*site, bench, store);
  LibraryInUse in_use{library};
  Line line{settings, in_use, bench, context.db};
  for (const auto& slot : bench.each_slot()) {
    line.slots.emplace_back(
        Slot::Config{slot, library.panels().front(), *site, context.db, context.reports, settings.branding});
  }
  for (const auto& destination : destinations) {
    line.deliveries.emplace_back(destination, context.db);
  }
  const auto routes = all_routes(line);
  if (context.json) {
    print(flat_json({{"url", server.url()}}) + "\n");
  }
  print_error(fmt::format("The console is at {} until Ctrl-C.\n", server.url()));
  // A run must not wait for a slow client to let go.
  const std::stop_callback power_off{stop, [&] { std::ranges::for_each(line.slots, &Slot::close); }};
  server.serve(routes, line.sessions, stop);
  return Exit::pass;
}

CommandKind serve_command() { return {"serve", "Serve the operator's console", std::make_shared<ServeCommand>()}; }

}  // namespace panelqc
