#pragma once

#include <vector>

#include "sequences/step/optics.hpp"

namespace panelqc {

[[nodiscard]] inline std::vector<Shot> white_at(const std::vector<Position>& points) {
  std::vector<Shot> shots;
  shots.reserve(points.size());
  for (const auto point : points) {
    shots.push_back({Pattern::white(), point});
  }
  return shots;
}

[[nodiscard]] inline std::vector<Luminance> luminances(const Readings& readings, const std::vector<Shot>& shots) {
  std::vector<Luminance> found;
  found.reserve(shots.size());
  for (const auto& shot : shots) {
    found.push_back(readings.at(shot).luminance);
  }
  return found;
}

}  // namespace panelqc
