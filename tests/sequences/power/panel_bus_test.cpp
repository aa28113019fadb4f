#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

struct BusRig : Rig {
  explicit BusRig(const std::string& model = "YDP395BT001") {
    panel = shipped(FileKind::panel, model);
    sequence = sequence_of("[power_on, edid, lit]");
    fits_bench = true;
  }

  // What went to the bus, in hex.
  [[nodiscard]] std::vector<std::string> sent() const {
    std::vector<std::string> found;
    for (const auto& command : commands) {
      if (command.starts_with("bus transfer")) {
        found.emplace_back(words(command)[2]);
      }
    }
    return found;
  }

  [[nodiscard]] std::string refusal() const {
    return error_of([&] { return plan(); });
  }
};

}  // namespace

TEST_CASE("a panel is identified, then initialised, and put to sleep before its power goes") {
  BusRig rig;
  CHECK(rig.run() == Verdict::pass);
  CHECK(rig.abuses() == "");
  CHECK(rig.measured("edid").detail.text == "A1: 88 02");
  const auto sent = rig.sent();
  REQUIRE(sent.size() == 39);
  CHECK(sent[0] == "A1");
  CHECK(sent[1] == "FF7701000013");
  CHECK(std::vector(sent.end() - 4, sent.end()) == std::vector<std::string>{"11", "29", "28", "10"});
}

TEST_CASE("another model fails by its identity, and gets no initialisation") {
  for (const auto* model : {"YDP395BT001", "AM200Q460460LK"}) {
    BusRig rig{model};
    rig.options.true_values = {{"edid", 1}};
    CHECK(rig.run() == Verdict::fail);
    CHECK(rig.measured("edid").verdict == Judgement::fail);
    CHECK(rig.sent().size() == 2);
    CHECK(rig.abuses() == "");
    CHECK(rig.panel_is_off());
  }
}

TEST_CASE("a bus with nothing on it, or with an answer that changes, blames no panel") {
  BusRig rig;
  SUBCASE("all high") { rig.answer("transfer A1", "A1:FFFFFF\n"); }
  SUBCASE("all low") { rig.answer("transfer A1", "A1:000000\n"); }
  SUBCASE("once wrong") { rig.answer("transfer A1", "A1:C4117F\n", 1); }
  rig.sequence = sequence_of("[{power_on: {retries: 0}}, edid]");
  CHECK(rig.run() == Verdict::error);
  CHECK_MENTIONS(rig.record.outcome.error.text, "no steady answer on its bus");
  CHECK(rig.panel_is_off());
}

TEST_CASE("a panel stays dark without the whole of its initialisation") {
  BusRig rig;
  rig.panel_on_fixture = rig.panel;
  rig.panel = edited(rig.panel, "    - 29\n", "");
  CHECK(rig.run() != Verdict::pass);
}

TEST_CASE_FIXTURE(BusRig, "a sequence writes and reads a register, and the report says so") {
  panel = edited(panel, "  one_time:", "  volatile: [51]\n  one_time:");
  sequence = sequence_of(
      "[power_on, {write_register: {bytes: 51 01 80}}, {read_register: {command: 51, count: 2, name: level}},"
      " {check: {key: level, value: level, min: 384, max: 384}}]");
  CHECK(run() == Verdict::pass);
  CHECK_MENTIONS(notes(NoteKind::deviation), "wrote 51 01 80 to the panel");
}

TEST_CASE_FIXTURE(BusRig, "nothing that may burn is sent unless the step says so") {
  sequence = sequence_of("[power_on, {write_register: {bytes: B0 4D}}]");
  CHECK_MENTIONS(refusal(), "may burn one-time memory");
  sequence = sequence_of("[power_on, {read_register: {command: CC AA, name: x}}]");
  CHECK_MENTIONS(refusal(), "listed under one_time");
  sequence = sequence_of("[power_on, {write_register: {bytes: CC AA, may_burn: true}}, lit]");
  CHECK(refusal() == "no error");
  panel = edited(panel, "- CC 10", "- CC AA");
  CHECK_MENTIONS(refusal(), "listed under one_time");
}

