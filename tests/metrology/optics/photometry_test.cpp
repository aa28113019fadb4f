#include "metrology/optics/photometry.hpp"

#include <rapidcheck.h>

#include "metrology/limits/limits.hpp"
#include "metrology/optics/points.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {

TEST_CASE("the NTSC ratio of known gamuts") {
  CHECK(ntsc_ratio({0.67, 0.33}, {0.21, 0.71}, {0.14, 0.08}).value == about(100));
  // sRGB has an area of 0.11205, against 0.1582.
  CHECK(ntsc_ratio({0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}).value == about(70.83, 1e-4));
}

TEST_CASE("the datasheets' notes 3, 5 and 7") {
  const std::vector<Luminance> points{{200}, {250}, {240}, {210}, {225}};
  CHECK(average(points).value == about(225));
  CHECK(uniformity(points) == about(1.25));
  CHECK(crosstalk({50}, {48}).value == about(4));
  CHECK(crosstalk({50}, {52}).value == about(4));
}

TEST_CASE("the 13 points are the five, and eight more 10 mm from the edge") {
  const PanelSpec panel{.active_area = {{300}, {200}}};
  const auto at = [](double x, double y) { return Position{{x}, {y}}; };
  CHECK(layout(panel, 5) == std::vector{at(75, 50), at(225, 50), at(150, 100), at(75, 150), at(225, 150)});
  CHECK(layout(panel, 13) == std::vector{at(10, 10), at(150, 10), at(290, 10), at(75, 50), at(225, 50), at(10, 100),
                                         at(150, 100), at(290, 100), at(75, 150), at(225, 150), at(10, 190),
                                         at(150, 190), at(290, 190)});
  CHECK(crosstalk_points(panel.active_area) == std::vector{at(37.5, 100), at(150, 25), at(262.5, 100), at(150, 175)});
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
