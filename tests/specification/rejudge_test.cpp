#include <random>

#include "metrology/specification/rejudging.hpp"
#include "sequences/steps/catalogue.hpp"
#include "station/site/planning.hpp"
#include "tests/specification/quality_station.hpp"
#include "tests/support/production.hpp"

namespace panelqc::test {
namespace {

PanelSpec panel_saying(const std::string& more) {
  return load_panel({.kind = FileKind::panel, .name = "p.yaml", .text = "panel: P\nextends: B140RTN02.1\n" + more});
}

}  // namespace

TEST_CASE_FIXTURE(QualityStation, "rejudge names the panels and the lots that would change, and changes nothing") {
  open_lot("L1", 2);
  open_lot("L2", 2);
  test("S1", 400, {"--lot", "L1"});
  test("S2", 700, {"--lot", "L1"});
  test("S3", 550, {"--lot", "L2"});
  test("S4", 700, {"--lot", "L2"});
  test("S1", 700);
  const auto before = cli({"export", "--raw"}).out;

  write_panel("limits: {contrast: {min: 300}, gamma: {min: 2}}", "b.yaml");
  const auto wider = json({"rejudge", "--panel", "b.yaml"});
  CHECK((wider["before"]["yield_percent"] == 75 && wider["after"]["yield_percent"] == 100));
  REQUIRE(wider["changed"].size() == 1);
  CHECK((wider["changed"][0]["serial"] == "S1" && wider["changed"][0]["was"] == "FAIL" &&
         wider["changed"][0]["now"] == "PASS"));
  CHECK(wider["lots"] == R"([{"lot": "L1", "was": "REJECTED", "now": "ACCEPTED"}])"_json);
  CHECK(wider["not_measured"]["gamma"] == 5);

  write_panel("limits: {contrast: {min: 580}}", "b.yaml");
  const auto tighter = json({"rejudge", "--panel", "b.yaml", "--lot", "L2", "--bench", "sim", "--slot", "1"});
  CHECK((tighter["runs"] == 2 && tighter["changed"][0]["serial"] == "S3" && tighter["lots"][0]["now"] == "REJECTED"));
  CHECK(json({"rejudge", "--panel", "b.yaml", "--slot", "2"})["runs"] == 0);

  write_panel("limits: {contrast: {min: 300}}\nmethod: {contrast_points: 5}", "b.yaml");
  const auto otherwise = json({"rejudge", "--panel", "b.yaml"});
  CHECK((otherwise["changed"].empty() && otherwise["cannot_judge_count"] == 5));
  CHECK(otherwise["cannot_judge"][0]["why"] == "The method has changed: method.contrast_points.");
  CHECK(cli({"export", "--raw"}).out == before);
}

TEST_CASE("judging again gives the verdict that a run by the new file gives") {
  const auto bench = load_bench(open_source(FileKind::bench, "sim"));
  const auto then = panel_saying("");
  std::mt19937 random{1};
  const auto within = [&](double least, double most) { return std::uniform_real_distribution{least, most}(random); };
  std::map<Verdict, int> verdicts;
  for (int unit = 1; unit <= 40; ++unit) {
    // The sequence judges the centre by a limit that follows from the average's.
    const auto now = panel_saying(fmt::format(
        "decision: {}\nlimits: {{white_luminance: {{min: {:.0f} cd/m2, typ: 450 cd/m2}}, white_x: {{max: {:.3f}}}}}",
        unit % 4 == 0 ? "guarded" : "simple", within(200, 400), within(0.313, 0.34)));
    // A simulated unit is drawn from its file's limits, so the values whose limits change are set.
    const auto options = unit_options(unit, {{"white_luminance", within(180, 360)}, {"white_x", within(0.305, 0.33)}});
    const auto run_by = [&](const PanelSpec& panel) {
      return run_unit(plan_for(open_source(FileKind::sequence, "quick"), panel, bench, {}), options);
    };
    const auto second = Rejudge{then, now}(run_by(then));
    CAPTURE(unit);
    CHECK(second.why_none.text == "");
    CHECK(second.verdict == run_by(now).outcome.verdict);
    ++verdicts[second.verdict];
  }
  CHECK((verdicts[Verdict::pass] > 5 && verdicts[Verdict::fail] > 5));
}

TEST_CASE("a run that measured too little, or too early, is never passed again") {
  const Measurement contrast{.key = "contrast", .value = 520, .limit = {.min = 500}};
  RunRecord early{.outcome = {.verdict = Verdict::pass, .measured_early = true},
                  .measurements = {contrast},
                  .looks = {{.values = {{.key = "contrast", .value = 520, .predicted = between(505, 530)}}}}};
  CHECK(Rejudge{panel_saying(""), panel_saying("limits: {contrast: {min: 504}}")}(early).why_none.empty());
  CHECK(Rejudge{panel_saying(""), panel_saying("limits: {contrast: {min: 510}}")}(early).why_none.code ==
        "early_pass_undecided");

  const RunRecord cut_short{
      .outcome = {.verdict = Verdict::fail},
      .measurements = {{.key = "contrast", .value = 400, .limit = {.min = 500}, .verdict = Judgement::fail}},
      .notes = {{NoteKind::not_measured, "crosstalk", run_ended_early()}}};
  CHECK(Rejudge{panel_saying(""), panel_saying("limits: {contrast: {min: 300}}")}(cut_short).why_none.code ==
        "too_little_measured");
}

}  // namespace panelqc::test
