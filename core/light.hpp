#pragma once

#include "core/units.hpp"

namespace panelqc {

// CIE 1931.
struct Chromaticity {
  double x{};
  double y{};
};

struct Light {
  Luminance luminance;
  Chromaticity colour;
};

}  // namespace panelqc
