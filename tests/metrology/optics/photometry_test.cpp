#include "metrology/optics/photometry.hpp"

#include <rapidcheck.h>

#include "metrology/limits/limits.hpp"
#include "metrology/optics/gamut.hpp"
#include "metrology/optics/points.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {

TEST_CASE("the NTSC ratio of known gamuts") {
  CHECK(gamut(ntsc_1953, ntsc_1953).value == about(100));
  // sRGB has an area of 0.11205, against 0.1582.
  CHECK(gamut(srgb_primaries, ntsc_1953).value == about(70.83, 1e-4));
}

TEST_CASE("the datasheets' notes 3, 5 and 7") {
  const std::vector<Luminance> points{{200}, {250}, {240}, {210}, {225}};
  CHECK(average(points).value == about(225));
  CHECK(uniformity(points) == about(1.25));
  CHECK(crosstalk({50}, {48}).value == about(4));
  CHECK(crosstalk({50}, {52}).value == about(4));
}

TEST_CASE("the 13 points are the five, and eight more 10 mm from the edge") {
  PanelSpec panel{.active_area = {{300}, {200}}};
  const auto at = [](double x, double y) { return Position{{x}, {y}}; };
  CHECK(layout(panel, 5) == std::vector{at(75, 50), at(225, 50), at(150, 100), at(75, 150), at(225, 150)});
  CHECK(layout(panel, 13) == std::vector{at(10, 10), at(150, 10), at(290, 10), at(75, 50), at(225, 50), at(10, 100),
                                         at(150, 100), at(290, 100), at(75, 150), at(225, 150), at(10, 190),
                                         at(150, 190), at(290, 190)});
  panel.method.grid_margin = 0.25;
  CHECK(layout(panel, 9) == std::vector{at(75, 50), at(150, 50), at(225, 50), at(75, 100), at(150, 100), at(225, 100),
                                        at(75, 150), at(150, 150), at(225, 150)});
}

TEST_CASE("gamuts in both spaces, as an area and as a coverage") {
  // By the shoelace formula, sRGB's triangle is 0.11205 in xy, and DCI-P3's is 0.152.
  CHECK(gamut(dci_p3_primaries, srgb_primaries).value == about(100 * 0.152 / 0.11205));
  CHECK(gamut(srgb_primaries, ntsc_1953, GamutSpace::uv).value == about(87.2, 1e-3));
  CHECK(gamut(dci_p3_primaries, srgb_primaries, GamutSpace::xy, GamutForm::coverage).value == about(100));
  // Mirrored through the middle of one side, a triangle keeps its area and covers nothing.
  const Primaries mirrored{srgb_primaries[0], {0.49, -0.21}, srgb_primaries[2]};
  CHECK(gamut(mirrored, srgb_primaries).value == about(100));
  CHECK(gamut(mirrored, srgb_primaries, GamutSpace::xy, GamutForm::coverage).value < 1e-9);
}

TEST_CASE("the colour temperatures of the CIE's illuminants") {
  CHECK(correlated_colour_temperature({0.44757, 0.40745}) == about(2856, 4e-3));  // A
  CHECK(correlated_colour_temperature({0.34567, 0.35850}) == about(5003, 4e-3));  // D50
  CHECK(correlated_colour_temperature({0.31271, 0.32902}) == about(6504, 4e-3));  // D65
  CHECK(correlated_colour_temperature({0.28315, 0.29711}) == about(9305, 4e-3));  // D93
}

TEST_CASE("uniformity by each maker's formula, and gamma from a power law") {
  const std::vector<Luminance> points{{80}, {100}, {90}};
  CHECK(uniformity(points, UniformityForm::min_over_max_percent) == about(80));
  CHECK(uniformity(points, UniformityForm::deviation_percent) == about(20));
  CHECK(uniformity(points, UniformityForm::min_over_mean_percent) == about(800.0 / 9));
  const std::vector<GreyReading> cubes{{0.25, {3}}, {0.5, {10}}, {1, {66}}};
  CHECK(fitted_gamma(cubes, {2}) == about(3));
}

TEST_CASE("limits are inclusive, and nothing that is not a value meets one") {
  CHECK(judge(500, {.min = 500}) == Judgement::pass);
  CHECK(judge(1.25, {.max = 1.25}) == Judgement::pass);
  CHECK(judge(std::nextafter(500, 0), {.min = 500}) == Judgement::fail);
  CHECK(judge(INFINITY, {.min = 500}) == Judgement::fail);
  CHECK(judge(NAN, {.min = 1, .max = 2}) == Judgement::fail);
  CHECK(judge(1, {.typ = 500}) == Judgement::info);
}

TEST_CASE("a printed value never seems to disagree with its verdict") {
  CHECK(format_value(499.996, {.min = 500}) == "499.996");
  CHECK(format_value(1.250004, {.max = 1.25}) == "1.250004");
  CHECK(format_value(612.345, {.min = 500}) == "612.3");
  CHECK(rc::check([] {
    const double bound = *rc::gen::inRange(1, 100'000) / 1000.0;
    const double value = bound + *rc::gen::inRange(-9, 10) * std::pow(10, -*rc::gen::inRange(0, 15));
    RC_ASSERT((std::stod(format_value(value, {.max = bound})) <= std::stod(format_bound(bound))) == (value <= bound));
  }));
}

}  // namespace panelqc::test
