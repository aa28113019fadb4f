#include <algorithm>
#include <cmath>

#include "core/light.hpp"
#include "instruments/sim/targets.hpp"
#include "metrology/points.hpp"

namespace panelqc::sim {
namespace {

using Basis = std::array<Tristimulus, 3>;

Tristimulus unit_light(Chromaticity colour) {
  if (colour.x <= 0 || colour.y <= 0 || colour.x + colour.y > 1) {
    refuse("no light has that x and y");
  }
  return {colour.x / colour.y, 1, (1 - colour.x - colour.y) / colour.y};
}

double determinant(const Basis& m) {
  return m[0].x * (m[1].y * m[2].z - m[1].z * m[2].y) - m[1].x * (m[0].y * m[2].z - m[0].z * m[2].y) +
         m[2].x * (m[0].y * m[1].z - m[0].z * m[1].y);
}

// Twice the area of the triangle.
double gamut(const std::array<Chromaticity, 3>& corners) {
  Basis rows;
  std::ranges::transform(corners, rows.begin(), [](Chromaticity c) { return Tristimulus{c.x, c.y, 1}; });
  return std::abs(determinant(rows));
}

std::vector<double> shades(const PanelModel& model, const std::vector<Position>& points) {
  std::vector<double> found(points.size());
  std::ranges::transform(points, found.begin(), [&](Position point) { return model.shade(point); });
  std::ranges::sort(found);
  return found;
}

void shade_the_light_guide(Targets& targets, PanelModel& model) {
  const auto asked_outer = targets.asked("uniformity_13", 1);
  const double usual_inner = targets.typical("uniformity_5", 1.1, 1, 0.4);
  const double inner =
      targets.asked("uniformity_5", 1).value_or(std::min(usual_inner, asked_outer.value_or(usual_inner)));
  const double outer = asked_outer.value_or(std::max(targets.typical("uniformity_13", 1.25, 1, 0.5), inner * 1.02));
  if (outer < inner) {
    refuse("the 13 points include the 5, so their uniformity cannot be better");
  }
  const auto tune = [&](double& knob, int count, double target) {
    const auto points = layout(targets.spec(), count);
    const auto spread = [&](double setting) {
      knob = setting;
      const auto found = shades(model, points);
      return found.back() / found.front();
    };
    knob = solve(spread, target, 20);
  };
  tune(model.inner_shade, 5, inner);
  tune(model.outer_shade, 13, outer);
}

double centre_luminance(Targets& targets, const PanelModel& model) {
  const auto five = shades(model, layout(targets.spec(), 5));
  double centre = 0;
  for (const double shade : five) {
    centre += shade / static_cast<double>(five.size());
  }
  centre = targets.value("white_luminance", 250) / centre;
  centre = targets.asked("centre_luminance").value_or(centre);
  return targets.asked("lit").value_or(centre * model.cold_gain) / model.cold_gain;
}

// Full-screen red also holds what leaks through the shut green and blue, and it is that mixture that a datasheet
// states.
void mix_the_colours(Targets& targets, PanelModel& model) {
  const auto colour = [&](const std::string& name, Chromaticity usual) {
    return Chromaticity{targets.value(name + "_x", usual.x), targets.value(name + "_y", usual.y)};
  };
  const auto white = colour("white", {0.313, 0.329});
  std::array corners{colour("red", {0.6, 0.34}), colour("green", {0.32, 0.57}), colour("blue", {0.15, 0.12})};
  if (const auto ntsc = targets.asked("ntsc", 1)) {
    constexpr double twice_the_area_of_ntsc = 0.3164;
    const double stretch = std::sqrt(*ntsc / 100 * twice_the_area_of_ntsc / gamut(corners));
    for (auto& corner : corners) {
      corner = {std::lerp(white.x, corner.x, stretch), std::lerp(white.y, corner.y, stretch)};
    }
  }
  const auto bluish = unit_light({white.x - 0.015, white.y - 0.02});
  const auto black = bluish * (1 / targets.value("contrast", 500, 1));
  const auto sum = unit_light(white) + black * 2;
  const Basis basis{unit_light(corners[0]), unit_light(corners[1]), unit_light(corners[2])};
  const double luminance = centre_luminance(targets, model);
  for (std::size_t i = 0; i < basis.size(); ++i) {
    auto replaced = basis;
    replaced.at(i) = sum;
    const double share = determinant(replaced) / determinant(basis);
    if (!std::isfinite(share) || share <= black.y) {
      refuse("those primaries cannot mix to that white at that contrast");
    }
    model.primaries.at(i) = (basis.at(i) * share - black) * luminance;
  }
  model.black = black * luminance;
}

void time_the_liquid_crystal(Targets& targets, PanelModel& model) {
  const double usual_total = targets.typical("response_total", 16);
  double rise = targets.typical("response_rise", 0.3 * usual_total);
  double fall = targets.typical("response_fall", 0.7 * usual_total);
  const auto asked_rise = targets.asked("response_rise", 0.01);
  const auto asked_fall = targets.asked("response_fall", 0.01);
  if (const auto total = targets.asked("response_total", 0.02)) {
    rise = asked_fall ? *total - *asked_fall : asked_rise.value_or(rise * *total / (rise + fall));
    fall = *total - rise;
    if (rise <= 0 || fall <= 0 || std::abs(asked_rise.value_or(rise) - rise) > 1e-9) {
      refuse("the rise and the fall must add up to the total");
    }
  }
  const auto when = [](double part) {
    return solve([](double t) { return PanelModel::turned(Seconds{t}, 1s); }, part, 10);
  };
  const double time_constants = when(0.9) - when(0.1);
  model.to_black = Milliseconds{asked_rise.value_or(rise)} / time_constants;
  model.to_white = Milliseconds{asked_fall.value_or(fall)} / time_constants;
  if (targets.spec().method.rise == Edge::black_to_white) {
    std::swap(model.to_black, model.to_white);
  }
}

}  // namespace

void build_optics(Targets& targets, PanelModel& model) {
  // LEDs dim a little as they warm. A CCFL starts dim, until its mercury has evaporated.
  const bool lamp = targets.spec().backlight.drive == BacklightDrive::inverter;
  model.cold_gain = lamp ? 0.62 : 1.05;
  model.warming = lamp ? 3.5min : 5min;
  model.crosstalk = targets.asked("crosstalk").value_or(targets.typical("crosstalk", 1, 0, 0.35)) / 100;
  shade_the_light_guide(targets, model);
  mix_the_colours(targets, model);
  time_the_liquid_crystal(targets, model);
}

}  // namespace panelqc::sim
