#include "tests/support/checks.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

struct Flow : Rig {
  Verdict run_steps(const std::string& steps) {
    sequence = sequence_of(steps);
    return run();
  }

  std::string error_in(const std::string& steps) {
    sequence = sequence_of(steps);
    return error_of([&] { return plan(); });
  }
};

TEST_CASE_FIXTURE(Flow, "a branch that is not taken has its limits listed, and one that is taken can fail the panel") {
  const std::string steps =
      "[power_on, warm_up, {uniformity: {points: 5}}, {if: {when: uniformity_5 > 1.2, then: [{uniformity: {points: "
      "13}}]}}]";
  options.true_values = {{"uniformity_5", 1.1}};
  CHECK(run_steps(steps) == Verdict::pass);
  CHECK(record.find("uniformity_13") == nullptr);
  CHECK_MENTIONS(notes(NoteKind::not_measured), "a branch that was not taken");
  CHECK(std::ranges::count(record.notes_of(NoteKind::not_judged), "uniformity_13", &Note::subject) == 1);

  options.true_values = {{"uniformity_5", 1.22}, {"uniformity_13", 1.7}};
  CHECK(run_steps(steps) == Verdict::fail);
  CHECK(measured("uniformity_13").verdict == Judgement::fail);
}

TEST_CASE_FIXTURE(Flow, "later steps count only on what both branches do") {
  const std::string sets_a = "{let: {name: a, value: 1}}";
  CHECK_MENTIONS(error_in("[{if: {when: 1 > 0, then: [" + sets_a + "]}}, {check: a}]"), "no earlier step sets \"a\"");
  CHECK(error_in("[{if: {when: 1 > 0, then: [" + sets_a + "], else: [" + sets_a + "]}}, {check: a}]") == "no error");
  CHECK_MENTIONS(error_in("[{while: {when: 0, at_most: 2, steps: [" + sets_a + "]}}, {check: a}]"), "no earlier step");
  CHECK_MENTIONS(error_in("[{if: {when: 0, then: [power_on]}}, contrast]"), "needs the panel on");
}

TEST_CASE_FIXTURE(Flow, "a dark panel fails even where `lit` stands on a branch that is not taken") {
  options.true_values = {{"white_luminance", 0}};
  CHECK(run_steps("[power_on, {if: {when: 0, then: [lit]}}, {read: a}, {check: {key: k, value: 1, min: 0}}]") ==
        Verdict::fail);
}

TEST_CASE_FIXTURE(Flow, "all the errors of a sequence are listed at once, in every branch, and none twice over") {
  const auto error = error_in(R"(
  - power_on: {nonsense: 1}
  - read: {name: a, what: lumen}
  - if:
      when: a > b
      then: [contrst]
      else: [{set: {rail: vdd, voltage: 40 V}}]
  - check: a)");
  for (const auto* part : {"nonsense", "lumen", "no earlier step sets \"b\"", "contrst", "40 V is above"}) {
    CHECK_MENTIONS(error, part);
  }
  CHECK(split(error, '\n').size() == 5);
}

TEST_CASE_FIXTURE(Flow, "all the errors of a bench are listed at once") {
  bench = edited(edited(edited(bench, "grbl", "gerbil"), "psu, channel: 2", "psu, channel: 9"), "weight: 0.5 g",
                 "weight: 1 V");
  bench = edited(bench, "rigol-ds1000z", "rigol");
  CHECK(split(error_in("[power_on]"), '\n').size() == 4);
}

TEST_CASE_FIXTURE(Flow, "a loop ends with its condition, is bounded, and forgets no failure") {
  const auto counting = [](int to, const std::string& more) {
    return fmt::format(
        "[{{let: {{name: n, value: 0}}}}, {{while: {{when: n < {}, at_most: 5, steps: "
        "[{{let: {{name: n, value: n + 1}}}}{}]}}}}, {{check: {{value: n, min: 0}}}}]",
        to, more);
  };
  CHECK(run_steps(counting(5, "")) == Verdict::pass);
  CHECK(measured("n").value == 5);
  CHECK(run_steps(counting(6, "")) == Verdict::error);
  CHECK(record.outcome.error.code == "loop_never_ends");
  CHECK(run_steps(counting(3, ", {check: {key: k, value: n, min: 3}}")) == Verdict::fail);
}

std::string search_for(const std::string& value, const std::string& target) {
  return fmt::format(
      "[{{search: {{name: s, from: 0, to: 255, resolution: 1, value: v, target: {}, steps: "
      "[{{check: {{key: v, value: '{}', max: 5}}}}]}}}}, {{check: s}}]",
      target, value);
}

