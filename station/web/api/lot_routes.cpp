#include "db/lots/overview.hpp"
#include "reports/json/json.hpp"
#include "reports/json/lot_json.hpp"
#include "station/app/decisions.hpp"
#include "station/app/lots.hpp"
#include "station/app/reporting.hpp"
#include "station/app/warm_up_models.hpp"
#include "station/around/box_printing.hpp"
#include "station/site/planning.hpp"
#include "station/web/api/api.hpp"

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

// An early pass that a suspension has put in doubt needs its full test even where it was in no lot.
Response show_overview(const Line& line, const Request& /*request*/) {
  const auto store = line.store();
  auto overview = overview_of(store, line.bench.simulated);
  for (const auto& run : all_suspects(store, line.bench.simulated)) {
    if (!find_lot(store, run.lot)) {
      overview.to_test_again.push_back({run.serial, "", Standing::suspect});
    }
  }
  return {overview_json(overview)};
}

Response post_lot(const Line& line, const Request& request) {
  Names keys{"lot",
             "part",
             "supplier",
             "panel",
             "size",
             "sequences",
             "aql",
             "classes",
             "level",
             "full",
             "severity",
             "reason",
             "resubmitted",
             "early_pass",
             "allow",
             "packing_list",
             "packing_list_name",
             "encoding",
             "sheet",
             "column"};
  std::ranges::transform(lot_details(), std::back_inserter(keys), &Field::column);
  const auto f = request.takes_signed(keys);
  LotRequest wanted{.name = f.text_or("lot", ""),
                    .supplier = f.find("supplier") != nullptr ? line.settings.suppliers.require(f.get("supplier")) : "",
                    .size = f.text_or("size", ""),
                    .aqls = texts_in(f.find("aql")),
                    .classes = texts_in(f.find("classes")),
                    .level = f.text_or("level", ""),
                    .full = f.flag("full"),
                    .severity = f.text_or("severity", ""),
                    .reason = f.text_or("reason", ""),
                    .simulated = line.bench.simulated,
                    .resubmitted = f.flag("resubmitted"),
                    .early_pass = f.flag("early_pass"),
                    .bases = texts_in(f.find("allow"))};
  for (const auto& detail : lot_details()) {
    wanted.details.emplace(detail.column, f.text_or(detail.column, ""));
  }
  auto store = line.store();
  const auto library = line.library.get();
  if (f.find("packing_list") != nullptr || f.find("packing_list_name") != nullptr) {
    wanted.packing_list = uploaded_table(f, "packing_list");
  }
  for (const auto& name : texts_in(f.find("sequences"))) {
    wanted.sequences.push_back(library->sequence(name));
  }
  const auto require_bench_can_run = [&](const std::vector<Source>& sequences, const PanelSpec& panel) {
    std::ranges::for_each(
        sequences, [&](const Source& sequence) { static_cast<void>(plan_for(sequence, panel, line.bench, {})); });
  };
  if (const auto* part = f.find("part")) {
    const auto& plan = library->plan(part->text(), wanted.supplier);
    require_bench_can_run(plan.sequences, plan.panel);
    return {lot_json(open_lot(store, wanted, plan, request.credentials()))};
  }
  const auto& panel = library->panel(f.get("panel").text());
  require_bench_can_run(wanted.sequences, panel);
  if (wanted.sequences.empty()) {
    wanted.sequences.push_back(library->sequence("incoming"));
  }
  return {lot_json(open_lot(store, wanted, panel, request.credentials()))};
}

Response post_list(const Line& line, const Request& request) {
  const auto f = request.takes_signed(
      {"lot", "size", "reason", "packing_list", "packing_list_name", "encoding", "sheet", "column", "version"});
  auto store = line.store();
  const LotRequest wanted{.name = f.get("lot").text(),
                          .size = f.text_or("size", ""),
                          .reason = f.text_or("reason", ""),
                          .packing_list = uploaded_table(f, "packing_list"),
                          .version = f.text_or("version", "")};
  return {lot_json(correct_packing_list(store, wanted, request.credentials()))};
}

