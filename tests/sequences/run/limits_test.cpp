#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

struct Bounds {
  std::string key;
  std::optional<double> min;
  std::optional<double> max;
};

std::vector<Bounds> colours(const std::array<double, 8>& typical, double tolerance) {
  const std::array keys{"red_x", "red_y", "green_x", "green_y", "blue_x", "blue_y", "white_x", "white_y"};
  std::vector<Bounds> rows;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    rows.push_back({keys.at(i), typical.at(i) - tolerance, typical.at(i) + tolerance});
  }
  return rows;
}

void check_side(const std::string& panel, const std::string& key, double bound, double outwards) {
  const bool colour = key.ends_with("_x") || key.ends_with("_y");
  const double points = key == "crosstalk" ? 0.3 : 0.02 * bound;
  const double step = outwards * (colour ? 0.003 : points);
  for (const auto expected : {Judgement::fail, Judgement::pass}) {
    // 2.703 W at 100 mA would need more than this panel's 26.4 V.
    if (panel == "B101UAT02.2" && key == "pled" && expected == Judgement::fail) {
      continue;
    }
    Rig rig;
    rig.sequence = incoming_without_other_limits();
    rig.panel = shipped(FileKind::panel, panel);
    rig.options.true_values = {{key, expected == Judgement::fail ? bound + step : bound - step}};
    CAPTURE(key);
    CAPTURE(rig.options.true_values[key]);
    const auto verdict = rig.run();
    const auto& measured = rig.measured(key);
    CHECK((outwards > 0 ? measured.limit.max : measured.limit.min).value() == about(bound));
    CHECK(measured.verdict == expected);
    CHECK((expected == Judgement::pass || verdict == Verdict::fail));
    CHECK(rig.abuses().empty());
  }
}

// The bounds are typed from the datasheet a second time, so a slip in a panel file shows too.
void check_limits(const std::string& panel, std::vector<Bounds> rows, const std::vector<Bounds>& more) {
  rows.insert(rows.end(), more.begin(), more.end());
  for (const auto& row : rows) {
    if (row.min) {
      check_side(panel, row.key, *row.min, -1);
    }
    if (row.max) {
      check_side(panel, row.key, *row.max, 1);
    }
  }
  Rig rig;
  rig.panel = shipped(FileKind::panel, panel);
  rig.run();
  const auto judged = std::ranges::count_if(rig.record.measurements, [](const Measurement& m) {
    return m.verdict == Judgement::pass && !m.key.starts_with("view_") && !m.key.starts_with("dcr_") &&
           m.key != "inrush";
  });
  CHECK_MESSAGE(judged == static_cast<long>(rows.size() + 2), "nothing else is judged but lit and edid");
}

}  // namespace

TEST_CASE("B140RTN02.1 fails just outside each limit, and passes just inside") {
  check_limits("B140RTN02.1", colours({0.60, 0.35, 0.32, 0.58, 0.15, 0.13, 0.313, 0.329}, 0.03),
               {{"white_luminance", 255},
                {"uniformity_5", {}, 1.25},
                {"uniformity_13", {}, 1.53},
                {"contrast", 500},
                {"crosstalk", {}, 4},
                {"response_total", {}, 16},
                {"idd", {}, 360},
                {"pdd", {}, 1.3},
                {"pled", {}, 2.7},
                {"power_total", {}, 4.0}});
}

TEST_CASE("B140RW02-V1 fails just outside each limit, and passes just inside") {
  check_limits("B140RW02-V1", colours({0.61, 0.35, 0.32, 0.56, 0.15, 0.13, 0.313, 0.329}, 0.03),
               {{"white_luminance", 210},
                {"uniformity_5", {}, 1.25},
                {"uniformity_13", {}, 1.5},
                {"contrast", 300},
                {"crosstalk", {}, 4},
                {"response_total", {}, 16},
                {"idd", {}, 454},
                {"pdd", {}, 1.5},
                {"pled", {}, 3.3},
                {"power_total", {}, 4.8}});
}

TEST_CASE("B101UAT02.2 fails just outside each limit, and passes just inside") {
  auto coordinates = colours({0.619, 0.334, 0.306, 0.605, 0.148, 0.060, 0.313, 0.329}, 0.03);
  coordinates[3].max = 0.633;
  check_limits("B101UAT02.2", coordinates,
               {{"white_luminance", 340},
                {"uniformity_5", {}, 1.25},
                {"uniformity_13", {}, 1.5},
                {"crosstalk", {}, 4},
                {"response_rise", {}, 18},
                {"response_fall", {}, 17},
                {"response_total", {}, 35},
                {"idd", {}, 303},
                {"pdd", {}, 1.09},
                {"pled", {}, 2.65},
                {"power_total", {}, 3.65}});
}

TEST_CASE("B156XTN04.1 fails just outside each limit, and passes just inside") {
  check_limits("B156XTN04.1", colours({0.58, 0.335, 0.33, 0.565, 0.155, 0.14, 0.313, 0.329}, 0.03),
               {{"uniformity_5", {}, 1.25},
                {"uniformity_13", {}, 1.6},
                {"contrast", 300},
                {"crosstalk", {}, 4},
                {"response_total", {}, 16},
                {"idd", {}, 250},
                {"pdd", {}, 0.8},
                {"pled", {}, 2.7},
                {"power_total", {}, 3.5}});
}

TEST_CASE("B141EW04-V6 fails just outside each limit, and passes just inside") {
  check_limits("B141EW04-V6", colours({0.575, 0.335, 0.315, 0.56, 0.155, 0.125, 0.313, 0.329}, 0.02),
               {{"white_luminance", 200},
                {"uniformity_5", {}, 1.2},
                {"uniformity_13", {}, 1.8},
                {"contrast", 300},
                {"crosstalk", {}, 1.4},
                {"response_rise", {}, 8},
                {"response_fall", {}, 17},
                {"response_total", {}, 25}});
}

}  // namespace panelqc::test
