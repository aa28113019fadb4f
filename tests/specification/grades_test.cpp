#include "metrology/specification/grading.hpp"
#include "sequences/steps/catalogue.hpp"
#include "tests/specification/quality_station.hpp"

namespace panelqc::test {
namespace {

constexpr const char* three_grades = "grades:\n  A: {contrast: {min: 650}}\n  B: {contrast: {min: 550}}\n  C: {}\n";

}  // namespace

TEST_CASE_FIXTURE(QualityStation, "a panel that passes has the first grade that it meets, and no retest raises it") {
  write_panel(three_grades +
              std::string{"bins: {white: {cold: {white_x: {max: 0.30}}, warm: {white_x: {min: 0.30}}}}"});
  open_lot("L1", 9);
  const auto grade_of = [&](const char* serial, double contrast) {
    return test(serial, contrast, {"--lot", "L1"})["grade"];
  };
  CHECK(grade_of("S1", 700) == "A");
  CHECK(grade_of("S2", 600) == "B");
  CHECK(grade_of("S3", 520) == "C");
  CHECK(grade_of("S4", 400).is_null());
  CHECK(grade_of("S4", 700).is_null());
  CHECK(grade_of("S2", 700) == "B");
  CHECK(grade_of("S5", 700) == "A");
  CHECK(grade_of("S5", 600) == "B");
  CHECK(test("S6", 700, {"--lot", "L1", "--sim-set", "white_x=0.29"})["bins"]["white"] == "cold");
  const auto lot = json({"lot", "show", "L1"});
  CHECK(lot["grades"] == R"({"A": 2, "B": 2, "C": 1})"_json);
  CHECK(lot["bins"] == R"({"white": {"cold": 1, "warm": 4}})"_json);
  CHECK_MENTIONS(cli({"export", "--serial", "S6"}).out, ",sim,1,inspection,A,white cold,");
}

TEST_CASE_FIXTURE(QualityStation, "a grade stays open until each of its keys is measured, in whichever sequence") {
  write_panel("grades: {A: {contrast: {min: 650}, centre_luminance: {min: 280 cd/m2}}, B: {}}");
  CHECK(test("S1", 700)["grade"].is_null());
  CHECK(json({"run", "quick", "--panel", "P", "--serial", "S1"})["grade"] == "A");
  CHECK(test("S2", 600)["grade"] == "B");
}

TEST_CASE_FIXTURE(QualityStation, "grades that cannot be right are refused with their line") {
  const auto error_for = [&](const char* text) {
    write_panel(text, "b.yaml");
    return cli({"check", "b.yaml"}).err;
  };
  CHECK_MENTIONS(error_for("grades:\n  A: {contrats: {min: 1}}"),
                 "b.yaml:4:7: this panel has no key \"contrats\". Did you mean \"contrast\"?");
  CHECK_MENTIONS(error_for("grades:\n  C: {}\n  A: {contrast: {min: 1}}"), "b.yaml:5:3: no panel can get here");
  CHECK_MENTIONS(error_for("grades: {A: {contrast: {mni: 1}}}"), "Did you mean \"min\"?");
  CHECK_MENTIONS(error_for("bins: {x: {A: {white_luminance: {min: 300}}}}"), "unit");
}

TEST_CASE("the order of grades is part of a method, and an early pass is graded by its whole prediction") {
  const auto panel_with = [](const std::string& grades) {
    return load_panel({.kind = FileKind::panel, .name = "p.yaml", .text = "panel: P\nextends: B140RTN02.1\n" + grades});
  };
  CHECK(panel_with("grades: {A: {contrast: {min: 650}}, B: {contrast: {min: 550}}}").content !=
        panel_with("grades: {B: {contrast: {min: 550}}, A: {contrast: {min: 650}}}").content);
  const RunRecord early{.outcome = {.verdict = Verdict::pass, .measured_early = true},
                        .measurements = {{.key = "contrast", .value = 670, .limit = {.min = 500}}},
                        .looks = {{.values = {{.key = "contrast", .value = 670, .predicted = between(640, 680)}}}}};
  CHECK(grading_of(panel_with(three_grades), early, {}).grade == "B");
}

}  // namespace panelqc::test
