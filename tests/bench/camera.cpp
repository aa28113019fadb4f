#include <fstream>

#include <fmt/format.h>
#include <malloc.h>
#include <opencv2/core.hpp>

#include "formats/picture/codecs.hpp"
#include "metrology/imaging/gross_faults.hpp"
#include "metrology/imaging/photograph.hpp"
#include "metrology/imaging/survey.hpp"
#include "metrology/imaging/view/dark_frames.hpp"
#include "metrology/imaging/view/panel_view.hpp"
#include "tests/bench/bench.hpp"
#include "tests/support/camera_trials.hpp"

namespace panelqc::test {

void bench_camera() {
  const int panels = panels_wanted(1000);
  for (const auto& [panel, count] : {std::pair{"LQ043T3DX02", panels}, {"B101UAT02.2", panels / 50}}) {
    const auto [dots, lines, mura, false_alarms, questions, errors, missed] = try_camera_on(panel, count);
    fmt::print(
        "The camera on {} of {}. The budgets are 99.5 % of dots, all lines, 95 % of mura and 1 % of clean panels.\n"
        "  {} of {} dots, {} of {} lines, {} of {} mura; a finding on {} of {} clean panels\n"
        "  {} panels with a needless question, {} ERROR\n",
        count, panel, dots.found, dots.of, lines.found, lines.of, mura.found, mura.of, false_alarms.found,
        false_alarms.of, questions, errors);
    fmt::print("{}", missed.empty() ? "" : fmt::format("  A line was missed on panels {}\n", fmt::join(missed, ", ")));
  }
}

namespace {

constexpr auto twenty_megapixel_model = "B101UAT02.2";

void time_the_analysis(const Folder& folder) {
  Rig rig;
  set_up_camera(rig, twenty_megapixel_model);
  rig.options.true_values = {{"bright_dots", 2}, {"dark_dots", 2}, {"mura_defects", 1}, {"dust", 5}};
  const auto frames = save_pictures(rig, folder);
  const std::array seven{"white", "black", "red", "green", "blue", "grey", "leakage"};
  std::vector<std::string> files(seven.size());
  std::ranges::transform(seven, files.begin(), [&](const char* name) {
    return folder.read(fmt::format("{} {:.0f}us.png", name, frames.at(name).exposure / 1us));
  });

  // The same number of threads for both.
  cv::setNumThreads(1);
  const auto decoding = median_time(3, [&] {
    for (const auto& file : files) {
      static_cast<void>(decode_image(file, "frame"));
    }
  });
  const auto panel = rig.plan().panel;
  const DarkFrames dark{frames.at("brief"), frames.at("dark")};
  std::size_t found = 0;
  const auto analysing = median_time(3, [&] {
    const auto light = [&](const char* name) { return dark.light_in(frames.at(name)); };
    PanelView view{light("white"), light("grid"), panel.pixels, {25}};
    PanelPictures pictures{{"side_light", view.rectified(light("side_light"))}};
    for (const auto* name : seven) {
      pictures[name] = view.rectified(light(name));
    }
    view.check_unmoved(light("grid"));
    found = find_gross_faults(pictures, pictures.at("white")).size() +
            survey(pictures, {.pixel = panel.active_area.width / panel.pixels.width}).size();
  });

  fmt::print(
      "Seven patterns of {} pixels. The budgets are three times their decoding from PNG, and 1 GB.\n"
      "  {:.2f} s: {:.2f} times, with {} findings for 10 defects and specks\n",
      to_string(frames.at("white").size), analysing.count(), analysing / decoding, found);
}

void time_a_large_photograph(const Folder& folder) {
  const auto drawn = Process{folder, {"/usr/bin/python3", "-c", R"(
from PIL import Image, ImageOps
panel = ImageOps.expand(Image.effect_noise((8400, 6000), 3), (400, 470))
panel.convert('RGB').save('large.jpg', quality=92)
)"}}.wait();
  const auto ran = panelqc(folder, {"image", "large.jpg"});
  if (drawn.code != 0 || ran.code != 0) {
    throw std::runtime_error{drawn.err + ran.err};
  }
  cv::setNumThreads(1);
  const auto file = folder.read("large.jpg");
  cv::Mat picture;
  const auto decoding = median_time(3, [&] { picture = decode_image(file, "large.jpg"); });
  const auto analysing = median_time(3, [&] { static_cast<void>(inspect_photograph(picture, Millimetres{300})); });
  fmt::print(
      "A colour JPEG of 64 megapixels. The budgets are three times its decoding, and 1 GB.\n  {:.2f} s: {:.2f} times, "
      "and {} MB\n",
      analysing.count(), analysing / decoding, ran.peak_kilobytes / 1024);
}

}  // namespace

void bench_pictures() {
  time_a_large_photograph(Folder{});
  const Folder folder;
  time_the_analysis(folder);
  // A child's peak starts from its parent's.
  ::malloc_trim(0);
  std::ofstream{"/proc/self/clear_refs"} << 5;
  const auto server = serve_with_pictures(folder, twenty_megapixel_model);
  const auto ran =
      panelqc(folder, {"run", "camera", "--bench", "bench.yaml", "--panel", twenty_megapixel_model, "--serial", "S"});
  if (ran.code > 1) {
    throw std::runtime_error{ran.out + ran.err};
  }
  fmt::print("  {} MB for a whole run from those files\n", ran.peak_kilobytes / 1024);
}

}  // namespace panelqc::test
