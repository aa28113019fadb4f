#include "metrology/optics/photometry.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace panelqc {

Luminance average(std::span<const Luminance> points) {
  return std::accumulate(points.begin(), points.end(), Luminance{}) / static_cast<double>(points.size());
}

double uniformity(std::span<const Luminance> points, UniformityForm form) {
  const auto [dimmest, brightest] = std::ranges::minmax(points);
  switch (form) {
    case UniformityForm::min_over_max_percent:
      return 100 * (dimmest / brightest);
    case UniformityForm::deviation_percent:
      return 100 * (1 - dimmest / brightest);
    case UniformityForm::min_over_mean_percent:
      return 100 * (dimmest / average(points));
    case UniformityForm::max_over_min:
      break;
  }
  return brightest / dimmest;
}

double fitted_gamma(std::span<const GreyReading> greys, Luminance black) {
  constexpr double least_nits = 1e-6;  // A grey that is no brighter than black has no logarithm.
  double mean_x = 0;
  for (const auto& grey : greys) {
    mean_x += std::log(grey.drive) / static_cast<double>(greys.size());
  }
  double covariance = 0;
  double variance = 0;
  for (const auto& [drive, luminance] : greys) {
    const double x = std::log(drive) - mean_x;
    covariance += x * std::log(std::max((luminance - black).value, least_nits));
    variance += x * x;
  }
  return covariance / variance;
}

double contrast_ratio(Luminance white, Luminance black) { return white / black; }

Percent crosstalk(Luminance without_box, Luminance with_box) {
  return {100 * (abs(with_box - without_box) / without_box)};
}

UniformColour to_uniform(Chromaticity colour) {
  const double scale = 12 * colour.y - 2 * colour.x + 3;
  return {4 * colour.x / scale, 9 * colour.y / scale};
}

Chromaticity from_uniform(UniformColour colour) {
  const double scale = 6 * colour.u - 16 * colour.v + 12;
  return {9 * colour.u / scale, 4 * colour.v / scale};
}

// A pure red has no Z, so a meter's error can take its x and y a little past their sum of 1.
bool is_possible(Chromaticity colour) { return colour.x > 0 && colour.y > 0 && colour.x + colour.y <= 1.005; }

}  // namespace panelqc
