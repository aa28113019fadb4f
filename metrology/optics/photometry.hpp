#pragma once

#include <span>

#include "core/base/units.hpp"
#include "core/panel/light.hpp"
#include "core/panel/method.hpp"

namespace panelqc {

[[nodiscard]] Luminance average(std::span<const Luminance> points);

[[nodiscard]] double uniformity(std::span<const Luminance> points, UniformityForm form = UniformityForm::max_over_min);

struct GreyReading {
  double drive{};  // From 0 to 1.
  Luminance luminance;
};

// The slope of the best straight line through the greys on logarithmic axes, with black taken off, as in the IDMS.
[[nodiscard]] double fitted_gamma(std::span<const GreyReading> greys, Luminance black);

[[nodiscard]] double contrast_ratio(Luminance white, Luminance black);
[[nodiscard]] Percent crosstalk(Luminance without_box, Luminance with_box);

[[nodiscard]] UniformColour to_uniform(Chromaticity colour);
[[nodiscard]] Chromaticity from_uniform(UniformColour colour);

[[nodiscard]] bool is_possible(Chromaticity colour);

}  // namespace panelqc
