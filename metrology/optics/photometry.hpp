#pragma once

#include <span>

#include "core/base/units.hpp"
#include "core/panel/light.hpp"

namespace panelqc {

[[nodiscard]] Luminance average(std::span<const Luminance> points);

// Brightest over dimmest.
[[nodiscard]] double uniformity(std::span<const Luminance> points);

[[nodiscard]] double contrast_ratio(Luminance white, Luminance black);
[[nodiscard]] Percent crosstalk(Luminance without_box, Luminance with_box);

// The area of the triangle in x,y, over that of NTSC 1953.
[[nodiscard]] Percent ntsc_ratio(Chromaticity red, Chromaticity green, Chromaticity blue);

[[nodiscard]] UniformColour to_uniform(Chromaticity colour);
[[nodiscard]] Chromaticity from_uniform(UniformColour colour);

[[nodiscard]] bool is_possible(Chromaticity colour);

}  // namespace panelqc
