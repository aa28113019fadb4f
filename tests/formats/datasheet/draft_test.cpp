#include "formats/datasheet/draft.hpp"

#include <nlohmann/json.hpp>

#include "formats/datasheet/draft_file.hpp"
#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

// Made up, in the layout that pdftotext gives.
constexpr std::string_view made_up_sheet = R"(
   Number of pixels     1280(H) x 800(V)      pixels
   Active area          216.96(H) x 135.6(V)  mm
)"
                                           "\f"
                                           R"(
       Item             Symbol     Min.      Typ.      Max.     Unit
   Contrast ratio         CR       600:1     800:1       -
   Response time        Tr + Tf                          35      ms
   Luminance              L                  (350)              cd/m2
                          Wx                 0.313
   Chromaticity                   Typ-0.03            Typ+0.03
                          Wy                 0.329
   Cross talk             CT                        4            %
   Colour gamut          NTSC       72        60         -       %
)";

nlohmann::json drafted(const std::string& path) {
  const auto exited = panelqc(Folder{}, {"draft", path, "--json"});
  REQUIRE_MESSAGE(exited.code == 0, exited.err);
  return nlohmann::json::parse(exited.out);
}

struct DraftScore {
  int expected{};
  int right{};

  // No value is better than a wrong one.
  void add(const nlohmann::json& found, std::optional<double> wanted) {
    expected += wanted ? 1 : 0;
    if (!found.is_null()) {
      CHECK(found.get<double>() == about(wanted.value_or(-1)));
      ++right;
    }
  }
};

}  // namespace

TEST_CASE("a draft goes by columns, cites its rows, and leaves out what is unclear") {
  const Folder folder;
  folder.write("sheet.txt", std::string{made_up_sheet});
  const auto limits = drafted(folder.path("sheet.txt"))["limits"];
  CHECK(limits["contrast"]["min"] == 600);
  CHECK(limits["contrast"]["page"] == 2);
  CHECK(limits["response_total"]["max"] == 35);
  CHECK(limits["response_total"]["min"].is_null());
  CHECK(limits["centre_luminance"]["typ"] == 350);
  CHECK(limits["white_y"]["max"] == 0.359);
  CHECK_FALSE(limits.contains("crosstalk"));
  CHECK_FALSE(limits.contains("ntsc"));

  CHECK(panelqc(folder, {"draft", "sheet.txt", "-o", "panel.yaml"}).code == 0);
  CHECK_MENTIONS(folder.read("panel.yaml"), "pixels: [1280, 800]  # page 1: Number of pixels");
  CHECK_MENTIONS(folder.read("panel.yaml"), "#   page 2: Cross talk CT 4 %  <- its values do not stand clearly");
  CHECK(panelqc(folder, {"run", "incoming", "--panel", "panel.yaml", "--bench", "sim", "--serial", "S1"}).code == 0);
  CHECK_MENTIONS(panelqc(folder, {"draft", "sheet.txt", "-o", "panel.yaml"}).err, "exists already");
}

TEST_CASE("headings that were squeezed together place only a row that fills each column") {
  const Folder folder;
  folder.write("sheet.txt",
               "   Item           MIN TYP. MAX\n"
               "   Contrast ratio  350       500\n"
               "   Luminance      200  250  300   cd/m2\n"
               "   Viewing angle                90   deg\n");
  const auto limits = drafted(folder.path("sheet.txt"))["limits"];
  CHECK_FALSE(limits.contains("contrast"));
  CHECK(limits["centre_luminance"]["typ"] == 250);
}

