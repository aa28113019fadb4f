#pragma once

#include "metrology/statistics/statistics.hpp"
#include "reports/charts/drawing.hpp"

namespace panelqc {

inline constexpr std::size_t charted_points = 125;

// Each needs at least one value, or one failure.
[[nodiscard]] Drawing pareto_chart(const Quality& quality);
[[nodiscard]] Drawing histogram(const KeyStatistics& key);
// Of individuals.
[[nodiscard]] Drawing control_chart(const KeyStatistics& key);

}  // namespace panelqc
