#include <algorithm>
#include <array>
#include <span>

#include "metrology/optics/photometry.hpp"
#include "reports/charts/charts.hpp"
#include "reports/charts/plot.hpp"

namespace panelqc {
namespace {

// The CIE 1931 2° observer, from 380 to 700 nm.
constexpr std::array spectral_locus = std::to_array<Chromaticity>(
    {{0.1741, 0.0050}, {0.1644, 0.0109}, {0.1566, 0.0177}, {0.1440, 0.0297}, {0.1241, 0.0578}, {0.1096, 0.0868},
     {0.0913, 0.1327}, {0.0687, 0.2007}, {0.0454, 0.2950}, {0.0235, 0.4127}, {0.0082, 0.5384}, {0.0039, 0.6548},
     {0.0139, 0.7502}, {0.0389, 0.8120}, {0.0743, 0.8338}, {0.1142, 0.8262}, {0.1547, 0.8059}, {0.2296, 0.7543},
     {0.3016, 0.6923}, {0.3731, 0.6245}, {0.4441, 0.5547}, {0.5125, 0.4866}, {0.6270, 0.3725}, {0.7347, 0.2653}});
constexpr std::array ntsc = std::to_array<Chromaticity>({{0.67, 0.33}, {0.21, 0.71}, {0.14, 0.08}});

std::vector<Dot> outline(const Plot& plot, std::span<const Chromaticity> colours) {
  std::vector<Dot> dots(colours.size());
  std::ranges::transform(colours, dots.begin(), [&](Chromaticity c) { return plot.at(c.x, c.y); });
  return dots;
}

// A box in u'v' is a leaning one here. Returns whether the colour is outside it.
bool add_box(Plot& plot, const Measurement* across, const Measurement* up, Chromaticity (*to_xy)(double, double),
             double& right_edge) {
  if (across == nullptr || up == nullptr) {
    return false;
  }
  const auto& a = across->limit;
  const auto& b = up->limit;
  if (a.min && a.max && b.min && b.max) {
    const std::array box{to_xy(*a.min, *b.min), to_xy(*a.max, *b.min), to_xy(*a.max, *b.max), to_xy(*a.min, *b.max)};
    plot.add(Path{.points = outline(plot, box), .closed = true});
    right_edge = std::max({right_edge, box[1].x, box[2].x});
  }
  return across->verdict == Judgement::fail || up->verdict == Judgement::fail;
}

void add_colour(Plot& plot, const RunRecord& run, const std::string& name, Chromaticity colour) {
  double right_edge = colour.x;
  const bool fails_xy = add_box(
      plot, run.find(name + "_x"), run.find(name + "_y"),
      [](double x, double y) {
        return Chromaticity{x, y};
      },
      right_edge);
  const bool fails_uv = add_box(
      plot, run.find(name + "_u"), run.find(name + "_v"),
      [](double u, double v) {
        return from_uniform({u, v});
      },
      right_edge);
  const bool fails = fails_xy || fails_uv;
  const auto beside = plot.at(right_edge, colour.y);
  plot.add(Circle{plot.at(colour.x, colour.y), 2, fails ? 0.0 : 1.0});
  plot.add(Label{.at = {beside.x + 5, beside.y},
                 .text = upper(name.substr(0, 1)) + (fails ? " FAIL" : ""),
                 .align = Align::start,
                 .ink = 1,
                 .bold = fails});
}

}  // namespace

std::optional<Drawing> chromaticity_diagram(const RunRecord& run) {
  Plot plot{{.title = "Colour, CIE 1931",
             .caption = "Dots are measured and boxes are the limits. The dashed triangle is NTSC 1953.",
             .height = 270},
            {"x", 0, 0.8},
            {"y", 0, 0.9}};
  plot.add(Path{.points = outline(plot, spectral_locus), .stroke = 0.6, .closed = true});
  plot.add(Path{.points = outline(plot, ntsc), .stroke = 0.45, .dashed = true, .closed = true});
  std::vector<Chromaticity> measured;
  for (const std::string name : {"red", "green", "blue", "white"}) {
    const auto* x = run.find(name + "_x");
    const auto* y = run.find(name + "_y");
    if (x == nullptr || y == nullptr) {
      return std::nullopt;
    }
    add_colour(plot, run, name, {x->value, y->value});
    measured.push_back({x->value, y->value});
  }
  plot.add(Path{.points = outline(plot, std::span{measured}.first(3)), .stroke = 0.75, .closed = true});
  return plot.finish();
}

}  // namespace panelqc
