#include <random>

#include "metrology/warm_up/model_review.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/production.hpp"

namespace panelqc::test {
namespace {

EarlyLook look_with(double value, double change, std::optional<double> uncertainty = {}) {
  return {.number = 1, .from = 100s, .to = 160s, .change = {change}, .values = {{"light", value, uncertainty}}};
}

RunRecord run_with(double early, double change, double warm) {
  RunRecord run;
  run.add(look_with(early, change));
  run.add(Measurement{.key = "light", .value = warm, .limit = {.min = 250}, .verdict = Judgement::pass});
  return run;
}

// Each loses 5 %, and 2 % more for each percent of change. A scatter of 1 % is at right angles to that.
WarmUpModel model_of_twenty() {
  std::vector<RunRecord> runs;
  for (int i = 0; i < 20; ++i) {
    const double excess = i % 2 == 0 ? 1 : -1;
    runs.push_back(run_with(300, -2 + excess, 300 * (0.95 + 0.02 * excess + (i % 4 < 2 ? 0.01 : -0.01))));
  }
  return learn_from(runs);
}

// Each leverage is 1/20 + 1/20. SciPy gives 4.648 for Student's t with a tail of 0.0001 and 18 degrees of freedom.
TEST_CASE("the interval is that of a straight line's held-out errors, with the uncertainty on top") {
  auto look = look_with(400, -2, 3);
  predict(model_of_twenty(), {}, look);
  const double reach = 400 * 4.648 * 0.01 / 0.9 + 3;
  CHECK(look.values[0].predicted.min.value() == about(380 - reach, 1e-4));
  CHECK(look.values[0].predicted.max.value() == about(380 + reach, 1e-4));
  look = look_with(400, -1);
  predict(model_of_twenty(), {}, look);
  CHECK(look.values[0].predicted.min.value() + look.values[0].predicted.max.value() == about(2 * 388, 1e-4));
}

TEST_CASE("values that all stand at the end of the bench's range are not taken to be steady") {
  const auto least_predicted = [](bool was_learnt_at_the_end, bool is_at_the_end) {
    std::vector runs(20, run_with(300, -2, 300));
    runs.back().looks[0].values[0].may_hide_drift = was_learnt_at_the_end;
    auto look = look_with(300, -2);
    look.values[0].may_hide_drift = is_at_the_end;
    predict(learn_from(runs), {}, look);
    return look.values[0].predicted.min.value();
  };
  CHECK(least_predicted(true, false) == about(285, 1e-6));
  CHECK(least_predicted(false, true) == about(285, 1e-6));
}

TEST_CASE("a past run that would have had the full time says which key held it back") {
  auto model = model_of_twenty();
  model.runs.clear();
  const std::array runs{run_with(279, -2, 265), run_with(278, -2, 264), run_with(400, 2.2, 380)};
  const auto rehearsals = rehearse(model, runs);
  CHECK(rehearsals[0].held_back_by.empty());
  CHECK(rehearsals[1].held_back_by == std::vector<std::string>{"light"});
  CHECK(rehearsals[2].passes_at == nullptr);
  CHECK(rehearsals[2].held_back_by.empty());
}

TEST_CASE("a look passes only with its interval and its value inside, on time, and on a usual curve") {
  const auto model = model_of_twenty();
  const auto passes = [&](EarlyLook look, const std::vector<EarlyLook>& before = {}) {
    predict(model, before, look);
    return is_sure_to_pass(model, look);
  };
  CHECK(passes(look_with(279, -2)));
  CHECK_FALSE(passes(look_with(278, -2)));
  CHECK_FALSE(passes(look_with(279, -2, 1)));
  CHECK_FALSE(passes(look_with(400, 2.2)));
  CHECK_FALSE(passes(look_with(400, -2), {{.is_unusual = true}}));
  for (const auto spoil : {+[](EarlyLook& look) { look.from = 115s; }, +[](EarlyLook& look) { look.to = 140s; },
                           +[](EarlyLook& look) { look.number = 2; }, +[](EarlyLook& look) { look.values.clear(); }}) {
    auto look = look_with(400, -2);
    spoil(look);
    CHECK_FALSE(passes(look));
  }
}

TEST_CASE("with normal scatter, the outcome falls short of its interval no more often than the stated risk") {
  std::mt19937_64 random{1};
  std::normal_distribution<double> normal;
  const auto draw = [&] {
    const double change = normal(random);
    return run_with(300, change, 290 + 4 * change + 2 * normal(random));
  };
  int misses = 0;
  for (int models = 0; models < 500; ++models) {
    std::vector<RunRecord> runs(30);
    std::ranges::generate(runs, draw);
    const auto model = learn_from(runs);
    for (int panels = 0; panels < 200; ++panels) {
      auto run = draw();
      predict(model, {}, run.looks[0]);
      misses += run.measurements[0].value < run.looks[0].values[0].predicted.min ? 1 : 0;
    }
  }
  CHECK(misses <= 20);  // Ten are expected at most, of which twenty is over three deviations more.
}

TEST_CASE("one run that went far astray widens the interval to take it in, and shows as an escape") {
  std::vector<RunRecord> runs;
  for (int i = 0; i < 100; ++i) {
    runs.push_back(run_with(300, i % 3, i == 7 ? 240 : 290 + i % 2));
    runs.back().header.id = std::to_string(i);
    runs.back().outcome.verdict = i == 7 ? Verdict::fail : Verdict::pass;
  }
  const auto model = learn_from(runs);
  auto look = runs[7].looks[0];
  predict(model, {}, look);
  CHECK(look.values[0].predicted.holds(240));
  CHECK(ModelReview{.rehearsals = rehearse(model, runs)}.escapes() == 1);
}

}  // namespace
}  // namespace panelqc::test
