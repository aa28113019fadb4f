#include "core/base/encoding.hpp"
#include "db/specification/revisions.hpp"
#include "metrology/warm_up/model_review.hpp"
#include "reports/documents/specification_documents.hpp"
#include "reports/json/specification_json.hpp"
#include "station/app/lots.hpp"
#include "station/quality/approvals.hpp"
#include "station/quality/lot_effort.hpp"
#include "station/quality/lot_tables.hpp"
#include "station/specification/correlating.hpp"
#include "station/specification/what_if.hpp"
#include "station/web/api/api.hpp"
#include "station/web/api/query.hpp"
#include "station/web/api/reported.hpp"

namespace panelqc {
namespace {

Response list_revisions(const Line& line, const Request& /*request*/) {
  const auto store = line.store();
  return {dump(json_of(standings_in(store, line.library_on_disk()), approval_rule(store)))};
}

Response review_revision(const Line& line, const Request& request) {
  const auto library = line.library_on_disk();
  const auto name = request.takes({"name", "language"}).get("name").text();
  const auto review = review_of(line.store(), controlled_file(library, name), library);
  if (const auto file = "revision-" + file_stem(review.name) + request.path.front(); !request.path.front().empty()) {
    return {render(review_document(review), file, branding_for(request, line.settings)), media_type(file), file};
  }
  return reported(json_of(review), review_document(review), request, line.settings);
}

Response approve_revision(const Line& line, const Request& request) {
  const auto f = request.takes_signed({"name", "digest", "reason", "document", "version"});
  auto library = line.library_on_disk();
  auto store = line.store();
  const auto revision = approve_file(
      store, controlled_file(library, f.get("name").text()),
      {f.text_or("reason", ""), f.text_or("document", ""), f.get("digest").text(), whole_number(f, "version")},
      request.credentials());
  line.library.replace(std::move(library));
  return {dump(fields_json(revision))};
}

Response post_approval_rule(const Line& line, const Request& request) {
  const auto f = request.takes_signed({"required", "reason"});
  auto store = line.store();
  set_approval_rule(store, f.get("required").boolean(), f.text_or("reason", ""), request.credentials());
  return {dump(fields_json(approval_rule(store)))};
}

// An uploaded file can extend a shipped panel or one of the library's, and can name no other file.
PanelSpec panel_to_try(const Line& line, const Fields& fields) {
  const auto library = line.library_on_disk();
  if (fields.find("file_name") == nullptr && fields.find("file") == nullptr) {
    return library.panel(fields.get("panel").text());
  }
  const auto upload = uploaded_table(fields, "file");
  std::vector<Source> known;
  for (const auto& panel : library.panels()) {
    known.insert(known.end(), panel.sources.begin(), panel.sources.end());
  }
  return load_panel({.kind = FileKind::panel,
                     .name = (line.settings.library / (file_stem(upload.name) + " (uploaded)")).string(),
                     .text = decode_text(upload.bytes),
                     .bundle = std::make_shared<const std::vector<Source>>(std::move(known))});
}

Response post_rejudge(const Line& line, const Request& request) {
  const Query query{request, {"file", "file_name", "language"}};
  const auto found = what_if(line.store(), panel_to_try(line, query.fields), query.filter);
  return reported(json_of(found), what_if_document(found), request, line.settings);
}

Names table_keys() { return {"file", "file_name", "encoding", "sheet", "decimal", "columns", "language"}; }

std::vector<std::string> matches_in(const Fields& fields) {
  const auto text = fields.text_or("columns", "");
  std::vector<std::string> matches;
  for (const auto line : split(text, '\n')) {
    if (!trim(line).empty()) {
      matches.emplace_back(trim(line));
    }
  }
  return matches;
}

Response correlate_file(const Line& line, const Request& request) {
  const Query query{request, table_keys()};
  const auto store = line.store();
  const auto found =
      correlate_table(store, query.filter, uploaded_table(query.fields, "file"), matches_in(query.fields));
  auto json = json_of(found);
  json["may_keep_with"] = lots_to_keep(store, found);
  return reported(std::move(json), correlation_document(found), request, line.settings);
}

Response keep_file(const Line& line, const Request& request) {
  auto keys = table_keys();
  keys.insert(keys.end(), {"by", "password", "badge"});
  const Query query{request, keys};
  auto store = line.store();
  const auto file = uploaded_table(query.fields, "file");
  const auto found = correlate_table(store, query.filter, file, matches_in(query.fields));
  keep_table(store, file, found, request.credentials());
  return {dump({{"kept_with", lots_to_keep(store, found)}})};
}

Response correlate_own(const Line& line, const Request& request) {
  const Query query{request, {"with_bench", "with_slot", "language"}};
  const auto store = line.store();
  const auto found = correlate_benches(
      store, query.filter,
      {store, query.fields.text_or("with_bench", ""), whole_number(query.fields, "with_slot").value_or(0)});
  return reported(json_of(found), correlation_document(found), request, line.settings);
}

Response show_effort(const Line& line, const Request& request) {
  const auto f = request.takes({"part", "supplier", "size", "severity", "language"});
  const auto effort = effort_of(
      line.library.get()->plan(f.get("part").text(), f.text_or("supplier", "")), parse_lot_size(f.get("size").text()),
      named<Severity>(f.text_or("severity", "normal"), "severity"), line.bench, usual_handling);
  return reported(json_of(effort), effort_document(effort), request, line.settings);
}

}  // namespace

std::vector<Route> specification_routes(const Line& line) {
  using enum Route::Method;
  const auto with_line = [&](auto handle) { return std::bind_front(handle, std::cref(line)); };
  return {{get, "/api/revisions", Rights::view, with_line(list_revisions)},
          {get, R"(/api/revision(\.html|\.pdf)?)", Rights::view, with_line(review_revision)},
          {post, "/api/revisions", Rights::operate, with_line(approve_revision)},
          {post, "/api/revisions/rule", Rights::operate, with_line(post_approval_rule)},
          {post, "/api/rejudge", Rights::view, with_line(post_rejudge)},
          {get, "/api/correlation", Rights::view, with_line(correlate_own)},
          {post, "/api/correlation", Rights::view, with_line(correlate_file)},
          {post, "/api/lot/tables", Rights::operate, with_line(keep_file)},
          {get, "/api/plan", Rights::view, with_line(show_effort)}};
}

}  // namespace panelqc
