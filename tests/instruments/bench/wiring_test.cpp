#include "tests/support/benches.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

std::string without_line(const std::string& text, const std::string& start) {
  const auto at = text.find(start);
  return text.substr(0, at) + text.substr(text.find('\n', at) + 1);
}

TEST_CASE("five fixed probes stand in for a stage") {
  Rig rig;
  // The centre, and a quarter of 309.6 by 174.15 mm to each side.
  rig.bench =
      edited(without_line(without_line(bench_with("konica-minolta-ca310"), "  stage:"), "  tilt:"), "spot: 10 mm",
             "fixed_at: [[0 mm, 0 mm], [-77.4 mm, -43.5 mm], [77.4 mm, -43.5 mm], [-77.4 mm, 43.5 mm], "
             "[77.4 mm, 43.5 mm]]");
  CHECK_MENTIONS(error_of([&] { return rig.plan(); }), "needs a probe fixed at");
  rig.sequence = sequence_of("[power_on, white_luminance, {uniformity: 5}, contrast]");
  rig.options.true_values = {{"uniformity_5", 1.3}};
  CHECK(rig.run() == Verdict::fail);
  CHECK(rig.measured("uniformity_5").value == about(1.3, 0.005));
}

TEST_CASE("a generator that cannot switch its output off needs a relay") {
  Rig rig;
  rig.bench = without_line(bench_with("pgenerator"), "video_relay");
  CHECK_MENTIONS(error_of([&] { return rig.plan(); }), "needs a video_relay");
}

TEST_CASE("VDD and the backlight cannot share a switch") {
  Rig rig;
  rig.bench = edited(bench_with("korad-ka3005p"), "psu2, channel: 1", "psu, channel: 1");
  CHECK_MENTIONS(error_of([&] { return rig.plan(); }), "is already used on line");
  rig.bench = bench_with("korad-ka3005p");
  rig.answer("*IDN?", "KORAD KD3305P V4.0");
  CHECK(rig.run() == Verdict::error);
  CHECK(rig.count("psu OUT1") == 0);
}

TEST_CASE("an open lid or an emergency stop aborts the run within a second, in order") {
  for (const auto& [input, cause] : {std::pair{"lid", "the lid is open"}, {"emergency_stop", "emergency stop"}}) {
    for (const double at : {0.0, 14.0, 600.0, 1818.0}) {
      Rig rig;
      rig.bench +=
          "interlocks: {lid: {gpio: pins, pin: 4, safe: high}, emergency_stop: {gpio: pins, pin: 5, safe: low}}";
      rig.options.true_values = {{input, at}};
      CHECK(rig.run() == Verdict::aborted);
      CHECK_MENTIONS(rig.record.outcome.error.text, cause);
      CHECK(rig.simulated->fixture().voltage(signals::enable, Time{Seconds{at + 1}}) == Volts{});
      CHECK(rig.panel_is_off());
      CHECK(rig.abuses().empty());
    }
  }
}

TEST_CASE("a closed lid changes nothing, and one that cannot be read ends the run") {
  Rig rig;
  rig.sequence = shipped(FileKind::sequence, "quick");
  rig.bench += "interlocks: {lid: {gpio: pins, pin: 4, safe: high}}";
  CHECK(rig.run() == Verdict::pass);
  rig.answer("gpio read", "");
  CHECK(rig.run() == Verdict::aborted);
  CHECK_MENTIONS(rig.record.outcome.error.text, "cannot be read");
}

TEST_CASE("align finds a panel that lies off centre") {
  Rig rig;
  rig.sequence = shipped(FileKind::sequence, "align");
  rig.options.true_values = {{"offset_x", 12.5}, {"offset_y", -7}};
  REQUIRE_MESSAGE(rig.run() == Verdict::pass, rig.record.outcome.error.text);
  CHECK(std::abs(rig.measured("offset_x").value - 12.5) < 0.3);
  CHECK(std::abs(rig.measured("offset_y").value + 7) < 0.3);
}

}  // namespace
TEST_CASE("a stage's speed carries its unit, and gives the time of a move") {
  const auto stage_with = [](const std::string& keys) {
    const auto text = edited(shipped(FileKind::bench, "sim"), "driver: grbl", "driver: grbl, " + keys);
    return load_bench({FileKind::bench, "b.yaml", text}).find(Role::stage)->stage;
  };
  const auto stage = stage_with("speed: 6000 mm/min, acceleration: 500 mm/s2");
  // Each ramp takes 0.2 s and 10 mm, which leaves 80 mm at 100 mm/s. A move of 5 mm is two ramps of 0.1 s.
  CHECK(stage.travel_time({}, {{100}, {30}}).count() == about(1.2));
  CHECK(stage.travel_time({}, {{5}, {0}}).count() == about(0.2));
  CHECK_MENTIONS(error_of([&] { return stage_with("speed: 6000"); }), "mm/s");
}

}  // namespace panelqc::test
