#include "station/web/api/api.hpp"

#include <array>

#include "reports/json/json_parts.hpp"

namespace panelqc {

std::vector<Route> all_routes(Line& line) {
  std::vector<Route> routes;
  for (const auto& group :
       {page_routes(line), account_routes(line), monitoring_routes(line), slot_routes(line), lot_routes(line),
        run_routes(line), bench_routes(line), warm_up_routes(line), specification_routes(line), draft_routes(line)}) {
    routes.insert(routes.end(), group.begin(), group.end());
  }
  auto& index = routes.emplace_back(Route{Route::Method::get, "/api", Rights::view});
  const auto listed = dump(array_of(routes, [](const Route& route) {
    constexpr std::array rights{"none", "view", "stop", "operate"};
    return Json{{"method", route.method == Route::Method::get ? "GET" : "POST"},
                {"pattern", route.pattern},
                {"needs", rights.at(static_cast<std::size_t>(route.needs))}};
  }));
  index.handle = [listed](const Request&) { return Response{listed}; };
  return routes;
}

}  // namespace panelqc
