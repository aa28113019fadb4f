#pragma once

#include "core/record/frame.hpp"
#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {

// The `camera` sequence on a shipped panel. The default has the fewest pixels, and so is the quickest to render.
void set_up_camera(Rig& rig, const std::string& panel = "LQ043T3DX02");

// Runs it, and writes the last picture of each name as a PNG file. The first of the dark ones is called `brief`.
std::map<std::string, Frame> save_pictures(Rig& rig, const Folder& folder);
// `panelqc sim`, and a bench.yaml for it whose camera is that folder.
[[nodiscard]] std::unique_ptr<Process> serve_with_pictures(const Folder& folder, const std::string& panel);

struct Found {
  int found{};
  int of{};

  [[nodiscard]] double percent() const { return 100.0 * found / of; }
};

struct CameraScore {
  Found dots;  // Of the right kind, and within one pixel.
  Found lines;
  Found mura;          // At twice the visible threshold.
  Found false_alarms;  // Clean panels with a finding or a question.
  int questions{};
  int errors{};
  std::vector<int> with_a_missed_line;  // The numbers of those panels.
};

// Each panel has dust, and a pose and a focus of its own. Every other one also has six dots, a line and a mura.
[[nodiscard]] CameraScore try_camera_on(const std::string& panel, int panels);

}  // namespace panelqc::test
