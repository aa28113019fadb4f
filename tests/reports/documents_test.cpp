#include "reports/documents/documents.hpp"

#include "reports/exports/exports.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {

std::string exported(ExportFormat format, const RunRecord& run) {
  std::string bytes;
  export_runs(
      format, [&](const RunVisitor& visit) { visit(run); }, [&](std::string_view part) { bytes += part; });
  return bytes;
}

TEST_CASE("a report has its verdict, failures first, and every chart, and loads nothing") {
  Rig rig;
  rig.options.true_values = {{"pled", 2.9}};
  rig.parameters["warm_up"] = Node::of_text("5 min", {});
  rig.run();
  const auto html = to_html(run_document(rig.record, step_keys()));
  for (const auto* part : {"class=\"verdict FAIL\"", "SIMULATED", "The warm-up was 5 min",
                           "White luminance at 13 points", "CIE 1931", "Response, white to black",
                           "Response, black to white", "<figcaption>Warm-up", "Viewing angle, left", "DP832A"}) {
    CHECK_MESSAGE(contains(html, part), part);
  }
  CHECK(html.find("data-key=\"pled\"") < html.find("data-key=\"lit\""));
  for (const auto* part : {"src=", "href=", "url(", "<script", "nan", "inf,"}) {
    CHECK_MESSAGE(!contains(replace_all(html, "uminan", ""), part), part);
  }
}

TEST_CASE("a user's text stays text in a page, a file name and a spreadsheet") {
  const std::string text = "=<script>\"../a,b";
  RunRecord run{.header = {"id", text, text, text, text, text, text, text, text, utc_now()},
                .outcome = {Verdict::error, text}};
  run.add(Measurement{.key = "k", .label = text, .value = -1.5, .verdict = Judgement::info, .detail = text});
  run.add(Note{NoteKind::condition, text, text});
  run.add(InstrumentUsed{text, text, text, text, text, text});
  run.add(Trace{TraceKind::curve, text, text, text, {1, 2}, {1, 2}, {{.y = 1, .label = text}}});
  CHECK_FALSE(contains(to_html(run_document(run, step_keys())), "<script"));
  CHECK(file_stem(run.header) == "__script_____a_b-id");
  CHECK_MENTIONS(exported(ExportFormat::csv, run), ",\"'=<script>\"\"../a,b\",");
  CHECK_MENTIONS(exported(ExportFormat::csv, run), ",k,-1.5,");
}

}  // namespace panelqc::test
