#include <opencv2/core.hpp>

#include "formats/picture/codecs.hpp"
#include "metrology/imaging/gross_faults.hpp"
#include "sequences/step/fit.hpp"
#include "sequences/steps/camera/camera_findings.hpp"
#include "sequences/steps/camera/photo_session.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

// The meter's one reading turns the camera's counts into cd/m2.
Trace camera_luminance_map(const cv::Mat& white, Luminance centre, const PanelSpec& panel) {
  const cv::Size tiles{7, 5};
  const auto mean_around = [&](double across, double down) {
    const int reach = std::max(std::min(white.cols, white.rows) / 30, 1);
    return cv::mean(
        white({cvRound(across * white.cols) - reach, cvRound(down * white.rows) - reach, 2 * reach, 2 * reach}))[0];
  };
  auto map = panel_map(TraceKind::luminance_map, "Luminance by camera", panel);
  for (int row = 0; row < tiles.height; ++row) {
    for (int column = 0; column < tiles.width; ++column) {
      const double across = (column + 0.5) / tiles.width;
      const double down = (row + 0.5) / tiles.height;
      const auto [x, y] = panel.active_area.at(across, down);
      map.marks.push_back({x.value, y.value, centre.value * mean_around(across, down) / mean_around(0.5, 0.5)});
    }
  }
  return map;
}

Value gross_faults(const std::vector<Message>& faults) {
  return {"gross_faults", static_cast<double>(faults.size()), joined(faults, "; "), Limit{.max = 0}};
}

// Nothing else is counted on such a panel, since the fault would feign dots by the hundred or hide them.
[[noreturn]] void fail_grossly(Workbench& work, const std::vector<Message>& faults) {
  work.power.verify({});
  work.so_far = {gross_faults(faults)};
  throw StationFault{coded("gross_fault", "{}, so single defects were not counted.", joined(faults, "; "))};
}

Attachment shading_of(const cv::Mat& white) {
  return {"White, from 50 % in violet to 100 % in yellow.png", as_png(shading_picture(white))};
}

// Black at the exposure of white shows a bright dot unclipped, and at its own long one the light that leaks.
PanelPictures photograph(PhotoSession& session) {
  PanelPictures pictures{{"white", session.white()}};
  if (const auto glints = session.by_side_light(); !glints.empty()) {
    pictures[signals::side_light] = glints;
  }
  pictures["black"] = session.take_as_white("black");
  for (const auto* name : {"green", "red", "grey", "blue", "leakage"}) {
    pictures[name] = session.take(name);
  }
  return pictures;
}

// Dead lines spoil the grid by which focus is judged. But no flaw makes a line, except along the edge.
long lines_despite_a_flaw(const std::vector<Blemish>& blemishes, Resolution pixels) {
  constexpr int border = 8;
  return std::ranges::count_if(blemishes, [&](const Blemish& line) {
    const double inset =
        line.is_across ? std::min(line.y, pixels.height - line.y) : std::min(line.x, pixels.width - line.x);
    return line.kind == BlemishKind::line && line.is_sure && inset > border;
  });
}

Findings inspect(Workbench& work, std::optional<Luminance> centre) {
  const auto& panel = work.panel;
  PhotoSession session{work};
  const auto pictures = photograph(session);
  auto flaw = session.finish();
  if (flaw.empty() && is_too_noisy(pictures)) {
    flaw = coded("picture_noisy",
                 "the pictures are too noisy to show a dead sub-pixel. Lower the camera's gain, or defocus it a little "
                 "against moire.");
  }
  auto faults = find_gross_faults(pictures, session.white_between_pixels());
  std::vector<Blemish> blemishes;
  if (faults.empty()) {
    blemishes = survey(pictures, {.pixel = panel.active_area.width / panel.pixels.width});
  }
  if (const auto lines = lines_despite_a_flaw(blemishes, panel.pixels); !flaw.empty() && lines > 0) {
    faults.push_back(coded("dead_lines", "the panel has dead lines, {} or more", lines));
  }
  if (!faults.empty()) {
    work.journal.keep(shading_of(session.white()));
    fail_grossly(work, faults);
  }
  if (!flaw.empty()) {
    throw StationFault{flaw};
  }

  const auto dust = std::erase_if(blemishes, [](const Blemish& blemish) { return blemish.kind == BlemishKind::dust; });
  auto findings = sort_out(work, std::move(blemishes), pictures);
  findings.values.push_back(gross_faults({}));
  if (centre) {
    findings.traces.push_back(camera_luminance_map(session.white(), *centre, panel));
  }
  findings.attachments = {shading_of(session.white())};
  findings.notes.push_back(
      {NoteKind::condition, "Camera",
       coded("camera_view", "{:.2f} pixels for each of the panel's, blurred by {:.2f}; specks of dust: {}",
             session.view().magnification(), session.view().blur(), dust)});
  return findings;
}

Findings run_camera(Workbench& work) {
  std::optional<Luminance> centre;
  if (work.bench.probe_at({})) {
    centre = work.optics.read(centre_white(work.panel)).light.luminance;
  }
  work.evidence.clear();
  try {
    return inspect(work, centre);
  } catch (const PartlyDarkPanel& dark) {
    fail_grossly(work, {dark.message()});
  }
}

Step make_camera_step(const Fields& arguments, PlanningContext& planning) {
  require_drawable(dot_grid(), arguments, planning.bench);
  Step step{.title = "camera",
            .roles = {Role::camera},
            .yields = {"gross_faults"},
            .estimate = 12s,
            .freedom = Freedom::once,
            .changes = Changes::room,
            .run = run_camera};
  if (planning.bench.probe_at({})) {
    step.roles.push_back(Role::meter);
    step.points = {planning.panel.centre()};
  }
  std::ranges::transform(counts_by_camera({}, planning.panel), std::back_inserter(step.yields), &Value::key);
  return step;
}

}  // namespace

StepKind camera_kind() {
  return {.name = "camera",
          .purpose =
              "Finds dots, lines, spots, mura and leaks with the camera, and counts them under the keys of `defects`. "
              "The operator decides what it is unsure of.",
          .keys = {count_key("gross_faults", "Gross faults")},
          .make = make_camera_step,
          .addition = Addition::never};
}

}  // namespace panelqc
