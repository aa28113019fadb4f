#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

// A negative gate rail and a reset pin, in YAML alone.
struct GateRig {
  GateRig() {
    rig.panel = R"(panel: With a gate rail
extends: B140RTN02.1
rails:
  vgl: {min: -11 V, typ: -10 V, max: -9 V, abs_max: -20 V, current_limit: 30 mA}
pins:
  reset: {min: 2.3 V, max: 3.6 V}
power_sequence:
  vdd_to_video: {max: 5 s}
  video_off_to_vdd_off: {max: 5 s}
  up:
    - vdd
    - vgl: {label: Ta, min: 400 ms, rise: {label: Tb, max: 100 ms}}
    - reset: {label: Tc, after: vdd, min: 900 ms}
    - video
    - vled
  down: [vled, video, reset, vgl, {vdd: {label: Td, min: 300 ms}}]
)";
    rig.bench = edited(rig.bench, "rails:\n", R"(  gates: {driver: rs-hmp, at: sim}
pins:
  reset: {gpio: pins, pin: 2}
rails:
  vgl: {supply: gates, channel: 1, reversed: true}
)");
    rig.bench = edited(rig.bench, "video: {scope: scope", "vgl: {scope: scope");
    rig.sequence = sequence_of("[power_on, lit]");
  }

  [[nodiscard]] const PowerTiming& timing(const std::string& label) const {
    return rig.record.timings.at(std::ranges::find(rig.record.timings, label, &PowerTiming::label) -
                                 rig.record.timings.begin());
  }
  [[nodiscard]] std::string refusal() const {
    return error_of([&] { return rig.plan(); });
  }

  Rig rig;
};

}  // namespace

TEST_CASE_FIXTURE(GateRig, "a negative rail and a pin are powered in their order, and the scope sees the times") {
  rig.sequence = sequence_of(
      "[power_on, lit, {read: {name: v, what: voltage, rail: vgl}}, {check: v}, supply_corners, power_sequence]");
  CHECK_MESSAGE(rig.run() == Verdict::pass, rig.record.outcome.error.text);
  CHECK(rig.abuses().empty());
  CHECK(rig.panel_is_off());
  CHECK(rig.measured("v").value == about(-10, 0.01));
  CHECK_MENTIONS(rig.measured("supply_corners").detail.text, "VGL -11 V, VGL -9 V");
  for (const auto* label : {"Ta", "Tb", "Td"}) {
    CHECK_MESSAGE(timing(label).status == TimingStatus::verified, label);
  }
  CHECK(timing("Ta").measured > 400);
  CHECK(timing("Tc").status == TimingStatus::kept);
  CHECK(describe(timing("Td").interval).text == "VGL down to VDD down");
}

TEST_CASE_FIXTURE(GateRig, "the simulated panel notices a wrong order, a short delay and a wrong polarity") {
  rig.panel_on_fixture = rig.panel;
  std::string expected;
  SUBCASE("order") {
    rig.panel = edited(rig.panel, "reset, vgl, {vdd: {label: Td, min: 300 ms}}", "reset, vdd, vgl");
    expected = "VDD went off while VGL was not off";
  }
  SUBCASE("delay") {
    rig.panel = edited(rig.panel, "min: 900 ms", "min: 1 ms");
    expected = "after VDD went on, and 900 ms are needed";
  }
  SUBCASE("polarity") {
    rig.panel = edited(rig.panel, "min: -11 V, typ: -10 V, max: -9 V, abs_max: -20 V", "typ: 10 V");
    rig.bench = edited(rig.bench, ", reversed: true", "");
    expected = "10 V on a pin that takes -20 V at most";
  }
  rig.run();
  CHECK_MENTIONS(rig.abuses(), expected);
}

TEST_CASE_FIXTURE(GateRig, "a stop at any exchange lowers further rails in their order") {
  rig.run();
  for (std::size_t last = 1; last < rig.commands.size(); last += 2) {
    GateRig stopped;
    stopped.rig.interceptor = [&](std::string_view, std::string_view, const auto& carry_out) {
      if (stopped.rig.commands.size() == last) {
        stopped.rig.stop.request_stop();
      }
      return carry_out();
    };
    stopped.rig.run();
    INFO("after ", rig.commands[last - 1]);
    CHECK(stopped.rig.abuses() == "");
    CHECK(stopped.rig.panel_is_off());
  }
}

TEST_CASE_FIXTURE(GateRig, "a rail that this panel lacks is switched off too, since the last panel may have had it") {
  rig.panel = shipped(FileKind::panel, "B140RTN02.1");
  CHECK(rig.run() == Verdict::pass);
  CHECK(rig.count("pins gpio clear 2") == 2);
  CHECK(rig.count("pins gpio set 2") == 0);
}

TEST_CASE("further rails are refused unless both files say enough to power them safely") {
  for (const auto& [from, to, cause] :
       {std::tuple{", reversed: true", "", "bench.yaml:20:3: vgl is -10 V. Ground this channel's positive terminal"},
        {"gates, channel: 1, reversed: true", "psu, channel: 3, reversed: true", "share their negative terminal"},
        {"reset: {gpio: pins, pin: 2}", "reset: {gpio: pins, pin: 2, level: 5 V}", "5 V is not a high level"},
        {"reset: {gpio", "rest: {gpio", "needs the pin reset"},
        {"abs_max: -20 V", "abs_max: 20 V", "different signs"},
        {"abs_max: -20 V", "abs_max: -10.5 V", "-11 V is beyond the absolute maximum of -10.5 V"},
        {"    - video\n", "", "this list lacks \"video\""},
        {"    - vdd\n", "    - vdd\n    - vdd\n", "twice"},
        {"[vled, video, reset", "[video, vled, reset", "the other way round"},
        {"after: vdd", "after: vled", "panel.yaml:13:33"}}) {
    GateRig gates;
    auto& file = contains(gates.rig.panel, from) ? gates.rig.panel : gates.rig.bench;
    file = edited(file, from, to);
    CHECK_MENTIONS(gates.refusal(), cause);
  }
  Rig unordered;
  unordered.panel = "panel: p\nextends: B140RTN02.1\nrails:\n  avdd: {typ: 10 V, current_limit: 50 mA}";
  CHECK_MENTIONS(error_of([&] { return unordered.plan(); }), "panel.yaml:4:3: with more than vdd and vled, the order");
}

}  // namespace panelqc::test