Response show_lot(const Line& line, const Request& request) {
  const auto store = line.store();
  return {lot_json(lot_status(store, lot_named(store, request.takes({"name"}).get("name").text())))};
}

Response report_lot(const Line& line, const Request& request) {
  const auto name = request.takes({"name", "language"}).get("name").text();
  const auto file = "lot-" + file_stem(name) + request.path.front();
  const auto branding = branding_for(request, line.settings);
  return {file.ends_with(".xlsx") ? lot_workbook(line.store(), name, branding)
                                  : render(lot_report(line.store(), name), file, branding),
          media_type(file), file};
}

Response print_label(const Line& line, const Request& request) {
  const auto f = request.takes({"name", "number", "language"});
  const auto file = "label-" + file_stem(f.get("name").text()) + request.path.front();
  return {render(box_label(line.store(), f.get("name").text(), f.text_or("number", "")), file,
                 branding_for(request, line.settings)),
          media_type(file), file};
}

Response post_label(const Line& line, const Request& request) {
  const auto f = request.takes({"name", "number"});
  print_box_label(line.store(), f.get("name").text(), f.text_or("number", ""), line.bench);
  return {"{}"};
}

Response post_disposition(const Line& line, const Request& request) {
  const auto f = request.takes_signed({"lot", "kind", "quantity", "reason", "serials", "number", "version"});
  auto store = line.store();
  return {lot_json(dispose_of(
      store,
      {f.get("lot").text(), named<DispositionKind>(f.get("kind").text(), "kind"), f.text_or("quantity", ""),
       f.text_or("reason", ""), texts_in(f.find("serials")), f.text_or("number", ""), f.text_or("version", "")},
      request.credentials()))};
}

Response post_entry(const Line& line, const Request& request) {
  const auto f = request.takes_signed({"lot", "kind", "text", "due", "version"});
  auto store = line.store();
  return {lot_json(
      make_entry(store, f.get("lot").text(),
                 {named<LotEntryKind>(f.get("kind").text(), "kind"), f.text_or("text", ""), f.text_or("due", "")},
                 request.credentials(), f.text_or("version", "")))};
}

Response post_ruling(const Line& line, const Request& request) {
  const auto f = request.takes_signed({"kind", "run", "lot", "reason", "version"});
  auto store = line.store();
  return {rulings_json(make_ruling(store,
                                   {named<RulingKind>(f.get("kind").text(), "kind"), f.text_or("run", ""),
                                    f.text_or("lot", ""), "", f.text_or("reason", "")},
                                   request.credentials(), f.text_or("version", "")))};
}

}  // namespace

std::vector<Route> lot_routes(const Line& line) {
  using enum Route::Method;
  const auto with_line = [&](auto handle) { return std::bind_front(handle, std::cref(line)); };
  return {{get, "/api/lots", Rights::view, with_line(list_lots)},
          {get, "/api/overview", Rights::view, with_line(show_overview)},
          {post, "/api/lots", Rights::operate, with_line(post_lot)},
          {get, "/api/lot", Rights::view, with_line(show_lot)},
          {post, "/api/lot/packing-list", Rights::operate, with_line(post_list)},
          {get, R"(/api/lot/report(\.html|\.pdf|\.xlsx))", Rights::view, with_line(report_lot)},
          {get, R"(/api/lot/label(\.html|\.pdf))", Rights::view, with_line(print_label)},
          {post, "/api/lot/label/print", Rights::operate, with_line(post_label)},
          {post, "/api/lot/dispositions", Rights::operate, with_line(post_disposition)},
          {post, "/api/lot/entries", Rights::operate, with_line(post_entry)},
          {post, "/api/rulings", Rights::operate, with_line(post_ruling)}};
}

}  // namespace panelqc