TEST_CASE_FIXTURE(BusRig, "nothing is sent to a panel that is off") {
  for (const auto* steps : {"[{read_register: {command: 0A, name: x}}, power_on]",
                            "[power_on, power_off, {write_register: {bytes: 29, may_burn: true}}]",
                            "[{send: {to: bus, command: 'transfer 29 0 0 1 8'}}]"}) {
    sequence = sequence_of(steps);
    CHECK_MESSAGE(refusal() != "no error", steps);
  }
  sequence = sequence_of("[power_on]");
  panel =
      edited(edited(panel, "    - vdd\n", "    - init\n    - vdd\n"), "    - init: {label: tRT, min: 120 ms}\n", "");
  CHECK_MENTIONS(refusal(), "init would be on while vdd is off");
}

TEST_CASE_FIXTURE(BusRig, "a bench must have an instrument for the panel's kind of bus") {
  fits_bench = false;
  bench = edited(bench, "rails:\n",
                 "  bus: {driver: i2c-bus, at: sim}\npins: {reset: {gpio: pins, pin: 3, level: 2.8 V}}\nrails:\n");
  CHECK_MENTIONS(refusal(), "an instrument for this panel's kind of bus");
  panel = edited(panel, "kind: spi_9bit", "kind: i2c\n  address: 3C");
  CHECK(run() == Verdict::pass);
  CHECK(count("bus transfer A1 2 60 ") == 1);
}

TEST_CASE("a black under the meter's range gives a contrast that meets a minimum, and never a maximum") {
  BusRig rig{"AM200Q460460LK"};
  rig.sequence = sequence_of("[power_on, contrast]");
  const auto oled = rig.panel;
  const auto run_with = [&](const std::string& limit) {
    rig.panel = edited(oled, "contrast: {typ: 100000}", "contrast: " + limit);
    rig.record = {};
    return rig.run();
  };
  CHECK(run_with("{min: 10000}") == Verdict::pass);
  CHECK_MENTIONS(rig.measured("contrast").detail.text, "at least this");
  CHECK(run_with("{min: 9000000}") == Verdict::error);
  CHECK(run_with("{min: 10000, max: 9000000}") == Verdict::error);
  CHECK(run_with("{max: 5000}") == Verdict::fail);
  rig.options.true_values = {{"contrast", 9000}};
  CHECK(run_with("{min: 10000}") == Verdict::fail);
}

TEST_CASE("an OLED that is darkened comes back in its order, with what the sequence wrote to it") {
  BusRig rig{"AM200Q460460LK"};
  rig.sequence = sequence_of("[power_on, {write_register: {bytes: 02 00 51 00 F0}}, contrast]");
  rig.panel = edited(rig.panel, "contrast: {typ: 100000}", "contrast: {min: 100000}");
  rig.options.true_values = {{"contrast", 50000}};
  CHECK(rig.run() == Verdict::fail);
  CHECK(rig.abuses() == "");
  CHECK(rig.count("bus transfer 02002900") == 2);
  CHECK(rig.count("bus transfer 02005100F0") == 2);
}

TEST_CASE("an OLED's gamma needs no black") {
  BusRig rig{"AM200Q460460LK"};
  rig.panel = edited(rig.panel, "limits:", "limits:\n  gamma: {min: 1.9, max: 2.5}");
  rig.sequence = sequence_of("[power_on, gamma]");
  rig.options.true_values = {{"gamma", 2.6}};
  CHECK(rig.run() == Verdict::fail);
  CHECK(rig.measured("gamma").value == about(2.6, 0.01));
}

TEST_CASE("the camera passes an OLED, whose dark frames take it through its power order") {
  BusRig rig{"AM200Q460460LK"};
  rig.sequence = shipped(FileKind::sequence, "camera");
  CHECK_MESSAGE(rig.run() == Verdict::pass, rig.record.outcome.error.text);
  CHECK(rig.abuses() == "");
}

TEST_CASE("a pure red, whose x and y add up to 1, is a light that exists") {
  BusRig rig{"AM200Q460460LK"};
  rig.sequence =
      sequence_of("[power_on, {repeat: {times: 5, steps: [{show: red}, {read: {name: x, what: x}}]}}, {check: x}]");
  rig.options.true_values = {{"red_x", 0.66}, {"red_y", 0.34}};
  CHECK(rig.run() == Verdict::pass);
  CHECK(rig.measured("x").value == about(0.66, 0.001));
}

}  // namespace panelqc::test
