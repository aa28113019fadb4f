#include <algorithm>

#include "core/base/encoding.hpp"
#include "formats/datasheet/draft.hpp"
#include "formats/datasheet/draft_file.hpp"
#include "formats/datasheet/pages/pdf_file.hpp"
#include "reports/documents/documents.hpp"
#include "sequences/steps/catalogue.hpp"
#include "station/quality/new_panel.hpp"
#include "station/web/api/api.hpp"
#include "station/web/api/reported.hpp"

namespace panelqc {
namespace {

Json citation_json(const Citation& from, const Json& more) {
  Json json{{"page", from.page}, {"row", from.row}, {"height", from.height}, {"by_ocr", from.by_ocr}};
  json.update(more);
  return json;
}

// Each page that a value came from, as a data URL.
Json pictures_of_pages(const TableFile& file, std::span<const DraftEntry> entries, const std::stop_token& stop) {
  auto pictures = Json::object();
  if (!PdfFile::is_pdf(file.bytes)) {
    return pictures;
  }
  const PdfFile pdf{file.bytes, file.name, stop};
  for (const auto& entry : entries) {
    if (const auto page = std::to_string(entry.from.page); entry.from.page > 0 && !pictures.contains(page)) {
      pictures[page] = "data:image/jpeg;base64," + to_base64(pdf.page_as_jpeg(entry.from.page));
    }
  }
  return pictures;
}

Response read_datasheet(const Request& request) {
  const auto f = request.takes({"file", "file_name", "model"});
  const auto file = uploaded_table(f, "file");
  const auto draft =
      draft_panel(read_sheet(file.bytes, file.name, request.closing), step_keys(), f.text_or("model", ""));
  const auto entries = entries_of(draft);
  const auto entry_json = [](const DraftEntry& entry) {
    return citation_json(entry.from, {{"path", entry.path}, {"value", entry.value}});
  };
  const auto missing_json = [](const MissingValue& missing) {
    return Json{{"path", missing.path},
                {"question", Json::parse(message_json(missing.question))},
                {"example", missing.example}};
  };
  const auto left_out_json = [](const LeftOutRow& row) {
    return citation_json(row.from, {{"why", Json::parse(message_json(row.why))}});
  };
  return {dump({{"name", draft.name},
                {"entries", array_of(entries, entry_json)},
                {"missing", array_of(missing_from(entries), missing_json)},
                {"left_out", array_of(draft.left_out, left_out_json)},
                {"pages", pictures_of_pages(file, entries, request.closing)}})};
}

NewPanel panel_in(const Fields& fields) {
  constexpr std::size_t most_entries = 500;
  NewPanel panel{required_line(fields.text_or("name", ""), "name")};
  if (fields.get("entries").items().size() > most_entries) {
    throw InputError{coded("too_many_entries", "a draft can have {} values at most.", most_entries)};
  }
  for (const auto& item : fields.get("entries").items()) {
    const Fields f{item, "an entry", {"path", "value", "page", "row", "by_ocr", "confirmed"}};
    panel.entries.push_back(
        {f.get("path").text(),
         f.get("value").text(),
         {.page = whole_number(f, "page").value_or(0), .row = f.text_or("row", ""), .by_ocr = f.flag("by_ocr")},
         f.flag("confirmed")});
  }
  return panel;
}

Response rehearse_datasheet(const Line& line, const Request& request) {
  const auto [yaml, run] = rehearse_draft(panel_in(request.takes({"name", "entries", "language"})), request.closing);
  return reported({{"verdict", name_of(run.outcome.verdict)}, {"yaml", yaml}}, run_document(run, step_keys()), request,
                  line.settings);
}

Response approve_datasheet(const Line& line, const Request& request) {
  const auto f = request.takes_signed({"name", "entries", "reason", "document"});
  auto store = line.store();
  const auto revision = add_to_library(store, line.settings, panel_in(f),
                                       {f.text_or("reason", ""), f.text_or("document", "")}, request.credentials());
  line.library.replace(line.library_on_disk());
  return {dump(fields_json(revision))};
}

}  // namespace

std::vector<Route> draft_routes(const Line& line) {
  using enum Route::Method;
  return {{post, "/api/draft", Rights::operate, read_datasheet},
          {post, "/api/draft/rehearsal", Rights::operate, std::bind_front(rehearse_datasheet, std::cref(line))},
          {post, "/api/draft/approval", Rights::operate, std::bind_front(approve_datasheet, std::cref(line))}};
}

}  // namespace panelqc
