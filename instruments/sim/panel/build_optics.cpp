#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>

#include "core/panel/light.hpp"
#include "instruments/sim/panel/targets.hpp"
#include "metrology/optics/points.hpp"

namespace panelqc::sim {
namespace {

// An OLED's datasheet gives only what its maker's meter could prove.
double true_contrast(Targets& targets) {
  const bool is_oled = targets.spec().backlight.drive == BacklightDrive::none;
  return is_oled ? targets.asked("contrast", 1).value_or(1e7) : targets.value("contrast", 500, 1);
}

using Basis = std::array<Tristimulus, 3>;

Tristimulus unit_light(Chromaticity colour) {
  if (colour.x <= 0 || colour.y <= 0 || colour.x + colour.y > 1 + 1e-9) {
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

// Uses the panel's own formula, but gives the result a sign so that it rises with the shade.
double unevenness(UniformityForm form, const std::vector<double>& sorted_shades) {
  const double dimmest = sorted_shades.front();
  const double mean =
      std::accumulate(sorted_shades.begin(), sorted_shades.end(), 0.0) / static_cast<double>(sorted_shades.size());
  const std::array by_form{sorted_shades.back() / dimmest, -100 * dimmest / sorted_shades.back(),
                           100 - 100 * dimmest / sorted_shades.back(), -100 * dimmest / mean};
  return by_form.at(static_cast<std::size_t>(form));
}

double sign_of(UniformityForm form) { return unevenness(form, {1}) < 0 ? -1 : 1; }

double usual_unevenness(const Targets& targets, const std::string& key, double share) {
  const auto& spec = targets.spec();
  const auto form = spec.method.uniformity;
  const auto limit = spec.limit(key);
  const auto worst = sign_of(form) > 0 ? limit.max : limit.min;
  const double even = unevenness(form, {1});
  const double furthest = worst ? sign_of(form) * *worst : unevenness(form, {1, 1.4});
  const double usual = limit.typ ? sign_of(form) * *limit.typ : std::lerp(even, furthest, share);
  return usual + std::min(usual - even, std::abs(furthest - usual)) / 5 * targets.specimen().deviate(key);
}

// The smallest layout sets the inner shade. The largest, if it reaches further out, sets the outer.
void shade_the_light_guide(Targets& targets, PanelModel& model) {
  const auto& spec = targets.spec();
  const auto counts = uniformity_layouts(spec);
  const auto key = [](int count) { return "uniformity_" + std::to_string(count); };
  const auto asked = [&](int count) {
    const auto value = targets.asked(key(count), 1);
    return value ? std::optional{sign_of(spec.method.uniformity) * *value} : std::nullopt;
  };
  const auto tune = [&](double& knob, int count, double target) {
    const auto points = layout(spec, count);
    const auto spread = [&](double setting) {
      knob = setting;
      return unevenness(spec.method.uniformity, shades(model, points));
    };
    knob = solve(spread, target, 20);
    // On a very small panel the layouts' points cross, and then no shade need give the usual values.
    if (std::abs(spread(knob) / target - 1) <= 1e-6) {
      return;
    }
    if (asked(counts.front()) || asked(counts.back())) {
      refuse("no light guide gives " + key(count) + " beside the other values");
    }
    knob = 0;
  };
  const auto asked_outer = asked(counts.back());
  const double usual_inner = usual_unevenness(targets, key(counts.front()), 0.4);
  const double inner = asked(counts.front()).value_or(std::min(usual_inner, asked_outer.value_or(usual_inner)));
  tune(model.inner_shade, counts.front(), inner);
  if (counts.size() > 1) {
    const auto so_far = shades(model, layout(spec, counts.back()));
    const double usual_outer =
        std::max(usual_unevenness(targets, key(counts.back()), 0.5), unevenness(spec.method.uniformity, so_far));
    tune(model.outer_shade, counts.back(), asked_outer.value_or(usual_outer));
  }
}

double centre_luminance(Targets& targets, const PanelModel& model) {
  const auto averaged = shades(model, layout(targets.spec(), targets.spec().method.luminance_points));
  double share = 0;
  for (const double shade : averaged) {
    share += shade / static_cast<double>(averaged.size());
  }
  const double usual_average = targets.typical("centre_luminance", 250 / share) * share;
  const double centre =
      targets.asked("centre_luminance").value_or(targets.value("white_luminance", usual_average) / share);
  const double cold_gain = model.warming.drift({}, 0s).light;
  return targets.asked("lit").value_or(centre * cold_gain) / cold_gain;
}

// A panel may state its colours in u'v', and a test may ask for either kind.
Chromaticity colour_of(Targets& targets, const std::string& name, Chromaticity usual) {
  const auto moved = [&](Chromaticity from, const std::function<double(const std::string&, double)>& coordinate) {
    const double sum = 3 - 2 * from.x + 12 * from.y;
    const double u = coordinate(name + "_u", 4 * from.x / sum);
    const double v = coordinate(name + "_v", 9 * from.y / sum);
    const double back = 12 + 6 * u - 16 * v;
    return Chromaticity{coordinate(name + "_x", 9 * u / back), coordinate(name + "_y", 4 * v / back)};
  };
  const auto typical =
      moved(usual, [&](const std::string& key, double fallback) { return targets.typical(key, fallback); });
  return moved(typical, [&](const std::string& key, double fallback) { return targets.asked(key).value_or(fallback); });
}

// Twice the area, in the space that the panel states its gamut in.
double gamut_in(GamutSpace space, std::array<Chromaticity, 3> corners) {
  for (auto& [x, y] : corners) {
    const double sum = 3 - 2 * x + 12 * y;
    std::tie(x, y) = space == GamutSpace::uv ? std::pair{4 * x / sum, 9 * y / sum} : std::pair{x, y};
  }
  return gamut(corners);
}

// A datasheet that gives a gamut and not all primaries gets the standard's own for the rest, drawn towards white.
void stretch_the_gamut(Targets& targets, Chromaticity white, std::array<Chromaticity, 3>& corners) {
  using Corners = std::array<Chromaticity, 3>;
  const auto& spec = targets.spec();
  const auto states = [&](std::size_t corner, const char* axis, const char* in_uv) {
    const std::string colour{std::array{"red_", "green_", "blue_"}.at(corner)};
    return spec.states(colour + axis) || spec.states(colour + in_uv) || targets.asked(colour + axis);
  };
  bool states_all_primaries = true;
  for (std::size_t corner = 0; corner < corners.size(); ++corner) {
    states_all_primaries = states_all_primaries && states(corner, "x", "u") && states(corner, "y", "v");
  }
  const auto stated = corners;
  constexpr Corners srgb{{{0.64, 0.33}, {0.3, 0.6}, {0.15, 0.06}}};
  constexpr Corners dci_p3{{{0.68, 0.32}, {0.265, 0.69}, {0.15, 0.06}}};
  for (const auto& [key, standard] : {std::pair{"ntsc", Corners{{{0.67, 0.33}, {0.21, 0.71}, {0.14, 0.08}}}},
                                      {"srgb", srgb},
                                      {"dci_p3", dci_p3},
                                      {"srgb_coverage", srgb},
                                      {"dci_p3_coverage", dci_p3}}) {
    const auto asked = targets.asked(key, 1);
    // A triangle that is drawn towards white from the standard's covers just its own area.
    const bool decides_colours = (spec.states(key) && !states_all_primaries) || (asked && contains(key, "coverage"));
    if (!asked && !decides_colours) {
      continue;
    }
    const auto from = decides_colours ? standard : corners;
    const auto stretched = [&](double stretch) {
      for (std::size_t i = 0; i < corners.size(); ++i) {
        auto& [x, y] = corners.at(i);
        x = !asked && states(i, "x", "u") ? stated.at(i).x : std::lerp(white.x, from.at(i).x, stretch);
        y = !asked && states(i, "y", "v") ? stated.at(i).y : std::lerp(white.y, from.at(i).y, stretch);
        y = std::min(y, 1 - x);
      }
      return gamut_in(spec.method.gamut_space, corners);
    };
    const double share = asked.value_or(targets.typical(key, 0)) / 100;
    stretched(solve(stretched, share * gamut_in(spec.method.gamut_space, standard), 1.6));
    if (asked) {
      return;
    }
  }
}

// The white lies on Krystek's approximation (1985) of the black bodies, in CIE 1960 u and v.
Chromaticity white_of(double kelvin) {
  const double t = kelvin;
  const double u =
      (0.860117757 + 1.54118254e-4 * t + 1.28641212e-7 * t * t) / (1 + 8.42420235e-4 * t + 7.08145163e-7 * t * t);
  const double v =
      (0.317398726 + 4.22806245e-5 * t + 4.20481691e-8 * t * t) / (1 - 2.89741816e-5 * t + 1.61456053e-7 * t * t);
  return {3 * u / (2 * u - 8 * v + 4), 2 * v / (2 * u - 8 * v + 4)};
}

// Full-screen red also holds what leaks through the shut green and blue, and it is that mixture that a datasheet
// states.
void mix_the_colours(Targets& targets, PanelModel& model) {
  const auto colour = std::bind_front(colour_of, std::ref(targets));
  const auto temperature = targets.asked("colour_temperature", 2000);
  const auto usual_white = targets.spec().states("colour_temperature")
                               ? white_of(targets.typical("colour_temperature", 0))
                               : Chromaticity{0.313, 0.329};
  const auto white = temperature ? white_of(*temperature) : colour("white", usual_white);
  std::array corners{colour("red", Chromaticity{0.6, 0.34}), colour("green", Chromaticity{0.32, 0.57}),
                     colour("blue", Chromaticity{0.15, 0.12})};
  stretch_the_gamut(targets, white, corners);
  const auto bluish = unit_light({white.x - 0.015, white.y - 0.02});
  const auto black = bluish * (1 / true_contrast(targets));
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

// The tint grows from left to right, so the outermost points of the layout differ most.
void tint_the_light_guide(Targets& targets, PanelModel& model) {
  const auto& spec = targets.spec();
  const auto asked = targets.asked("colour_uniformity");
  if (!asked && !spec.states("colour_uniformity")) {
    return;
  }
  const auto ends = std::ranges::minmax(layout(spec, uniformity_layouts(spec).back()), {}, &Position::x);
  const auto difference = [&](double tint) {
    model.tint_across = tint;
    const auto uniform_at = [&](Position point) {
      const auto [x, y, z] = model.light(picture_of(Pattern::white()), point, {}, {});
      return std::complex{4 * x, 9 * y} / (x + 15 * y + 3 * z);
    };
    return std::abs(uniform_at(ends.min) - uniform_at(ends.max));
  };
  model.tint_across = solve(difference, asked.value_or(targets.typical("colour_uniformity", 0, 0, 0.4)), 0.5);
}

// Of the changes between the panel's levels, only those that end on a grey are slowed.
void slow_the_greys(Targets& targets, PanelModel& model, double time_constants) {
  const auto& method = targets.spec().method;
  const auto mean_time = [&](double slowing) {
    Seconds sum{};
    int changes = 0;
    for (int from = 0; from < std::ssize(method.grey_levels); ++from) {
      for (int to = 0; to < std::ssize(method.grey_levels); ++to) {
        if (std::abs(to - from) >= method.grey_gap) {
          const bool is_grey = method.grey_levels[to] % targets.spec().max_level() != 0;
          sum += (to > from ? model.to_white : model.to_black) * (is_grey ? slowing : 1);
          ++changes;
        }
      }
    }
    return sum * time_constants / changes / 1ms;
  };
  model.grey_slowing = solve(mean_time, targets.value("grey_to_grey", mean_time(1.3), 0.01), 1000);
}

void time_the_liquid_crystal(Targets& targets, PanelModel& model) {
  // A panel whose datasheet gives only grey to grey is as fast or as slow as that.
  const double usual_total = targets.typical("response_total", 2 * targets.typical("grey_to_grey", 8));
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
  slow_the_greys(targets, model, time_constants);
}

// A datasheet gives either the angle of a contrast, or the contrast at an angle.
void narrow_the_view(Targets& targets, PanelModel& model) {
  const auto& method = targets.spec().method;
  model.view_contrast = method.view_contrast;
  const double head_on = true_contrast(targets);
  const std::array<std::string, 4> sides{"left", "right", "up", "down"};
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const double both_sides = i < 2 ? targets.value("view_horizontal", 120, 2) : targets.value("view_vertical", 100, 2);
    model.view.at(i) = {targets.value("view_" + sides.at(i), both_sides / 2, 1)};
    if (const auto key = "contrast_" + sides.at(i); method.view_angle && targets.spec().states(key)) {
      const double fallen = std::log(head_on / targets.value(key, 0, 1.3)) / std::log(head_on / method.view_contrast);
      model.view.at(i) = *method.view_angle / std::pow(std::max(fallen, 1e-6), 1 / 1.5);
    }
  }
}

}  // namespace

void build_optics(Targets& targets, PanelModel& model) {
  model.crosstalk = targets.asked("crosstalk").value_or(targets.typical("crosstalk", 1, 0, 0.35)) / 100;
  model.half_life = 50'000h;
  model.flicker = targets.value("flicker", 0.8) / 200;
  model.gamma = targets.value("gamma", model.gamma, 0.5);
  narrow_the_view(targets, model);
  shade_the_light_guide(targets, model);
  mix_the_colours(targets, model);
  tint_the_light_guide(targets, model);
  time_the_liquid_crystal(targets, model);
}

}  // namespace panelqc::sim
