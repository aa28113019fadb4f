#include "core/base/catalogue.hpp"
#include "core/base/embedded.hpp"
#include "core/base/version.hpp"
#include "reports/json/json_parts.hpp"
#include "station/web/api.hpp"

namespace panelqc {
namespace {

Response describe_station(const Line& line, const Request& request) {
  const auto panels = array_of(line.library.panels(), [](const PanelSpec& panel) {
    return Json{{"name", panel.name}, {"label_example", panel.label.example(0)}};
  });
  return {dump({{"version", version()},
                {"company", line.settings.branding.company},
                {"bench", line.bench.name},
                {"simulated", line.bench.simulated},
                {"in_process", line.bench.in_process()},
                {"may_operate", request.rights == Rights::operate},
                {"has_tokens", line.settings.tokens.any()},
                {"slots", line.slots.size()},
                {"panels", panels},
                {"sequences", line.library.sequence_names()}})};
}

// With no token, it signs out.
Response sign_in(const Line& line, const Request& request) {
  const auto token = request.takes({"token"}).text_or("token", "");
  if (!token.empty() && (!line.settings.tokens.any() || rights_of(token, line.settings.tokens) == Rights::none)) {
    throw Refusal{coded("wrong_token", "that is not a token of this station.")};
  }
  return {.body = "{}", .token = token};
}

}  // namespace

std::vector<Route> page_routes(const Line& line) {
  using enum Route::Method;
  constexpr std::string_view folder = "station/web/page/";
  std::vector<Route> routes{{get, "/api/station", Rights::view, std::bind_front(describe_station, std::cref(line))},
                            {post, "/api/sign-in", Rights::none, std::bind_front(sign_in, std::cref(line))}};
  for (const auto language : MessageCatalogue::languages()) {
    routes.push_back({get, fmt::format("/messages/{}.json", language), Rights::none, [language](const Request&) {
                        return Response{dump(MessageCatalogue::for_languages(language).entries(), -1)};
                      }});
  }
  for (const auto& file : embedded_files()) {
    if (file.path.starts_with(folder)) {
      const std::string name{file.path.substr(folder.size())};
      routes.push_back({get, name == "index.html" ? "/" : "/" + name, Rights::none, [&file](const Request&) {
                          return Response{std::string{file.text}, media_type(file.path)};
                        }});
    }
  }
  return routes;
}

}  // namespace panelqc
