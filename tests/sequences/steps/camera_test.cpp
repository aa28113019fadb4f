#include "tests/support/camera_trials.hpp"

namespace panelqc::test {
namespace {

class CameraRig {
public:
  CameraRig() {
    set_up_camera(rig);
    rig.panel = edited(rig.panel, "limits:", "limits:\n  bright_dots: {max: 0}\n  dark_dots: {max: 1}");
    rig.before_run = [this] {
      rig.simulated->fixture().model().defects = defects;
      rig.simulated->fixture().model().camera = camera;
    };
  }

  // The panel's pitch is 0.198 mm.
  static Position pixel(int x, int y) { return {{(x + 0.5) * 0.198}, {(y + 0.5) * 0.198}}; }

  Rig rig;
  std::vector<sim::Defect> defects;
  sim::CameraSetUp camera;
};

TEST_CASE_FIXTURE(CameraRig, "dust fails no panel, and the camera's map agrees with the panel's true luminance") {
  defects = {{.kind = "dust", .position = pixel(100, 100), .spread = {0.12}, .strength = 1},
             {.kind = "dust", .position = pixel(300, 50), .spread = {0.4}, .strength = 0.5}};
  REQUIRE_MESSAGE(rig.run() == Verdict::pass, rig.record.outcome.error.text);
  CHECK(rig.notes(NoteKind::defect).empty());
  CHECK_MENTIONS(rig.notes(NoteKind::condition), "specks of dust: 2");
  const auto& model = rig.simulated->fixture().model();
  const auto& marks = rig.record.traces.at(1).marks;
  for (const auto& mark : marks) {
    CHECK(mark.value / marks.at(17).value ==
          about(model.shade({{mark.x}, {mark.y}}) / model.shade(model.area.at(0.5, 0.5)), 0.02));
  }
  CHECK(rig.abuses().empty());
  CHECK(rig.panel_is_off());
}

TEST_CASE_FIXTURE(CameraRig, "each kind of defect is named with its place, its colour or its size, and has a crop") {
  defects = {{.kind = "bright", .position = pixel(0, 0), .channel = 2},
             {.kind = "dark", .position = pixel(200, 60), .channel = 0},
             {.kind = "dark", .position = pixel(201, 60), .channel = 0},
             {.kind = "line", .position = pixel(400, 0), .channel = 1, .strength = -1},
             {.kind = "particle", .position = pixel(50, 200), .sizes = {{0.8}}},
             {.kind = "mura", .position = pixel(280, 180), .strength = -3},
             {.kind = "leak", .position = pixel(150, 271), .spread = {4}, .strength = 3}};
  REQUIRE_MESSAGE(rig.run() == Verdict::fail, rig.record.outcome.error.text);
  CHECK(rig.measured("bright_dots").value == 1);
  CHECK(rig.measured("dark_dots").value == 2);
  const auto found = rig.notes(NoteKind::defect);
  for (const auto* part : {"blue, pixel 0, 0", "red, pixel 200, 60", "red, pixel 201, 60", "column 400", "leak"}) {
    CHECK_MENTIONS(found, part);
  }
  const auto number_after = [&](const std::string& text) {
    return std::stod(found.substr(found.find(text) + text.size()));
  };
  CHECK(number_after("dark, SEMU") == about(3, 0.15));
  CHECK(number_after("39.7) mm, diameter") == about(0.8, 0.1));
  CHECK(rig.record.attachments.size() == defects.size() + 1);
}

TEST_CASE_FIXTURE(CameraRig, "a dead line of any colour is found at each edge, in a soft picture too") {
  camera.blur = 0.9;
  for (int trial = 0; trial < 6; ++trial) {
    const int inset = trial / 3;
    defects.clear();
    for (const auto corner : {pixel(inset, inset), pixel(479 - inset, 271 - inset)}) {
      for (const bool is_across : {false, true}) {
        defects.push_back(
            {.kind = "line", .position = corner, .channel = trial % 3U, .is_across = is_across, .strength = -1});
      }
    }
    rig.run();
    INFO(trial, rig.notes(NoteKind::defect), rig.record.outcome.error.text);
    CHECK(rig.measured("line_defects").value == 4);
  }
}

TEST_CASE_FIXTURE(CameraRig, "a bright line beside a whole column of the grid's dots does not bend the map") {
  defects = {{.kind = "line", .position = pixel(20, 0), .strength = 1}, {.kind = "dark", .position = pixel(12, 130)}};
  rig.run();
  CHECK_MENTIONS(rig.notes(NoteKind::defect), "column 20");
  CHECK_MENTIONS(rig.notes(NoteKind::defect), "pixel 12, 130");
}

TEST_CASE_FIXTURE(CameraRig, "a mura near the threshold is the operator's to decide") {
  defects = {{.kind = "mura", .position = pixel(280, 180), .strength = 1.25}};
  for (const auto& [answer, count] : {std::pair{"yes", 1}, {"no", 0}}) {
    rig.answers = {answer};
    rig.run();
    REQUIRE(!rig.questions.empty());
    CHECK_MENTIONS(rig.questions.back(), "unsure of a mura");
    CHECK(rig.measured("mura_defects").value == count);
    const auto ruling = rig.record.operator_rulings().at(0);
    CHECK(ruling.subject == (count == 1 ? "Confirmed by the operator" : "Dismissed by the operator"));
    CHECK(std::ranges::count(rig.record.attachments, ruling.crop, &Attachment::name) == 1);
  }
}

TEST_CASE_FIXTURE(CameraRig, "a bad picture is an ERROR, and blames no panel") {
  for (const auto& [set_up, code] : {std::pair{sim::CameraSetUp{.blur = 2}, "out_of_focus"},
                                     {{.zoom = 0.7}, "picture_too_coarse"},
                                     {{.zoom = 1.2}, "panel_not_in_picture"},
                                     {{.aperture = 300}, "picture_clipped"},
                                     {{.aperture = 0.002}, "picture_too_dark"},
                                     {{.creep = 0.2}, "picture_moved"}}) {
    camera = set_up;
    CHECK(rig.run() == Verdict::error);
    CHECK(rig.record.outcome.error.code == std::string{code});
    CHECK(rig.panel_is_off());
  }
}

// To render a large panel takes seconds, so the test command has only the two with the fewest pixels.
Names models_to_photograph() {
  return std::getenv("PANELQC_ALL_MODELS") != nullptr ? shipped_names(FileKind::panel)
                                                      : Names{"LQ043T3DX02", "ZJY096T"};
}

Rig& with_camera(Rig& rig, std::string_view model, const sim::TrueValues& true_values) {
  set_up_camera(rig, std::string{model});
  rig.options.true_values = true_values;
  return rig;
}

TEST_CASE("a typical panel of each model passes, with no finding") {
  auto models = models_to_photograph();
  models.emplace_back("UE070WV-RB40");
  for (const auto model : models) {
    Rig rig;
    with_camera(rig, model, {}).run();
    INFO(model, ": ", rig.record.outcome.error.text, rig.notes(NoteKind::defect), rig.notes(NoteKind::condition));
    CHECK(rig.record.outcome.verdict == Verdict::pass);
    CHECK(rig.notes(NoteKind::defect).empty());
    // Where a simulated light guide's shading has a sharp crease, the operator may be asked about it once.
    CHECK(rig.record.operator_rulings().size() <= (std::getenv("PANELQC_ALL_MODELS") != nullptr ? 1 : 0));
  }
}

TEST_CASE("a gross fault is a FAIL on each model, and never a bad picture") {
  const std::vector<sim::TrueValues::value_type> faults{{"line_defects", 16}, {"dark_rows", 100}, {"dark_rows", 50},
                                                        {"dark_columns", 50}, {"dark_half", 30},  {"dark_half", 100},
                                                        {"missing_colour", 3}};
  for (const auto model : models_to_photograph()) {
    for (const auto& fault : faults) {
      Rig rig;
      with_camera(rig, model, {fault}).run();
      INFO(model, ", ", fault.first, " ", fault.second, ": ", rig.record.outcome.error.text);
      CHECK(rig.record.outcome.verdict == Verdict::fail);
      CHECK(rig.panel_is_off());
    }
  }
}

TEST_CASE("dead rows that shift every dot of the grid alike are seen, and so is a half that is only dimmer") {
  for (const auto& fault : sim::TrueValues{{"dark_rows", 100}, {"dark_half", 30}}) {
    Rig rig;
    CHECK_MESSAGE(with_camera(rig, "UE070WV-RB40", {fault}).run() == Verdict::fail, fault.first);
  }
}

TEST_CASE_FIXTURE(CameraRig, "a dead line fails a panel even in a picture that is out of focus") {
  camera.blur = 2;
  defects = {{.kind = "line", .position = pixel(400, 0), .strength = -1}};
  CHECK(rig.run() == Verdict::fail);
  CHECK_MENTIONS(rig.measured("gross_faults").detail.text, "dead lines");
}

TEST_CASE_FIXTURE(CameraRig, "sure defects are recorded before too many doubts end the run") {
  defects = {{.kind = "bright", .position = pixel(5, 200)}};
  for (int dot = 0; dot < 25; ++dot) {
    defects.push_back({.kind = "bright", .position = pixel(40 + 15 * dot, 50), .lit = 0.3});
  }
  CHECK(rig.run() == Verdict::fail);
  CHECK(rig.record.outcome.error.code == "too_many_doubts");
  CHECK(rig.measured("bright_dots").value == 1);
}

TEST_CASE_FIXTURE(CameraRig, "dust that does not shine is the operator's to wipe away") {
  defects = {{.kind = "dust", .position = pixel(100, 100), .spread = {0.3}, .strength = 0.9, .shine = 0}};
  CHECK(rig.run() == Verdict::pass);
  CHECK(rig.notes(NoteKind::defect).empty());
  CHECK(rig.record.operator_rulings().size() == 1);
}

TEST_CASE("each exposure is a whole number of the backlight's pulses") {
  Rig rig;
  set_up_camera(rig, "B156XTN04.1");
  rig.panel = edited(rig.panel, "pwm_frequency: {min: 200 Hz, typ: 1 kHz", "pwm_frequency: {min: 200 Hz, typ: 250 Hz");
  REQUIRE_MESSAGE(rig.run() != Verdict::error, rig.record.outcome.error.text);
  CHECK(rig.count("camera frame") > 10);
  for (const auto& command : rig.commands) {
    if (command.starts_with("camera frame") && !contains(command, "dark") && !contains(command, "side_light")) {
      CHECK(parse_integer(words(command).back()).value_or(1) % 4000 == 0);
    }
  }
}

TEST_CASE("on panels with random defects, dust and focus, all is found and nothing is invented") {
  const auto score = try_camera_on("LQ043T3DX02", 12);
  CHECK(score.errors == 0);
  CHECK(score.dots.found == 36);
  CHECK(score.lines.found == 6);
  CHECK(score.mura.found == 6);
  CHECK(score.false_alarms.found == 0);
}

}  // namespace
}  // namespace panelqc::test
