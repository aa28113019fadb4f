#include "core/base/clock.hpp"
#include "core/base/encoding.hpp"
#include "core/base/version.hpp"
#include "core/scan/scan.hpp"
#include "db/plant/enquiries.hpp"
#include "reports/documents/specification_documents.hpp"
#include "reports/json/specification_json.hpp"
#include "station/web/api/api.hpp"
#include "station/web/api/reported.hpp"

namespace panelqc {
namespace {

Response describe_plant(const Settings& settings, const Request& /*request*/) {
  return {dump({{"version", version()},
                {"company", settings.branding.company},
                {"is_plant", true},
                {"time_zone", or_null(time_zone())},
                {"has_tokens", settings.tokens.any()}})};
}

// With no token, it signs the browser out.
Response sign_in_at_plant(const Settings& settings, const Request& request) {
  const auto token = request.takes({"token"}).text_or("token", "");
  return token.empty() ? Response{.body = "{}", .token = ""} : sign_in_by_token(settings, token);
}

Response show_plant(const Settings& settings, const Request& request) {
  static_cast<void>(request.takes({"language"}));
  const auto plant = view_of_plant(settings.plant, request.closing);
  return reported(json_of(plant), plant_document(plant), request, settings);
}

Response show_serial_at_plant(const Settings& settings, const Request& request) {
  const auto serial =
      required_line(serial_to_search(request.takes({"serial", "language"}).get("serial").text()), "serial");
  const auto events = history_at_plant(settings.plant, serial, request.closing);
  return reported(json_of(serial, events), plant_history_document(serial, events), request, settings);
}

}  // namespace

std::vector<Route> plant_routes(const Settings& settings) {
  using enum Route::Method;
  const auto with_settings = [&](auto handle) { return std::bind_front(handle, std::cref(settings)); };
  auto routes = file_routes();
  routes.insert(routes.end(), {{get, "/api/station", Rights::view, with_settings(describe_plant)},
                               {post, "/api/sign-in", Rights::none, with_settings(sign_in_at_plant)},
                               {get, "/api/plant", Rights::view, with_settings(show_plant)},
                               {get, "/api/plant/panel", Rights::view, with_settings(show_serial_at_plant)}});
  return routes;
}

}  // namespace panelqc
