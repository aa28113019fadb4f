#include "metrology/optics/gamut.hpp"

#include <cmath>
#include <cstdint>
#include <vector>

#include <boost/math/tools/minima.hpp>

#include "metrology/optics/photometry.hpp"

namespace panelqc {
namespace {

struct Corner {
  double across{};
  double up{};
};

using Polygon = std::vector<Corner>;

Polygon triangle_of(const Primaries& primaries, GamutSpace space) {
  Polygon corners;
  for (const auto colour : primaries) {
    const auto [u, v] = to_uniform(colour);
    corners.push_back(space == GamutSpace::uv ? Corner{u, v} : Corner{colour.x, colour.y});
  }
  return corners;
}

// Twice the area of the triangle. It is positive if the point is to the left of the way from `a` to `b`.
double leftness(Corner a, Corner b, Corner point) {
  return (b.across - a.across) * (point.up - a.up) - (point.across - a.across) * (b.up - a.up);
}

double area_of(const Polygon& polygon) {
  double twice = 0;
  for (std::size_t i = 2; i < polygon.size(); ++i) {
    twice += leftness(polygon[0], polygon[i - 1], polygon[i]);
  }
  return std::abs(twice) / 2;
}

// One step of Sutherland and Hodgman's clipping.
Polygon part_left_of(Corner a, Corner b, const Polygon& polygon) {
  Polygon part;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const auto from = polygon[i];
    const auto to = polygon[(i + 1) % polygon.size()];
    const double before = leftness(a, b, from);
    const double after = leftness(a, b, to);
    if (before >= 0) {
      part.push_back(from);
    }
    if ((before >= 0) != (after >= 0)) {
      const double share = before / (before - after);
      part.push_back({std::lerp(from.across, to.across, share), std::lerp(from.up, to.up, share)});
    }
  }
  return part;
}

// Kim and others' cubic splines (2002) from 1,667 to 25,000 K.
Chromaticity black_body(double kelvin) {
  const double t = 1000 / kelvin;
  const double x = kelvin < 4000 ? ((-0.2661239 * t - 0.2343589) * t + 0.8776956) * t + 0.179910
                                 : ((-3.0258469 * t + 2.1070379) * t + 0.2226347) * t + 0.240390;
  const double y = kelvin < 2222   ? ((-1.1063814 * x - 1.34811020) * x + 2.18555832) * x - 0.20219683
                   : kelvin < 4000 ? ((-0.9549476 * x - 1.37418593) * x + 2.09137015) * x - 0.16748867
                                   : ((3.0817580 * x - 5.87338670) * x + 3.75112997) * x - 0.37001483;
  return {x, y};
}

}  // namespace

Percent gamut(const Primaries& panel, const Primaries& standard, GamutSpace space, GamutForm form) {
  const auto reference = triangle_of(standard, space);
  auto own = triangle_of(panel, space);
  // Red, green and blue run anticlockwise in both spaces.
  for (std::size_t i = 0; form == GamutForm::coverage && i < reference.size(); ++i) {
    own = part_left_of(reference[i], reference[(i + 1) % reference.size()], own);
  }
  return {100 * area_of(own) / area_of(reference)};
}

double correlated_colour_temperature(Chromaticity white) {
  const auto wanted = to_uniform(white);
  const auto distance = [&](double mired) {
    const auto [u, v] = to_uniform(black_body(1e6 / mired));
    return std::hypot(u - wanted.u, (v - wanted.v) * 2 / 3);
  };
  constexpr int bits = 26;
  return 1e6 / boost::math::tools::brent_find_minima(distance, 40.0, 600.0, bits).first;
}

}  // namespace panelqc