TEST_CASE("a tall row's label says whether it is an average, and a size that lost its decimal point is left out") {
  const Folder folder;
  folder.write("sheet.txt",
               " Number of pixel   1024 x 768\n Display area   196 608(H) x 147\n"
               "      Item           Symbol     Min.      Typ.      Max.     Unit\n"
               "   Contrast Ratio\n"
               "                       CR       700       900        -\n"
               "     (5 Points)\n"
               "   Response Time     Tr+Tf       -         30        35       ms\n"
               "   White Luminance   5 points\n"
               "                                180       200        -       cd/m2\n");
  const auto draft = panelqc(folder, {"draft", "sheet.txt"}).out;
  CHECK_MENTIONS(draft, "\n  white_luminance: {min: 180 cd/m2, typ: 200 cd/m2}");
  CHECK_MENTIONS(draft, "\n  contrast_points: 5");
  CHECK_MENTIONS(draft, "# active_area: was not found");
}

TEST_CASE("a PDF with no text, and one that is damaged, get a message") {
  const Folder folder;
  folder.write(
      "scan.pdf",
      "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
      "3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 99 99]>>endobj\ntrailer<</Root 1 0 R>>\n%%EOF\n");
  folder.write("torn.pdf", "%PDF-1.4\n1 0 obj");
  CHECK_MENTIONS(panelqc(folder, {"draft", "scan.pdf"}).err, "OCR");
  CHECK_MENTIONS(panelqc(folder, {"draft", "torn.pdf"}).err, "torn.pdf");
}

TEST_CASE("a table with any of its words missing gives a draft that loads") {
  const std::string whole{made_up_sheet};
  for (auto at = whole.find_first_not_of(" \n\f"); at != std::string::npos;) {
    const auto past = whole.find_first_of(" \n", at);
    const auto text = std::string{whole}.replace(at, past - at, past - at, ' ');
    INFO(text);
    CHECK_NOTHROW(static_cast<void>(load_panel(
        {FileKind::panel, "draft.yaml", draft_yaml(draft_panel(read_sheet(text, "sheet.txt"), step_keys()))})));
    at = whole.find_first_not_of(" \n\f", past);
  }
}

TEST_CASE("twelve real datasheets: nine tenths of their values, and none wrong" * needs_shared_data()) {
  std::map<std::string, nlohmann::json> sheets;
  DraftScore score;
  for (const auto& row : read_tsv(shared("datasheets/others/expected.tsv"))) {
    auto& limits = sheets[row.at("sheet")];
    limits = limits.is_null() ? drafted(shared("datasheets/others/" + row.at("sheet") + ".pdf"))["limits"] : limits;
    const auto* const luminance = limits.contains("white_luminance") ? "white_luminance" : "centre_luminance";
    auto found = limits.value(row.at("key") == "luminance" ? luminance : row.at("key"), nlohmann::json::object());
    INFO(row.at("sheet"), " ", row.at("key"));
    CHECK((found.empty() || found["page"] == parse_integer(row.at("page")).value_or(0)));
    for (const auto* bound : {"min", "typ", "max"}) {
      score.add(found[bound], row.contains(bound) ? parse_number(row.at(bound)) : std::nullopt);
    }
  }
  CHECK(sheets.size() == 12);
  CHECK(score.right >= 0.9 * score.expected);
}

TEST_CASE("what is drafted from each datasheet agrees with its shipped file" * needs_shared_data()) {
  for (const auto shipped_name : shipped_names(FileKind::panel)) {
    const std::string name{shipped_name};
    const auto text = shared("datasheets/" + name + ".txt");
    const auto pdf = shared("datasheets/others/" + name + ".pdf");
    if (!exists(text) && !exists(pdf)) {
      continue;
    }
    const auto panel = load_panel(open_source(FileKind::panel, name));
    const auto limits = drafted(exists(text) ? text : pdf)["limits"];
    CHECK((!exists(text) || limits.size() >= 20));
    for (const auto& item : limits.items()) {
      INFO(name, " ", item.key());
      DraftScore score;
      // A minimum of zero limits nothing, and the shipped files leave it out.
      score.add(item.value()["min"] == 0 ? nlohmann::json() : item.value()["min"], panel.limit(item.key()).min);
      score.add(item.value()["typ"], panel.limit(item.key()).typ);
      score.add(item.value()["max"], panel.limit(item.key()).max);
    }
  }
}

}  // namespace panelqc::test