TEST_CASE_FIXTURE(Flow, "a search finds every target and every valley exactly, and judges only its last round") {
  for (int best = 0; best <= 255; ++best) {
    for (const auto& steps :
         {search_for(fmt::format("abs(s - {}) * (s > {} ? 9 : 1)", best, best), "least"),
          search_for(fmt::format("s - {}", best), "0"), search_for(fmt::format("{} - s", best), "0")}) {
      REQUIRE_MESSAGE(run_steps(steps) == Verdict::pass, steps);
      CHECK(measured("s").value == best);
      CHECK(record.measurements.size() == 2);
    }
  }
  CHECK(run_steps(search_for("6 + abs(s - 7)", "least")) == Verdict::fail);
  CHECK(run_steps(search_for("s", "300")) == Verdict::error);
  CHECK(record.outcome.error.code == "target_out_of_range");
}

TEST_CASE_FIXTURE(Flow, "a computed voltage or duty past the panel's limits is never applied") {
  CHECK(run_steps("[power_on, {set: {rail: vdd, voltage: 3.3 * 0.95}}, {read: {name: v, what: voltage, rail: vdd}}, "
                  "{check: {value: v, min: 3 V}}]") == Verdict::pass);
  CHECK(measured("v").value == about(3.135, 0.003));
  for (const auto* setting :
       {"rail: vdd, voltage: 3.3 * 2", "rail: vdd, voltage: 1 - 2", "rail: vdd, voltage: 1 / (max_level - max_level)",
        "duty: 50 * 3", "duty: 0 * max_level", "duty: 1 / 100"}) {
    INFO(setting);
    CHECK(run_steps(fmt::format("[power_on, {{set: {{{}}}}}, contrast]", setting)) == Verdict::error);
    CHECK(abuses().empty());
    CHECK(panel_is_off());
  }
}

TEST_CASE_FIXTURE(Flow, "a value at another duty is not held to the datasheet's limit") {
  run_steps("[power_on, warm_up, {set: {duty: 50 %}}, white_luminance]");
  CHECK(measured("white_luminance").value == about(150, 0.03));
  CHECK(measured("white_luminance").verdict == Judgement::info);
}

TEST_CASE_FIXTURE(Flow, "a reply is a number, hex, text or a list, and a text can be judged and compared") {
  interceptor = [](auto, std::string_view heard, const auto& carry_out) {
    const std::map<std::string_view, std::string> replies{{"*TST?", "#H1F\n"}, {"*OPT?", "1.5, -2E-1\n"}};
    return replies.contains(heard) ? sim::Reply{replies.at(heard)} : carry_out();
  };
  const auto steps = [](const std::string& wanted) {
    return R"(
  - send: {to: psu, command: "*TST?", name: a, as: hex}
  - send: {to: psu, command: "*OPT?", name: [b, c]}
  - send: {to: psu, command: "*IDN?", name: id, as: text}
  - check: {key: sum, value: a + b + c}
  - if: {when: id != "x" and a == 31, then: [{check: {value: id, is: )" +
           wanted + "}}]}";
  };
  CHECK(run_steps(steps("['Nothing', 'RIGOL*DP83?*']")) == Verdict::pass);
  CHECK(measured("sum").value == about(32.3));
  CHECK(run_steps(steps("Keysight*")) == Verdict::fail);
  CHECK(run_steps("[{send: {to: psu, command: '*OPT?', name: [a, b, c]}}]") == Verdict::error);
  CHECK_MENTIONS(error_in("[{if: {when: serial > 3, then: [power_on]}}]"), "can only be compared");
}

TEST_CASE_FIXTURE(Flow, "a sequence can switch any pin but the panel's") {
  const auto plain = bench;
  bench = plain + "outputs: {lamp: {gpio: pins, pin: 7}}\n";
  run_steps("[{switch: {output: lamp, to: on}}]");
  CHECK(count("pins gpio set 7") == 1);
  CHECK_MENTIONS(error_in("[{send: {to: pins, command: gpio set 0}}]"), "name it under the bench's outputs");
  bench = plain + "outputs: {lamp: {gpio: pins, pin: 0}}\n";
  CHECK_MENTIONS(error_in("[power_on]"), "is already used");
}

TEST_CASE_FIXTURE(Flow, "nothing real that acts on the panel can join a simulated bench") {
  bench = edited(bench, "rigol-dp800, at: sim", "rigol-dp800, at: 'TCPIP::127.0.0.1::1::SOCKET'");
  CHECK_MENTIONS(error_in("[power_on]"), "is real and acts on the panel");
}

}  // namespace
}  // namespace panelqc::test
