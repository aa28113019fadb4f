#include "metrology/optics/points.hpp"

#include <algorithm>

namespace panelqc {

std::vector<Position> layout(const PanelSpec& panel, int count) {
  if (const auto own = panel.layouts.find(count); own != panel.layouts.end()) {
    return own->second;
  }
  if (count == 9) {
    const double margin = panel.method.grid_margin;
    std::vector<Position> grid;
    for (const double down : {margin, 0.5, 1 - margin}) {
      for (const double across : {margin, 0.5, 1 - margin}) {
        grid.push_back(panel.active_area.at(across, down));
      }
    }
    return grid;
  }
  if (count != 5 && count != 13) {
    return count == 1 ? std::vector{panel.centre()} : std::vector<Position>{};
  }
  const auto area = panel.active_area;
  std::vector points{area.at(0.25, 0.25), area.at(0.75, 0.25), area.centre(), area.at(0.25, 0.75), area.at(0.75, 0.75)};
  if (count == 13) {
    const auto margin = panel.method.edge_margin;
    for (const auto y : {margin, area.centre().y, area.height - margin}) {
      for (const auto x : {margin, area.centre().x, area.width - margin}) {
        if (const Position point{x, y}; point != area.centre()) {
          points.push_back(point);
        }
      }
    }
  }
  std::ranges::sort(points, {}, [](Position p) { return std::pair{p.y, p.x}; });
  return points;
}

std::vector<int> uniformity_layouts(const PanelSpec& panel) {
  std::vector<int> counts;
  for (const auto& row : panel.limits) {
    if (row.key.points > 0) {
      counts.push_back(row.key.points);
    }
  }
  std::ranges::sort(counts);
  return counts.empty() ? std::vector{5, 13} : counts;
}

bool spot_fits(Size area, Position centre, Millimetres diameter) {
  return std::min({centre.x, centre.y, area.width - centre.x, area.height - centre.y}) > diameter / 2;
}

}  // namespace panelqc
