#include "instruments/sim/panel/specimen.hpp"
#include "metrology/statistics/statistics.hpp"
#include "sequences/plan/look_plan.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/shift.hpp"

namespace panelqc::test {
namespace {

struct LookingRig {
  Rig rig;

  LookingRig() {
    rig.sequence = sequence_of("[room, power_on, warm_up, white_luminance, contrast, power_draw, inrush]");
  }

  void pass_at(int number) {
    rig.foresee = [number](const EarlyLook& look) {
      return look.number == number ? std::optional{Note{NoteKind::deviation, "early"}} : std::nullopt;
    };
  }

  [[nodiscard]] double early(std::size_t look, const std::string& key) const {
    return std::ranges::find(rig.record.looks.at(look).values, key, &EarlyValue::key)->value;
  }

  [[nodiscard]] Seconds least_lit_for(const std::string& step) const {
    Seconds least = 1000h;
    for (const auto& reading : rig.record.readings) {
      least = reading.step == step ? std::min(least, reading.conditions.value().lit_for) : least;
    }
    return least;
  }
};

// The typical panel is 5 % too bright when cold, with a time constant of 5 min.
TEST_CASE_FIXTURE(LookingRig, "a full run looks at set times, and takes no longer and judges no more for it") {
  rig.run();
  const auto plain = rig.record;
  pass_at(0);
  REQUIRE(rig.run() == Verdict::pass);
  CHECK(rig.record.outcome.station_time.count() == about(plain.outcome.station_time.count(), 1e-3));
  CHECK(rig.record.measurements.size() == plain.measurements.size());
  CHECK(rig.record.notes_of(NoteKind::deviation).empty());
  CHECK(least_lit_for("white_luminance") >= 30min);
  REQUIRE(rig.record.looks.size() == 3);
  for (const auto& [look, minutes] : {std::pair{0U, 0.1}, {1U, 3.0}, {2U, 10.0}}) {
    CHECK(early(look, "white_luminance") == about(300 * (1 + 0.05 * std::exp(-minutes / 5)), 0.002));
  }
}

TEST_CASE_FIXTURE(LookingRig, "a look that is good enough gives the run its values") {
  pass_at(2);
  REQUIRE(rig.run() == Verdict::pass);
  CHECK(rig.record.outcome.is_early_pass());
  CHECK(rig.record.outcome.station_time < 4min);
  CHECK(rig.measured("contrast").value == early(1, "contrast"));
  CHECK_FALSE(contains(rig.notes(NoteKind::not_measured), run_ended_early().text));
  CHECK(rig.abuses().empty());
  CHECK(rig.panel_is_off());
}

TEST_CASE_FIXTURE(LookingRig, "whatever a model says, a panel that fails anything gets its full time") {
  pass_at(1);
  for (const auto& [key, value] : {std::pair{"contrast", 400}, {"idd", 400}, {"inrush", 2300}}) {
    rig.options.true_values = {{key, value}};
    CHECK(rig.run() == Verdict::fail);
    CHECK_FALSE(rig.record.outcome.measured_early);
    CHECK(std::ranges::count(rig.record.measurements, std::string{key}, &Measurement::key) == 1);
    CHECK(least_lit_for("white_luminance") >= 30min);
    CHECK(rig.abuses().empty());
  }
}

TEST_CASE_FIXTURE(LookingRig, "a fault in a look ends the looks, and not the run") {
  pass_at(1);
  rig.on_step = [this, is_spoilt = false](std::string_view step) mutable {
    if (step == "early look" && !std::exchange(is_spoilt, true)) {
      rig.answer("MES", "garbage\r", 1);
    }
  };
  CHECK(rig.run() == Verdict::pass);
  CHECK(rig.record.looks.empty());
  CHECK(least_lit_for("white_luminance") >= 30min);
  CHECK_MENTIONS(rig.notes(NoteKind::retry), "early_look");
}

TEST_CASE("there are no looks where they could not stand for all that needs the warm-up") {
  const auto has_looks = [](const std::string& steps, Seconds credit = {}) {
    Rig rig;
    rig.sequence = sequence_of("[power_on, " + steps + "]");
    auto plan = rig.plan();
    plan.credit = credit;
    return takes_looks(plan);
  };
  CHECK(has_looks("warm_up, contrast, dcr"));
  CHECK_FALSE(has_looks("warm_up, contrast", 1min));
  for (const auto* steps : {"contrast", "warm_up", "{warm_up: 20 min}, contrast", "warm_up, contrast, contrast",
                            "{warm_up: {until_stable: 1 %}}, contrast", "warm_up, contrast, dcr, uniformity",
                            "warm_up, contrast, {check: {key: twice, value: 2 * contrast, min: 1}}",
                            "warm_up, contrast, {repeat: {times: 1, steps: [dcr]}}"}) {
    CHECK_MESSAGE(!has_looks(steps), steps);
  }
  Rig rack;
  rack.bench = rack_of(2);
  CHECK_FALSE(takes_looks(rack.plan()));
}

TEST_CASE_FIXTURE(LookingRig, "the units of the production drift in their own ways, to the values that are set") {
  rig.sequence = sequence_of("[power_on, warm_up, white_luminance, contrast, response_time]");
  pass_at(0);
  std::set<long> drifts;
  for (const int unit : {1, 2, 900}) {
    rig.options = {.true_values = {{"white_luminance", 280}, {"contrast", 550}, {"response_total", 10}}, .unit = unit};
    rig.run();
    for (const auto& [key, value] : rig.options.true_values) {
      CHECK(rig.measured(key).value == about(value, key == "response_total" ? 0.02 : 0.002));
      CHECK(early(0, key) > 1.02 * value);
    }
    drifts.insert(std::lround(early(0, "white_luminance") * 2));
  }
  CHECK(drifts.size() == 3);
}

TEST_CASE("the production scatters as its manual says") {
  panelqc::Process all;
  panelqc::Process lots;
  int late = 0;
  for (int lot = 0; lot < 400; ++lot) {
    double sum = 0;
    for (int place = 1; place <= 100; ++place) {
      const sim::Specimen panel{lot * sim::Specimen::panels_in_a_lot + place};
      all.add(panel.deviate("contrast"));
      sum += panel.deviate("contrast");
      late += panel.late_loss() > 0 ? 1 : 0;
    }
    lots.add(sum / 100);
  }
  CHECK(all.sigma_overall() == about(1, 0.03));
  CHECK(lots.sigma_overall() == about(0.5, 0.12));
  CHECK(late == about(40, 0.4));
}

}  // namespace
}  // namespace panelqc::test
