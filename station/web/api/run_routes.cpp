#include "core/base/encoding.hpp"
#include "core/scan/scan.hpp"
#include "db/lots/panel_search.hpp"
#include "db/lots/quality.hpp"
#include "db/lots/scorecard.hpp"
#include "formats/gauge/gauge_file.hpp"
#include "reports/json/json.hpp"
#include "reports/json/json_parts.hpp"
#include "reports/json/lot_json.hpp"
#include "reports/json/quality_json.hpp"
#include "station/app/reporting.hpp"
#include "station/web/api/api.hpp"
#include "station/web/api/query.hpp"

namespace panelqc {
namespace {

// Until it is finished a run reads as ABORTED, so that a crash needs no repair. Only its slot knows better.
Json with_progress(const std::string& document, const RunRecord& run, const Line& line) {
  auto json = Json::parse(document);
  json["running"] = run.finished_at.empty() && std::ranges::any_of(line.slots, [&](const Slot& slot) {
                      const auto state = slot.state();
                      return state.phase == Phase::running && state.run_id == run.header.id;
                    });
  return json;
}

Response search_runs(const Line& line, const Request& request) {
  const Query query{request, {"limit", "before"}};
  const auto* limit = query.fields.find("limit");
  const auto runs = line.store().search(
      query.filter, {limit != nullptr ? limit->integer(1, 1000) : 50, query.fields.text_or("before", "")});
  return {
      dump(array_of(runs, [&](const RunRecord& run) { return with_progress(run_summary_json(run), run, line); }), -1)};
}

Response show_run(const Line& line, const Request& request) {
  const auto store = line.store();
  const auto& extension = request.path.back();
  const auto run = store.load(store.find(request.path.front()), !extension.empty());
  if (extension.empty()) {
    return {dump(with_progress(run_json(run), run, line))};
  }
  return {render(run_document(run, step_keys()), extension, branding_for(request, line.settings)),
          media_type(extension), file_stem(run.header) + extension};
}

// As plain bytes, so that a browser runs nothing that is in it.
Response send_attachment(const Line& line, const Request& request) {
  const auto store = line.store();
  auto attachments = store.load(store.find(request.path.front())).attachments;
  const auto number =
      Node::of_text(request.path.back(), {"attachment"}).integer(1, static_cast<int>(attachments.size()));
  auto& attachment = attachments[number - 1];
  return {std::move(attachment.bytes), "application/octet-stream", file_name_for(attachment)};
}

Response export_matches(const Line& line, const Request& request) {
  const Query query{request, {"format"}};
  const auto format = named<ExportFormat>(query.fields.text_or("format", "csv"), "format");
  const auto file = "runs" + std::string{export_extensions().at(static_cast<std::size_t>(format))};
  return {
      .type = media_type(file), .file_name = file, .stream = [&line, format, filter = query.filter](const Sink& sink) {
        const auto store = line.store();
        export_runs(
            format,
            [&](const RunVisitor& visit) {
              store.each_run(filter, [&](RunNumber number, const RunRecord&) { visit(store.load(number, false)); });
            },
            sink);
      }};
}

Response show_statistics(const Line& line, const Request& request) {
  const Query query{request, {"key", "language"}};
  const auto key = query.fields.text_or("key", "");
  const auto& words = branding_for(request, line.settings).words();
  return {quality_json(quality_of(line.store(), query.filter, key), !key.empty(), &words)};
}

Response show_scorecard(const Line& line, const Request& request) {
  const Query query{request, {"language"}};
  const auto card =
      scorecard_of(line.store(), query.filter, std::bind_front(&Suppliers::listed_as, &line.settings.suppliers));
  const auto branding = branding_for(request, line.settings);
  if (const auto file = "scorecard" + request.path.front(); !request.path.front().empty()) {
    return {render(scorecard_document(card, step_keys()), file, branding), media_type(file), file};
  }
  return {scorecard_json(card, [&](const SupplierScore& score) {
    return translated({.sections = {{.charts = charts_of(score, step_keys())}}}, branding.words())
        .sections.front()
        .charts;
  })};
}

Response find_serials(const Line& line, const Request& request) {
  const auto [serials, has_more] = serials_containing(
      line.store(), required_line(serial_to_search(request.takes({"containing"}).get("containing").text()), "serial"));
  return {dump({{"serials", serials}, {"more", has_more}})};
}

Response show_panel(const Line& line, const Request& request) {
  const auto serial = required_line(serial_to_search(request.takes({"serial"}).get("serial").text()), "serial");
  return {panel_history_json(panel_history(line.store(), serial))};
}

Response gauge_from_runs(const Line& line, const Request& request) {
  const Query query{request, {"key"}};
  const auto store = line.store();
  return {gauge_json(study_gauge(trials_of(store, query.filter, query.fields.get("key").text())),
                     means_simulated(store, query.filter))};
}

Response gauge_from_file(const Request& request) {
  const auto fields = request.takes({"file", "file_name", "encoding", "sheet", "column", "decimal"});
  const auto [trials, guesses] = read_trials(uploaded_table(fields, "file"));
  return {gauge_json(study_gauge(trials), false, guesses)};
}

}  // namespace

std::vector<Route> run_routes(const Line& line) {
  using enum Route::Method;
  const auto viewing = [&](const char* pattern, auto handle) {
    return Route{get, pattern, Rights::view, std::bind_front(handle, std::cref(line))};
  };
  return {viewing("/api/runs", search_runs),
          viewing(R"(/api/runs/([0-9a-fA-F-]{1,36})(?:/report(\.html|\.pdf))?)", show_run),
          viewing("/api/runs/([0-9a-fA-F-]{1,36})/attachments/([0-9]{1,6})", send_attachment),
          viewing(R"(/api/scorecard(\.html|\.pdf)?)", show_scorecard),
          viewing("/api/serials", find_serials),
          viewing("/api/panel", show_panel),
          viewing("/api/export", export_matches),
          viewing("/api/stats", show_statistics),
          viewing("/api/gauge", gauge_from_runs),
          {post, "/api/gauge", Rights::view, gauge_from_file}};
}

}  // namespace panelqc
