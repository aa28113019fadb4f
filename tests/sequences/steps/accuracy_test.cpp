#include <random>

#include "tests/support/rig.hpp"

namespace panelqc::test {

TEST_CASE("a typical panel of each model passes on 20 seeds, unharmed") {
  for (const auto& panel : five_panels()) {
    for (unsigned seed = 1; seed <= 20; ++seed) {
      Rig rig;
      rig.panel = shipped(FileKind::panel, panel);
      rig.options.seed = seed;
      CAPTURE(panel);
      CAPTURE(seed);
      CHECK_MESSAGE(rig.run() == Verdict::pass, rig.record.outcome.error.text);
      CHECK(rig.abuses().empty());
      CHECK(rig.notes(NoteKind::deviation).empty());
      CHECK(rig.notes(NoteKind::retry).empty());
      CHECK(rig.record.outcome.warm_up_time == 30min);
      CHECK(rig.panel_is_off());
    }
  }
}

TEST_CASE("measured values agree with the true ones") {
  struct Row {
    std::string key;
    double least;
    double most;
    double fraction;
    double absolute;
  };
  const std::vector<Row> rows{
      {"white_luminance", 150, 450, 0.01}, {"uniformity_5", 1.02, 1.3, 0.01}, {"uniformity_13", 1.31, 1.9, 0.01},
      {"contrast", 200, 1200, 0.015},      {"response_rise", 1.5, 22, 0.015}, {"response_fall", 1.5, 22, 0.015},
      {"crosstalk", 0.3, 6, 0, 0.15},      {"idd", 150, 400, 0.005},          {"red_x", 0.57, 0.63, 0, 0.002},
      {"red_y", 0.31, 0.36, 0, 0.002},     {"green_x", 0.29, 0.35, 0, 0.002}, {"green_y", 0.54, 0.61, 0, 0.002},
      {"blue_x", 0.12, 0.18, 0, 0.002},    {"blue_y", 0.05, 0.16, 0, 0.002},  {"white_x", 0.28, 0.34, 0, 0.002},
      {"white_y", 0.30, 0.36, 0, 0.002}};
  std::mt19937 random{7};
  std::map<std::string, double> worst;
  for (unsigned seed = 0; seed < 50; ++seed) {
    Rig rig;
    rig.panel = shipped(FileKind::panel, five_panels()[seed % 5]);
    rig.options.seed = seed;
    for (const auto& row : rows) {
      rig.options.true_values[row.key] = std::uniform_real_distribution{row.least, row.most}(random);
    }
    rig.run();
    for (const auto& row : rows) {
      const double truth = rig.options.true_values[row.key];
      const double error = std::abs(rig.measured(row.key).value - truth);
      CHECK_MESSAGE(error <= row.fraction * truth + row.absolute, row.key, " with seed ", seed);
      worst[row.key] = std::max(worst[row.key], row.fraction > 0 ? error / truth : error);
    }
  }
  for (const auto& entry : worst) {
    MESSAGE("largest error of ", entry.first, ": ", entry.second);
  }
}

TEST_CASE("the NTSC ratio is that of the datasheet's typical primaries") {
  const std::array ratios{52.18, 50.70, 67.45, 46.30, 47.12};
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    Rig rig;
    rig.panel = shipped(FileKind::panel, five_panels()[i]);
    rig.sequence = shipped(FileKind::sequence, "quick");
    CHECK(rig.run() == Verdict::pass);
    CHECK(rig.measured("ntsc").value == about(ratios.at(i), 0.003));
    CHECK(rig.measured("ntsc").verdict == Judgement::info);
  }
}

TEST_CASE("rising means white to black, unless the panel file says otherwise") {
  Rig rig;
  rig.before_run = [&] {
    rig.simulated->fixture().model().to_black = 1ms;
    rig.simulated->fixture().model().to_white = 3ms;
  };
  // 1 - exp(-t^1.5) goes from 10 % to 90 % between these two times.
  const double span = std::pow(std::log(10), 2.0 / 3) - std::pow(std::log(10.0 / 9), 2.0 / 3);
  rig.run();
  CHECK(rig.measured("response_rise").value == about(span, 0.015));
  rig.panel = edited(rig.panel, "rise: white_to_black", "rise: black_to_white");
  rig.run();
  CHECK(rig.measured("response_rise").value == about(3 * span, 0.015));
}

TEST_CASE("a panel many times slower than its limit fails, and is no ERROR") {
  for (const double total : {40.0, 80.0, 200.0}) {
    Rig rig;
    rig.sequence = sequence_of("[power_on, response_time]");
    rig.options.true_values = {{"response_total", total}};
    CHECK(rig.run() == Verdict::fail);
    CHECK(rig.measured("response_total").value == about(total, 0.03));
  }
}

TEST_CASE("a generator that shows a pattern a second late gives true values, if the bench file says so") {
  Rig rig;
  rig.bench = edited(rig.bench, "latency: 100 ms", "latency: 1 s");
  rig.options.true_values = {{"crosstalk", 2.5}};
  CHECK(rig.run() == Verdict::pass);
  CHECK(rig.measured("contrast").value == about(600, 0.015));
  CHECK(rig.measured("crosstalk").value == about(2.5, 0.06));
  CHECK(rig.measured("response_total").value == about(8, 0.015));
}

TEST_CASE("an operator can stand in for the stage") {
  Rig rig;
  rig.bench = edited(rig.bench, "{driver: grbl, at: sim, travel: [600 mm, 400 mm]}", "{driver: manual}");
  rig.sequence = sequence_of("[power_on, warm_up, white_luminance, uniformity: 13]");
  rig.options.true_values = {{"uniformity_13", 1.4}};
  rig.answers.resize(20);
  CHECK(rig.run() == Verdict::pass);
  CHECK(rig.questions.size() == 13);
  CHECK(rig.measured("uniformity_13").value == about(1.4, 0.01));
}

TEST_CASE("the gamma sequence finds the exponent of a 6-bit and an 8-bit panel") {
  for (const auto* panel : {"B140RTN02.1", "B101UAT02.2"}) {
    Rig rig;
    rig.panel = shipped(FileKind::panel, panel);
    rig.sequence = shipped(FileKind::sequence, "gamma");
    rig.before_run = [&] { rig.simulated->fixture().model().gamma = 2.4; };
    CHECK(rig.run() == Verdict::pass);
    for (const auto* key : {"gamma_10", "gamma_50", "gamma_80"}) {
      CHECK(rig.measured(key).value == about(2.4, 0.005));
    }
  }
}

}  // namespace panelqc::test
