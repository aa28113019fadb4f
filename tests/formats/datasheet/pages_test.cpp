#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"

namespace panelqc::test {
namespace {

struct MadeUpPdf {
  void make(const std::string& kind, const std::string& pages = "1") const {
    const auto* const script = PANELQC_ROOT "/tests/formats/datasheet/made_up_sheet.py";
    const auto exited = Process{folder, {"/usr/bin/python3", script, kind, "sheet.pdf", pages}}.wait();
    REQUIRE_MESSAGE(exited.code == 0, exited.err);
  }

  Folder folder;
};

TEST_CASE_FIXTURE(MadeUpPdf, "a slanted scan gives the values of its text, each marked until a person confirms it") {
  for (const std::string kind : {"text", "scan"}) {
    make(kind);
    const auto draft = panelqc(folder, {"draft", "sheet.pdf"}).out;
    const std::string source = kind == "scan" ? "  # page 1, by OCR: " : "  # page 1: ";
    for (const auto* value :
         {"pixels: [480, 272]", "contrast: {min: 400, typ: 500}", "response_total: {typ: 20 ms, max: 35 ms}",
          "vdd: {min: 3 V, typ: 3.3 V, max: 3.6 V}", "vled: {typ: 19.2 V, max: 21 V}"}) {
      CHECK_MENTIONS(draft, value + source);
    }
    folder.write("panel.yaml", edited(draft, "draft: true", "bits: 8"));
    CHECK(contains(panelqc(folder, {"check", "panel.yaml"}).err, "was read from a picture") == (kind == "scan"));
  }
}

TEST_CASE_FIXTURE(MadeUpPdf, "a PDF past the limit of pages is refused") {
  make("text", "200");
  CHECK(panelqc(folder, {"draft", "sheet.pdf"}).code == 0);
  make("text", "201");
  const auto refused = panelqc(folder, {"draft", "sheet.pdf"});
  CHECK(refused.code == 2);
  CHECK_MENTIONS(refused.err, "sheet.pdf: this PDF is over the limit of 200 pages.");
}

}  // namespace
}  // namespace panelqc::test
