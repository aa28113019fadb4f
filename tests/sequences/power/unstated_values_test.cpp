// Panel files that say what their datasheets do, and no more.

#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

struct PrintedRig : Rig {
  PrintedRig() {
    sequence = sequence_of("[power_on, lit]");
    fits_bench = true;
  }

  void describe(const std::string& rails, const std::string& rest = "") {
    panel =
        "panel: p\ninterface: rgb\npixels: [800, 480]\nactive_area: [154 mm, 86 mm]\nbits: 8\nmode: normally_white\n"
        "limits: {centre_luminance: {min: 200 cd/m2}}\nrails: {vdd: {typ: 3.3 V, abs_max: 5 V}, " +
        rails + "}\n" + rest;
  }
};

}  // namespace

TEST_CASE_FIXTURE(PrintedRig, "bare LEDs with only a typical voltage, or only its bounds, light a good panel") {
  const std::string backlight{"backlight: {drive: constant_current, current: 180 mA}"};
  describe("vled: {min: 9.3 V, max: 10.5 V}", backlight);
  CHECK(run() == Verdict::pass);
  describe("vled: {typ: 9.9 V}", backlight);
  CHECK(run() == Verdict::pass);
  CHECK_MENTIONS(notes(NoteKind::deviation), "has no rails.vled.max, so 11.88 V stands in");

  options.true_values = {{"pled", 13 * 0.18}};
  CHECK(run() == Verdict::error);
  CHECK_MENTIONS(record.outcome.error.text, "Give its max in the panel file");
}

TEST_CASE_FIXTURE(PrintedRig, "a negative rail's bounds in either order, no current, and a rating beyond the supply") {
  describe("vled: {typ: 12 V}, vgl: {min: -6.3 V, typ: -7 V, max: -7.7 V}, vgh: {typ: 16 V, abs_max: 40 V}",
           "power_sequence: {up: [vdd, vgl, vgh, video, vled]}");
  const auto range = plan().panel.find_rail("vgl")->range;
  CHECK(range.min == Volts{-7.7});
  CHECK(range.max == Volts{-6.3});
  CHECK(run() == Verdict::pass);
  CHECK(abuses() == "");
  CHECK_MENTIONS(notes(NoteKind::deviation), "has no rails.vgh.current_limit, so 0.02 A stands in");
}

TEST_CASE("each stand-in of a draft is named by check, by spec and in the report") {
  const Folder folder;
  folder.write("p.yaml", "panel: p\ndraft: true\nedid: none\nlimits: {contrast: {min: 300}}");
  const auto checked = panelqc(folder, {"check", "p.yaml"});
  const auto spec = panelqc(folder, {"spec", "p.yaml"}).out;
  const auto report =
      panelqc(folder, {"run", "incoming", "--panel", "p.yaml", "--bench", "sim", "--serial", "S1", "--json"}).out;
  for (const auto* stand_in : {"no pixels, so [1920, 1080] stands in", "no rails.vled.typ, so 12 V stands in"}) {
    CHECK_MENTIONS(checked.out + checked.err, stand_in);
    CHECK_MENTIONS(spec, stand_in);
    CHECK_MENTIONS(report, stand_in);
  }
}

TEST_CASE_FIXTURE(PrintedRig, "a limit that cannot be read gets advice, and no list of every key") {
  describe("vled: {typ: 12 V}");
  const auto refusal = [&](const std::string& limit) {
    const auto text = edited(panel, "centre_luminance: {min: 200 cd/m2}", limit);
    return error_of([&] { return load_panel({FileKind::panel, "p.yaml", text}); });
  };
  CHECK_MENTIONS(refusal("uniformity_9: {min: 70 %}"), "uniformity: min_over_max_percent");
  CHECK(refusal("zzzzzz: {min: 1}").size() < 200);
}

TEST_CASE_FIXTURE(PrintedRig, "a summed viewing angle is judged on both sides together") {
  describe("vled: {typ: 12 V}");
  panel = edited(panel, "centre_luminance: {min: 200 cd/m2}",
                 "view_horizontal: {min: 120 deg}, view_vertical: {min: 100 deg}");
  sequence = sequence_of("[power_on, viewing_angle]");
  options.true_values = {{"view_left", 50}, {"view_right", 75}, {"view_up", 40}, {"view_down", 55}};
  CHECK(run() == Verdict::fail);
  CHECK(measured("view_horizontal").value == about(125, 0.01));
  CHECK(measured("view_horizontal").verdict == Judgement::pass);
  CHECK(measured("view_vertical").value == about(95, 0.01));
}

}  // namespace panelqc::test
