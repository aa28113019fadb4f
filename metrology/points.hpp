#pragma once

#include <vector>

#include "core/panel.hpp"

namespace panelqc {

// The positions of a layout of `count` points, row by row. Empty if the panel has no such layout.
[[nodiscard]] std::vector<Position> layout(const PanelSpec& panel, int count);

// Halfway between each side of the cross-talk box and the edge of the screen.
[[nodiscard]] std::vector<Position> crosstalk_points(Size area);

[[nodiscard]] bool spot_fits(Size area, Position centre, Millimetres diameter);

}  // namespace panelqc
