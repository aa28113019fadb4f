#pragma once

#include <span>

#include "core/base/units.hpp"

namespace panelqc {

struct WarmUpPoint {
  Seconds at{};
  Luminance luminance;
};

// How far the luminance has still to move after the last point, as a share of that point. It fits exponentials, and
// takes the worst that the points cannot rule out. None for fewer than ten points.
[[nodiscard]] std::optional<Percent> remaining_drift(std::span<const WarmUpPoint> points);

}  // namespace panelqc
