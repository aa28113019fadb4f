#pragma once

#include <vector>

#include "core/panel/panel.hpp"

namespace panelqc {

// The positions of a layout of `count` points: the panel's own, or the usual 1, 5, 9 or 13. Otherwise empty.
[[nodiscard]] std::vector<Position> layout(const PanelSpec& panel, int count);

// The counts of points whose uniformity the panel limits, fewest first. With no such limit, 5 and 13.
[[nodiscard]] std::vector<int> uniformity_layouts(const PanelSpec& panel);

[[nodiscard]] bool spot_fits(Size area, Position centre, Millimetres diameter);

}  // namespace panelqc
