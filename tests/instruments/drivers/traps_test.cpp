#include "tests/support/rig.hpp"

namespace panelqc::test {

// The simulated instruments start with their traps set. Each test drops the one command that disarms a trap.

TEST_CASE("a supply whose tracking or protection does not take is refused before power") {
  for (const auto* ignored :
       {":OUTP:TRAC CH", ":SYST:ONOFFS OFF", ":OUTP:OVP CH", ":OUTP:OVP:VAL CH", ":SOUR1:CURR 0", ":SOUR2:VOLT 1"}) {
    Rig rig;
    rig.answer(ignored, "");
    CHECK(rig.run() == Verdict::error);
    CHECK_MENTIONS(rig.record.outcome.error.text, "reads back");
    CHECK(rig.count("psu :OUTP CH1,ON") == 0);
  }
}

TEST_CASE("with tracking on, the backlight's voltage does land on VDD") {
  Rig rig;
  rig.bench = plain_bench();
  rig.before_run = [&] { rig.send("psu", ":SOUR1:VOLT 3.3\n:SOUR2:VOLT 12\n:OUTP CH1,ON\n"); };
  rig.run();
  CHECK_MENTIONS(rig.abuses(), "12 V on a pin that takes 4 V");
}

TEST_CASE("a trip is never cleared with the command that switches the output back on") {
  Rig rig;
  rig.before_run = [&] {
    rig.send("psu", ":OUTP:TRAC CH1,OFF\n:OUTP:OVP:VAL CH2,5\n:OUTP:OVP CH2,ON\n:APPL CH2,12,1\n:OUTP CH2,ON\n");
  };
  CHECK(rig.run() == Verdict::pass);
  CHECK(rig.abuses().empty());
}

TEST_CASE("a meter that stays in foot-lamberts, or in another mode, gives no reading") {
  for (const auto* ignored : {"LUS,1", "MDS,0", "ZRC"}) {
    Rig rig;
    rig.answer(ignored, "OK00\r");
    CHECK(rig.run() == Verdict::error);
    CHECK(rig.record.measurements.empty());
  }
}

TEST_CASE("a meter's reply that only looks like a reading is refused") {
  for (const std::string reply : {"OK00,P1,0,-0.063188,0.4563044,300.00000,-0.23,-99999999",
                                  "OK00,P1,0,-99999999,-99999999,-99999999,+0.02,-99999999",
                                  "OK01,P1,0,0.3130000,0.3290000,300.00000,+0.02,-99999999", "OK00", "ER77"}) {
    Rig rig;
    rig.answer("MES", reply + "\r");
    CHECK(rig.run() == Verdict::error);
    CHECK(rig.record.measurements.empty());
  }
}

TEST_CASE("a meter whose temperature has moved is zeroed again, on black") {
  Rig rig;
  rig.sequence = shipped(FileKind::sequence, "quick");
  rig.on_step = [&](std::string_view step) {
    if (step == "lit" && !rig.interceptor) {
      rig.answer("MES", "OK02,P1,0,0.3130000,0.3290000,10.000000,+6.50,-99999999\r", 1);
    }
  };
  CHECK(rig.run() == Verdict::pass);
  CHECK(rig.count("meter ZRC") == 2);
}

TEST_CASE("limited-range video is refused, and would have spoilt contrast") {
  Rig rig;
  rig.answer("DVQM 0", "R:\\>");
  CHECK(rig.run() == Verdict::error);
  CHECK_MENTIONS(rig.record.outcome.error.text, "DVQM reads back 2");

  rig.interceptor = [](auto, std::string_view command, const auto& carry_out) {
    return command.starts_with("DVQM") ? sim::Reply{command == "DVQM?" ? "0\r\n\r\nR:\\>" : "R:\\>"} : carry_out();
  };
  rig.run();
  CHECK(rig.measured("contrast").value < 300);
}

TEST_CASE("a PWM source that still expects 50 ohms is refused, since it would double the voltage") {
  Rig rig;
  rig.answer(":OUTP1:IMP INF", "");
  CHECK(rig.run() == Verdict::error);
  CHECK(rig.count("psu :OUTP CH1,ON") == 0);

  rig.interceptor = [](auto, std::string_view command, const auto& carry_out) {
    return command.starts_with(":OUTP1:IMP") ? sim::Reply{command.ends_with('?') ? "9.9E37\n" : ""} : carry_out();
  };
  rig.run();
  CHECK_MENTIONS(rig.abuses(), "6.6 V on a pin that takes 5.5 V");
}

TEST_CASE("a PWM source that restarts at any time before its output goes on does not double the voltage") {
  Rig clean;
  clean.sequence = sequence_of("[power_on, lit]");
  REQUIRE(clean.run() == Verdict::pass);
  int restarts = 0;
  for (long exchange = 1; clean.commands.at(exchange - 1) != "dimmer :OUTP1:STAT ON"; ++exchange) {
    if (!clean.commands[exchange - 1].starts_with("dimmer")) {
      continue;
    }
    INFO(clean.commands[exchange - 1]);
    Rig rig;
    rig.sequence = clean.sequence;
    rig.before_run = [&] { rig.simulated->inject({sim::FaultKind::power_cycle, exchange}); };
    CHECK(rig.run() != Verdict::fail);
    CHECK(!contains(rig.abuses(), "on a pin that takes"));
    ++restarts;
  }
  CHECK(restarts > 10);
}

TEST_CASE("a tilt axis that has stalled is not taken for one that has arrived") {
  Rig rig;
  rig.answer("/1 1 get pos", "@01 1 OK IDLE FS 384000\r\n");
  CHECK(rig.run() == Verdict::error);
  CHECK(rig.record.readings.empty());
}

TEST_CASE("a generator without OUTG is refused before power") {
  Rig rig;
  rig.answer("OUTG", "Command invalid\r\n\r\nR:\\>");
  CHECK(rig.run() == Verdict::error);
  CHECK(rig.count("psu :OUTP CH1,ON") == 0);
}

TEST_CASE("another instrument at the supply's address is sent nothing else") {
  Rig rig;
  rig.answer("*IDN?", "RIGOL TECHNOLOGIES,DG1062Z,1,1\n");
  CHECK(rig.run() == Verdict::error);
  CHECK_MENTIONS(rig.record.outcome.error.text, "this is a \"DG1062Z\"");
  CHECK(rig.count("psu :") == 0);
}

TEST_CASE("nothing is read until the stage is at rest on its target") {
  Rig rig;
  SUBCASE("it says Idle before it has started") { rig.answer("G4", "ok\r\n"); }
  SUBCASE("homing fails, and still says ok") { rig.answer("$H", "ALARM:9\r\nok\r\n"); }
  SUBCASE("it restarts") { rig.answer("G4", "\r\nGrbl 1.1h ['$' for help]\r\nok\r\n"); }
  CHECK(rig.run() == Verdict::error);
  // It may have reached the centre while the tilt turned.
  CHECK(std::ranges::all_of(rig.record.readings,
                            [&](const Reading& r) { return r.position == rig.simulated->fixture().spec().centre(); }));
}

TEST_CASE("a scope's preamble may be wrong about the count of points, but not about time") {
  Rig rig;
  rig.sequence = sequence_of("[power_on, response_time]");
  const auto falsify = [&](std::size_t field, const std::string& value) {
    rig.interceptor = [=](auto, std::string_view command, const auto& carry_out) {
      auto reply = carry_out();
      if (command == ":WAV:PRE?") {
        const auto old = split(reply.bytes, ',')[field];
        reply.bytes.replace(old.data() - reply.bytes.data(), old.size(), value);
      }
      return reply;
    };
    return rig.run();
  };
  CHECK(falsify(2, "1200") == Verdict::pass);
  CHECK(rig.measured("response_total").value == about(8, 0.015));
  CHECK(falsify(4, "0.000000") == Verdict::error);
  CHECK(falsify(4, "5.000000e-04") == Verdict::error);
  for (const auto* block : {"#9000000000\n", "#9000000003abc\n", "command error"}) {
    rig.answer(":WAV:DATA?", block);
    CHECK(rig.run() == Verdict::error);
  }
}

}  // namespace panelqc::test
