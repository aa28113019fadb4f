#include "core/scan/scan.hpp"
#include "db/plant/enquiries.hpp"
#include "db/plant/sync.hpp"
#include "reports/documents/specification_documents.hpp"
#include "reports/json/json.hpp"
#include "reports/json/specification_json.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"
#include "station/cli/common/output.hpp"
#include "station/safety/log.hpp"
#include "station/safety/signals.hpp"
#include "station/web/api/api.hpp"
#include "station/web/server/server.hpp"

namespace panelqc {
namespace {

void declare_plant(Flags& flags, std::string& url) {
  flags.add("--plant", &url, "The plant's postgresql:// URL, in place of the one in the settings");
}

Settings with_plant(Settings settings, const std::string& url) {
  if (!url.empty()) {
    check_plant_url(url);
    settings.plant = url;
  }
  if (settings.plant.empty()) {
    throw InputError{coded("no_plant", "name the plant's database with --plant, or in the settings.")};
  }
  return settings;
}

class PlantShowCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("SERIAL", &serial_, "Show this serial's history at all stations instead");
    declare_plant(flags, url_);
    flags.output("Also write it to an .html or .pdf file");
    flags.language();
  }

  Exit run(const Context& context) override {
    const StopOnSignal signals;
    const auto url = with_plant(context.settings, url_).plant;
    if (serial_.empty()) {
      const auto plant = view_of_plant(url, signals.token());
      return publish(plant_document(plant), dump(json_of(plant)), context);
    }
    const auto serial = serial_to_search(serial_);
    const auto events = history_at_plant(url, serial, signals.token());
    return publish(plant_history_document(serial, events), dump(json_of(serial, events)), context);
  }

private:
  std::string serial_;
  std::string url_;
};

class PlantServeCommand final : public Command {
public:
  void declare(Flags& flags) override {
    declare_plant(flags, url_);
    flags.add("--listen", &listen_, "Any address but loopback needs a token in the settings",
              {.from_settings = true, .shows_default = true});
    declare_port(flags, port_);
  }

  Exit run(const Context& context) override {
    const StopOnSignal signals;
    const auto settings = with_plant(context.settings, url_);
    WebServer server{listen_, port_, settings};
    Sessions sessions{settings, {}};
    if (context.json) {
      print(flat_json({{"url", server.url()}}) + "\n");
    }
    print_error(fmt::format("The plant's console is at {} until Ctrl-C.\n", server.url()));
    server.serve(plant_routes(settings), sessions, signals.token());
    return Exit::pass;
  }

private:
  std::string url_;
  std::string listen_{"127.0.0.1"};
  int port_{8081};
};

}  // namespace

CommandKind plant_command() { return {"plant", "Look at all stations through the plant's database"}; }

CommandKind plant_show_command() {
  return {"plant show", "Show the stations, the lots with alerts and the suppliers",
          std::make_shared<PlantShowCommand>()};
}

CommandKind plant_serve_command() {
  return {"plant serve", "Serve the same as a console that only reads", std::make_shared<PlantServeCommand>()};
}

}  // namespace panelqc
