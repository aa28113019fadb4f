#include "metrology/optics/photometry.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace panelqc {
namespace {

double triangle_area(Chromaticity a, Chromaticity b, Chromaticity c) {
  return std::abs((b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y)) / 2;
}

}  // namespace

Luminance average(std::span<const Luminance> points) {
  return std::accumulate(points.begin(), points.end(), Luminance{}) / static_cast<double>(points.size());
}

double uniformity(std::span<const Luminance> points) {
  const auto [dimmest, brightest] = std::ranges::minmax(points);
  return brightest / dimmest;
}

double contrast_ratio(Luminance white, Luminance black) { return white / black; }

Percent crosstalk(Luminance without_box, Luminance with_box) {
  return {100 * (abs(with_box - without_box) / without_box)};
}

Percent ntsc_ratio(Chromaticity red, Chromaticity green, Chromaticity blue) {
  return {100 * triangle_area(red, green, blue) / triangle_area({0.67, 0.33}, {0.21, 0.71}, {0.14, 0.08})};
}

UniformColour to_uniform(Chromaticity colour) {
  const double scale = 12 * colour.y - 2 * colour.x + 3;
  return {4 * colour.x / scale, 9 * colour.y / scale};
}

Chromaticity from_uniform(UniformColour colour) {
  const double scale = 6 * colour.u - 16 * colour.v + 12;
  return {9 * colour.u / scale, 4 * colour.v / scale};
}

bool is_possible(Chromaticity colour) { return colour.x > 0 && colour.y > 0 && colour.x + colour.y <= 1; }

}  // namespace panelqc
