#include "core/base/catalogue.hpp"
#include "core/base/embedded.hpp"
#include "core/base/version.hpp"
#include "reports/json/json_parts.hpp"
#include "station/web/api/api.hpp"

namespace panelqc {
namespace {

Response describe_station(const Line& line, const Request& request) {
  const auto library = line.library.get();
  const auto panels = array_of(library->panels(), [](const PanelSpec& panel) {
    return Json{{"name", panel.name}, {"label_example", panel.label.example(0)}};
  });
  const auto& account = request.caller.account;
  return {dump(
      {{"version", version()},
       {"company", line.settings.branding.company},
       {"bench", line.bench.name},
       {"simulated", line.bench.simulated},
       {"in_process", line.bench.in_process()},
       {"has_printer", line.bench.find(Role::printer) != nullptr},
       {"may_operate", request.caller.rights == Rights::operate},
       {"may_stop", request.caller.rights >= Rights::stop},
       {"has_accounts", request.caller.has_accounts},
       {"account", account ? Json{{"name", account->name}, {"role", name_of(account->role)}} : Json()},
       {"suppliers", line.settings.suppliers.names()},
       {"parts", array_of(library->plans(),
                          [](const InspectionPlan& plan) {
                            return Json{{"part", plan.part}, {"supplier", plan.supplier}, {"panel", plan.panel.name}};
                          })},
       {"time_zone", or_null(time_zone())},
       {"has_tokens", line.settings.tokens.any()},
       {"slots", line.slots.size()},
       {"panels", panels},
       {"sequences", library->sequence_names()}})};
}

}  // namespace

std::vector<Route> page_routes(const Line& line) {
  auto routes = file_routes();
  routes.insert(routes.begin(),
                {Route::Method::get, "/api/station", Rights::view, std::bind_front(describe_station, std::cref(line))});
  return routes;
}

std::vector<Route> file_routes() {
  using enum Route::Method;
  constexpr std::string_view folder = "station/web/page/";
  std::vector<Route> routes;
  auto languages = MessageCatalogue::languages();
  languages.emplace_back("en");
  for (const auto language : languages) {
    routes.push_back({get, fmt::format("/messages/{}.json", language), Rights::none, [language](const Request&) {
                        return Response{dump(MessageCatalogue::for_languages(language).entries(), -1)};
                      }});
    routes.push_back({get, fmt::format("/terms/{}.json", language), Rights::none, [language](const Request&) {
                        return Response{dump(MessageCatalogue::for_languages(language).terms(), -1)};
                      }});
  }
  for (const auto& file : embedded_files()) {
    const bool is_library = file.path.starts_with("node_modules/");
    if (is_library || file.path.starts_with(folder)) {
      const std::string name{is_library ? split(file.path, '/').back() : file.path.substr(folder.size())};
      routes.push_back({get, name == "index.html" ? "/" : "/" + name, Rights::none, [&file](const Request&) {
                          return Response{std::string{file.text}, media_type(file.path)};
                        }});
    }
  }
  return routes;
}

}  // namespace panelqc
