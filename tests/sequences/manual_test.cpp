#include "core/base/files.hpp"
#include "instruments/drivers/described/description.hpp"
#include "metrology/limits/contradictions.hpp"
#include "metrology/limits/video_timing.hpp"
#include "station/settings/inspection_plan.hpp"
#include "station/settings/settings.hpp"
#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

std::vector<std::string> yaml_in(const std::filesystem::path& page) {
  constexpr std::string_view fence = "```yaml\n";
  const auto text = read_file(page, mebibyte);
  std::vector<std::string> blocks;
  for (auto at = text.find(fence); at != std::string::npos; at = text.find(fence, at + 1)) {
    blocks.push_back(text.substr(at + fence.size(), text.find("```", at + fence.size()) - at - fence.size()));
  }
  return blocks;
}

// The example is a panel, a sequence, a bench, or a section to add to a bench.
auto plan_with(const std::string& block) {
  const auto example = block.starts_with("# ") ? block.substr(block.find('\n') + 1) : block;
  Rig rig;
  if (example.starts_with("panel:")) {
    rig.panel = example;
    rig.sequence = contains(example, "up:") ? sequence_of("[room]") : rig.sequence;  // It needs a bench of its own.
  } else if (example.starts_with("sequence:")) {
    rig.sequence = example;
  } else {
    rig.bench = example.starts_with("bench:") ? example : rig.bench + example;
  }
  return rig.plan();
}

std::string sixth_panel() { return yaml_in(PANELQC_ROOT "/docs/test-engineer/another-maker.md").at(0); }

}  // namespace

TEST_CASE("every YAML example in the manual makes a plan") {
  int examples = 0;
  for (const auto& page : std::filesystem::recursive_directory_iterator{PANELQC_ROOT "/docs"}) {
    // The cookbook's own test runs its recipes, which need the files beside them.
    const bool is_page = page.path().extension() == ".md" && page.path().filename() != "cookbook.md";
    for (const auto& block : is_page ? yaml_in(page) : std::vector<std::string>{}) {
      if (block.starts_with("driver:")) {
        CHECK(error_of([&] { return load_driver({FileKind::driver, "driver.yaml", block}); }) == "no error");
        continue;
      }
      if (block.starts_with("part:")) {
        const auto as_it_is = [](FileKind /*kind*/, const std::string& name) { return name; };
        CHECK(error_of([&] {
                return load_inspection_plan({FileKind::part, "part.yaml", block}, {}, as_it_is);
              }) == "no error");
        continue;
      }
      if (block.starts_with("standard:")) {
        const Source source{FileKind::standard, "standard.yaml", block};
        CHECK(error_of([&] {
                return read_standard(parse_source(source), {{300}, {200}}, {1920, 1080});
              }) == "no error");
        continue;
      }
      if (contains(block, "mni") || contains(block, "extends: panel.yaml") || contains(block, "bench: gates")) {
        continue;  // The tutorials' own test runs these.
      }
      if (block.starts_with("# panelqc.yaml")) {
        const Folder folder;
        folder.write("panelqc.yaml", block);
        CHECK(error_of([&] { return load_settings(folder.path("panelqc.yaml")); }) == "no error");
        continue;
      }
      CHECK(error_of([&] { return plan_with(block); }) == "no error");
      ++examples;
    }
  }
  CHECK(examples >= 5);
}

TEST_CASE("the manual's panel from another maker is judged by its own conventions") {
  Rig rig;
  rig.panel = sixth_panel();
  rig.sequence = shipped(FileKind::sequence, "qualification");
  CHECK_MESSAGE(rig.run() == Verdict::pass, rig.record.outcome.error.text);
  CHECK(rig.abuses().empty());
  CHECK(rig.record.outcome.warm_up_time == 20min);
  CHECK(rig.measured("white_luminance").limit == Limit{360, 450, 540});
  CHECK(rig.measured("white_luminance").value == about(450, 0.003));
  CHECK(rig.measured("white_u").limit == Limit{0.178, 0.198, 0.218});
  CHECK(rig.measured("uniformity_9").value == about(85, 0.002));
  CHECK(rig.measured("uniformity_9").unit == "%");
  // u' 0.198 and v' 0.468 are close to D65.
  CHECK(rig.measured("white_x").value == about(0.3127, 0.003));
  CHECK(rig.measured("white_y").value == about(0.3290, 0.003));

  rig.sequence = shipped(FileKind::sequence, "incoming");
  for (const auto& [key, outside, inside] : {std::tuple{"uniformity_9", 73.5, 76.5},
                                             {"white_luminance", 551.0, 529.0},
                                             {"white_u", 0.221, 0.215},
                                             {"red_v", 0.497, 0.503},
                                             {"response_rise", 20.4, 19.6}}) {
    rig.options.true_values = {{key, outside}};
    rig.run();
    CHECK(rig.measured(key).verdict == Judgement::fail);
    rig.options.true_values = {{key, inside}};
    CHECK(rig.run() == Verdict::pass);
  }
}

TEST_CASE("check finds each kind of contradiction, with its line") {
  const auto found = [](const std::string& text) {
    std::string all;
    for (const auto& line : contradictions(load_panel({FileKind::panel, "p.yaml", text}))) {
      all += line + "\n";
    }
    return all;
  };
  const auto sound = shipped(FileKind::panel, "B140RW02-V1");
  CHECK(found(sound).empty());
  CHECK_MENTIONS(found(edited(sound, "{min: 300, typ: 400}", "{min: 500, typ: 400}")),
                 "p.yaml:18:3: the typical contrast is outside");
  CHECK_MENTIONS(found(edited(sound, "[0.1935 mm", "[0.2 mm")), "are 320 mm wide, but the active area is 309.6 mm");
  CHECK_MENTIONS(found(shipped(FileKind::panel, "B140RTN02.1")), "give 55.6 Hz");
  CHECK_MENTIONS(found(shipped(FileKind::panel, "B101UAT02.2")), "1250, over the table's 1240");
  CHECK_MENTIONS(found(shipped(FileKind::panel, "B141EW04-V6")), "blue y of 0.155 is outside");
}

TEST_CASE("a slow frame rate keeps the table's least clock by adding lines") {
  const auto panel = load_panel(open_source(FileKind::panel, "B156XTN04.1"));
  const auto slow = at_frame_rate(panel.timing.value(), Hertz{48}, panel.timing_table);
  CHECK(slow.frame_rate().value == about(48));
  CHECK(slow.vertical.total == 895);  // 66.9 MHz / 48 Hz / 1558 is 894.6.
  CHECK(timing_problems(slow, panel.timing_table).empty());
}

}  // namespace panelqc::test
