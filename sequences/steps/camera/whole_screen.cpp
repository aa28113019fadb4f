#include "sequences/steps/camera/whole_screen.hpp"

#include <fmt/format.h>
#include <opencv2/core.hpp>

#include "formats/picture/codecs.hpp"
#include "formats/picture/luminance_file.hpp"
#include "metrology/imaging/whole_screen.hpp"
#include "sequences/step/fit.hpp"
#include "sequences/steps/camera/photo_session.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

std::vector<Key> screen_keys() {
  const auto uniformity = [](const char* name, const char* label) {
    return where_stated({name, label, Unit::percent, Nature::optical, Better::more, between(5, 100)});
  };
  const auto gradient = [](const char* name, const char* label) {
    return where_stated(
        {name, label, Unit::percent_per_millimetre, Nature::optical, Better::less, between(0.001, 100)});
  };
  return {uniformity("screen_uniformity_white", "Screen uniformity on white"),
          gradient("gradient_white", "Steepest gradient on white"),
          uniformity("screen_uniformity_black", "Screen uniformity on black"),
          gradient("gradient_black", "Steepest gradient on black")};
}

void add_map(const std::string& pattern, const cv::Mat& light, const PanelSpec& panel, Findings& findings) {
  const auto map = map_screen(light, panel);
  if (!map) {
    throw StationFault{coded("map_is_dark", "the map of {} holds no light.", pattern)};
  }
  findings.values.push_back({"screen_uniformity_" + pattern, map->uniformity.value,
                             coded("dimmest_at", "dimmest at {}", to_string(map->dimmest))});
  findings.values.push_back(
      {"gradient_" + pattern, map->gradient, coded("at_place", "at {}", to_string(map->steepest))});
  findings.attachments.push_back({fmt::format("The whole screen on {}.png", pattern), as_png(in_false_colour(*map))});
}

Findings by_camera(Workbench& work) {
  PhotoSession session{work};
  work.evidence.add(work.optics.observe());
  const ScreenLight light{session.white(), session.take("leakage")};
  if (const auto flaw = session.finish(); !flaw.empty()) {
    throw StationFault{flaw};
  }
  auto findings = evaluate_screen(light, work.panel);
  if (work.bench.find(Role::camera)->flat_field.empty()) {
    findings.notes.push_back({NoteKind::deviation, "whole_screen",
                              coded("no_flat_field",
                                    "The camera has no flat field, so the map of the whole screen holds whatever "
                                    "shading the lens has beyond its stated vignetting.")});
  }
  return findings;
}

// The serial is compared with the names in the folder, and never made part of a path.
cv::Mat read_export(Workbench& work, const std::filesystem::path& folder, const std::string& pattern) {
  std::vector<std::filesystem::path> files;
  std::error_code no_folder;
  for (const auto& entry : std::filesystem::directory_iterator{folder, no_folder}) {
    const auto is_its_name = [&](const char* gap) {
      return same_ignoring_case(entry.path().stem().string(), work.docket.serial + gap + pattern);
    };
    if (std::ranges::any_of(std::array{" ", "_", "-"}, is_its_name)) {
      files.push_back(entry.path());
    }
  }
  if (files.size() != 1) {
    throw StationFault{coded("export_not_found", "{} must hold one file called {}, and holds {}.", folder.string(),
                             quote(work.docket.serial + " " + pattern), files.size())};
  }
  // A retest must not be judged, unnoticed, on the export of an earlier test.
  const auto age = std::filesystem::file_time_type::clock::now() - std::filesystem::last_write_time(files.front());
  if (age > 1h) {
    work.journal.note(
        {NoteKind::deviation, "exports",
         coded("export_is_old", "The export {} was written {} before this run.", files.front().filename().string(),
               to_string(std::chrono::floor<std::chrono::hours>(age)))});
  }
  auto [map, guesses] = read_luminance_map(files.front());
  guesses.insert(guesses.begin(), verbatim(files.front().string()));
  work.journal.note({NoteKind::condition, "Photometer's export", joined(guesses, " · ")});
  return map;
}

Findings from_exports(const std::filesystem::path& folder, Workbench& work) {
  return evaluate_exports({read_export(work, folder, "white"), read_export(work, folder, "black")}, work.panel);
}

Step make_whole_screen(const Fields& arguments, PlanningContext& planning) {
  Step step{.title = "whole_screen", .estimate = 6s, .freedom = Freedom::once};
  std::ranges::transform(screen_keys(), std::back_inserter(step.yields), &Key::name);
  if (const auto* folder = arguments.find("exports")) {
    step.needs = Needs::nothing;
    step.run =
        std::bind_front(from_exports, std::filesystem::path{folder->where.file.text()}.parent_path() / folder->text());
    return step;
  }
  require_drawable(dot_grid(), arguments, planning.bench);
  step.needs = Needs::warm_panel;
  step.roles = {Role::camera};
  step.run = by_camera;
  return step;
}

}  // namespace

Findings evaluate_screen(const ScreenLight& light, const PanelSpec& panel) {
  Findings findings;
  add_map("white", light.white, panel, findings);
  if (!light.black.empty()) {
    add_map("black", light.black, panel, findings);
  }
  return findings;
}

Findings evaluate_exports(const ScreenLight& exported, const PanelSpec& panel) {
  ScreenLight light{active_area_in(exported.white, exported.white, panel.active_area)};
  if (!exported.black.empty()) {
    if (exported.black.size() != exported.white.size()) {
      throw InputError{coded("maps_differ_in_size", "the maps of white and of black differ in size.")};
    }
    if (cv::mean(exported.black)[0] > 0.5 * cv::mean(exported.white)[0]) {
      throw InputError{coded("maps_swapped", "the map of black is about as bright as that of white, or brighter.")};
    }
    light.black = active_area_in(exported.black, exported.white, panel.active_area);
  }
  return evaluate_screen(light, panel);
}

StepKind whole_screen_kind() {
  return {.name = "whole_screen",
          .purpose = "Maps the whole screen on white and on black, and finds its uniformity and its steepest gradient.",
          .arguments = {{"exports",
                         "A folder with an imaging photometer's maps, called `SERIAL white` and `SERIAL black`. The "
                         "default is to use the bench's camera."}},
          .keys = screen_keys(),
          .make = make_whole_screen,
          .addition = Addition::last};
}

}  // namespace panelqc
