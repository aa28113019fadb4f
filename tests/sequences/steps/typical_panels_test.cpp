#include <cstdlib>

#include "formats/datasheet/draft.hpp"
#include "formats/datasheet/draft_file.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

// The long sequences are cut short, and the camera's are left to small panels unless all models are asked for.
void check_typical_passes(const std::string& panel) {
  const std::map<std::string_view, std::string> shortened{{"on_off", "{cycles: 2, check_every: 1}"},
                                                          {"soak", "{hours: 1, check_every: 1}"},
                                                          {"reliability", "{rounds: 1}"}};
  const auto spec = load_panel({FileKind::panel, "panel.yaml", panel});
  const bool is_small =
      spec.pixels.width * spec.pixels.height < 100'000 || std::getenv("PANELQC_ALL_MODELS") != nullptr;
  const bool limits_its_looks = std::ranges::any_of(spec.limits, [](const PanelLimit& row) {
    return row.limit.bounded() && (row.key.step == "outline" || row.key.step == "defects");
  });
  for (const auto sequence : shipped_names(FileKind::sequence)) {
    const bool judges_no_panel = sequence == "commission" || sequence == "align" || sequence == "flat_field";
    const bool takes_pictures = sequence == "camera" || sequence == "whole_screen";
    const bool lacks_its_subject = (sequence == "touch" && !spec.touch) ||
                                   (sequence == "cosmetic" && !limits_its_looks) ||
                                   (sequence == "reliability" && spec.environment.tests.empty());
    if (judges_no_panel || lacks_its_subject || (takes_pictures && !is_small)) {
      continue;
    }
    Rig rig;
    rig.panel = panel;
    rig.fits_bench = true;
    rig.sequence = shipped(FileKind::sequence, std::string{sequence});
    if (shortened.contains(sequence)) {
      for (const auto& parameter : parse_yaml(shortened.at(sequence), "parameters").children) {
        rig.parameters[parameter.key] = parameter;
      }
    }
    INFO(spec.name, " by ", std::string{sequence});
    CHECK_NOTHROW(CHECK_MESSAGE(rig.run() == Verdict::pass, rig.record.outcome.error.text));
    CHECK((rig.simulated ? rig.abuses() : "") == "");
  }
}

}  // namespace

TEST_CASE("a typical panel of every shipped model passes each shipped sequence that applies to it") {
  for (const auto name : shipped_names(FileKind::panel)) {
    if (!name.ends_with("-example")) {
      check_typical_passes(shipped(FileKind::panel, std::string{name}));
    }
  }
}

TEST_CASE("so does that of every draft, once its questions are answered" * needs_shared_data()) {
  const auto* const other = std::getenv("PANELQC_DATASHEETS");
  for (const auto& file : std::filesystem::directory_iterator{other != nullptr ? other : shared("datasheets/others")}) {
    if (file.path().extension() != ".pdf") {
      continue;
    }
    const auto draft = draft_panel(read_sheet(read_file(file, largest_datasheet), file.path()), step_keys());
    auto entries = entries_of(draft);
    for (const auto& [path, question, example] : missing_from(entries)) {
      entries.push_back({path, example});
    }
    for (auto& entry : entries) {
      entry.is_confirmed = true;
    }
    check_typical_passes(panel_text(draft.name, entries, FileState::draft).yaml);
  }
}

}  // namespace panelqc::test
