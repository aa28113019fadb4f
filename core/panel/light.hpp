#pragma once

#include "core/base/units.hpp"

namespace panelqc {

// CIE 1931.
struct Chromaticity {
  double x{};
  double y{};
};

// CIE 1976.
struct UniformColour {
  double u{};
  double v{};
};

struct Light {
  Luminance luminance;
  Chromaticity colour;
};

}  // namespace panelqc
