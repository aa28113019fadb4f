#include "reports/json/json.hpp"
#include "reports/json/quality_json.hpp"
#include "station/app/lots.hpp"
#include "station/app/reporting.hpp"
#include "station/web/api.hpp"

namespace panelqc {
namespace {

std::vector<std::string> texts_in(const Node* node) {
  std::vector<std::string> texts;
  if (node != nullptr) {
    for (const auto& item : node->is_scalar() ? std::vector{*node} : node->children) {
      texts.push_back(node->is_map() ? item.key + "=" + item.text() : item.text());
    }
  }
  return texts;
}

Response list_lots(const Line& line, const Request& request) {
  const auto* limit = request.takes({"limit"}).find("limit");
  std::vector<std::string> documents;
  for (const auto& summary : recent_lots(line.store(), limit != nullptr ? limit->integer(1, 10'000) : 100)) {
    documents.push_back(lot_summary_json(summary));
  }
  return {json_array(documents)};
}

Response post_lot(const Line& line, const Request& request) {
  const auto f = request.takes({"lot", "supplier", "panel", "size", "purchase_order", "sequences", "aql", "classes",
                                "level", "full", "severity", "reason", "by", "resubmitted", "packing_list",
                                "packing_list_name", "encoding", "sheet", "column"});
  const auto flag = [&](std::string_view key) { return f.find(key) != nullptr && f.get(key).boolean(); };
  LotRequest wanted{.name = f.text_or("lot", ""),
                    .supplier = f.text_or("supplier", ""),
                    .size = f.text_or("size", ""),
                    .purchase_order = f.text_or("purchase_order", ""),
                    .aqls = texts_in(f.find("aql")),
                    .classes = texts_in(f.find("classes")),
                    .level = f.text_or("level", ""),
                    .full = flag("full"),
                    .severity = f.text_or("severity", ""),
                    .reason = f.text_or("reason", ""),
                    .by = f.text_or("by", ""),
                    .simulated = line.bench.simulated,
                    .resubmitted = flag("resubmitted")};
  const auto& panel = line.library.panel(f.get("panel").text());
  for (const auto& name : texts_in(f.find("sequences"))) {
    static_cast<void>(make_plan(wanted.sequences.emplace_back(line.library.sequence(name)), panel, line.bench, {}));
  }
  if (wanted.sequences.empty()) {
    wanted.sequences.push_back(line.library.sequence("incoming"));
  }
  if (f.find("packing_list") != nullptr) {
    wanted.packing_list = uploaded_table(f, "packing_list");
  }
  auto store = line.store();
  return {lot_json(open_lot(store, wanted, panel))};
}

Response post_list(const Line& line, const Request& request) {
  const auto f = request.takes(
      {"lot", "size", "by", "reason", "packing_list", "packing_list_name", "encoding", "sheet", "column"});
  const LotRequest wanted{.name = f.get("lot").text(),
                          .size = f.text_or("size", ""),
                          .reason = f.text_or("reason", ""),
                          .by = f.text_or("by", ""),
                          .packing_list = uploaded_table(f, "packing_list")};
  auto store = line.store();
  return {lot_json(correct_packing_list(store, wanted))};
}

Response show_lot(const Line& line, const Request& request) {
  const auto store = line.store();
  return {lot_json(lot_status(store, lot_named(store, request.takes({"name"}).get("name").text())))};
}

Response report_lot(const Line& line, const Request& request) {
  const auto name = request.takes({"name"}).get("name").text();
  const auto file = "lot-" + file_stem(name) + request.path.front();
  return {render(lot_report(line.store(), name), file, line.settings.branding), media_type(file), file};
}

Response post_ruling(const Line& line, const Request& request) {
  const auto f = request.takes({"kind", "run", "lot", "by", "reason"});
  auto store = line.store();
  return {rulings_json(make_ruling(store, {named<RulingKind>(f.get("kind").text(), "kind"), f.text_or("run", ""),
                                           f.text_or("lot", ""), f.text_or("by", ""), f.text_or("reason", "")}))};
}

}  // namespace

std::vector<Route> lot_routes(const Line& line) {
  using enum Route::Method;
  const auto with_line = [&](auto handle) { return std::bind_front(handle, std::cref(line)); };
  return {{get, "/api/lots", Rights::view, with_line(list_lots)},
          {post, "/api/lots", Rights::operate, with_line(post_lot)},
          {get, "/api/lot", Rights::view, with_line(show_lot)},
          {post, "/api/lot/packing-list", Rights::operate, with_line(post_list)},
          {get, R"(/api/lot/report(\.html|\.pdf))", Rights::view, with_line(report_lot)},
          {post, "/api/rulings", Rights::operate, with_line(post_ruling)}};
}

}  // namespace panelqc
