#include "instruments/roles/meter.hpp"
#include "instruments/roles/supply.hpp"
#include "tests/support/benches.hpp"

// What an instrument's last user may have left set.
namespace panelqc::test {
namespace {

std::string opening(const std::string& driver, const std::string& command, const std::string& reply,
                    const std::string& keys = {}) {
  Solo solo{driver, edited(bench_with(driver), "driver: " + driver, "driver: " + driver + keys)};
  solo.simulated.intercept([&](auto, std::string_view heard, const auto& carry_out) {
    return heard.starts_with(command) ? sim::Reply{reply} : carry_out();
  });
  return error_of<StationFault>([&] { return solo.the().open({}); });
}

TEST_CASE("a meter that stays on a user's calibration is refused, and would have passed a dim panel") {
  struct Case {
    std::string driver;
    std::string setting;
    std::string accepted;
    std::string question;
    std::string denial;
  };
  for (const auto& meter : {Case{"konica-minolta-cs2000", "UCCS", "OK00\r", "UCCR", "OK00,00\r"},
                            Case{"colorimetry-research", "SM UserCalibMode", "OK:0:UserCalibMode:No errors\r\n",
                                 "RS UserCalibMode", "OK:0:RS UserCalibMode:None\r\n"}}) {
    INFO(meter.driver);
    CHECK_MENTIONS(opening(meter.driver, meter.setting, meter.accepted), "stays on a user's calibration");

    Rig rig;
    rig.bench = bench_with(meter.driver);
    rig.options.true_values = {{"white_luminance", 230}};
    CHECK(rig.run() == Verdict::fail);
    rig.interceptor = [&](auto, std::string_view heard, const auto& carry_out) {
      if (heard.starts_with(meter.setting) || heard == meter.question) {
        return sim::Reply{heard == meter.question ? meter.denial : meter.accepted};
      }
      return carry_out();
    };
    rig.run();
    CHECK(rig.measured("white_luminance").value == about(276, 0.005));
  }
}

TEST_CASE("a meter's stored lenses and filters must be those of the bench file") {
  const std::string cs2000 = "konica-minolta-cs2000";
  CHECK_MENTIONS(opening(cs2000, "NDFR", "OK00,2\r"), "write fitted: ND 1/100");
  CHECK_MENTIONS(opening(cs2000, "LNSR", "OK00,1\r"), "write fitted: close-up lens");
  CHECK(opening(cs2000, "LNSR", "OK00,1\r", ", fitted: Close-up lens") == "no error");
  CHECK_MENTIONS(opening(cs2000, "LNSR", "OK00,0\r", ", fitted: close-up lens"), "set to \"none\"");
  // The form of the reply is that of the PR-655's manual.
  const std::string attenuated = "00000,MS-75,ND-2,None,None,1 deg,Metric,Adaptive,0 msec,Normal,1 cycles,2 deg\r\n";
  CHECK_MENTIONS(opening("photo-research-pr655", "D602", attenuated), "write fitted: ND-2");
  CHECK(opening("photo-research-pr655", "D602", attenuated, ", fitted: ND-2") == "no error");
  // The reply is the example of the CR series' manual.
  const std::string filtered = "OK:0:RS Filter:ND-100-1,None,None\r\n";
  CHECK_MENTIONS(opening("colorimetry-research", "RS Filter", filtered), "write fitted: ND-100-1");
  CHECK(opening("colorimetry-research", "RS Filter", filtered, ", fitted: ND-100-1") == "no error");
}

TEST_CASE("a CR meter's readings are understood as its manual's examples give them") {
  Solo solo{"colorimetry-research"};
  std::string measured = "OK:0:M:No errors\r\n";
  solo.simulated.intercept([&](auto, std::string_view heard, const auto& carry_out) {
    if (heard == "M" || heard == "RM XYZ") {
      return sim::Reply{heard == "M" ? measured : "OK:0:RM XYZ:1.737e+00,1.685e+00,1.830e+00\r\n"};
    }
    return carry_out();
  });
  const auto read = [&] { return solo.the<Meter>().read({1}, {}); };
  CHECK(read().light.luminance.value == about(1.685));
  CHECK(read().light.colour.x == about(1.737 / 5.252));
  measured = "ER:-305:M:Light intensity too low or unmeasurable\r\n";
  CHECK(read().under_range);
  measured = "OK:103:M:Sync level too low for reliable sync\r\n";
  CHECK_MENTIONS(error_of<StationFault>(read), "103");
}

TEST_CASE("a DP800's timer is stopped before power, and its delayer is refused") {
  Rig rig;
  rig.before_run = [&] { rig.send("psu", ":INST:NSEL 1\n:TIMER ON\n"); };
  SUBCASE("the timer stops") { CHECK(rig.run() == Verdict::pass); }
  SUBCASE("the timer stays on") {
    rig.answer(":TIMER OFF", "");
    CHECK(rig.run() == Verdict::error);
    CHECK(rig.count("psu :OUTP CH1,ON") == 0);
  }
  SUBCASE("the delayer is on") {
    rig.answer(":DELAY?", "ON\n");
    CHECK(rig.run() == Verdict::error);
    CHECK_MENTIONS(rig.record.outcome.error.text, "the delayer of channel 1 is on");
    CHECK(rig.count("psu :OUTP CH1,ON") == 0);
  }
  CHECK(rig.abuses().empty());
}

TEST_CASE("a PGenerator that does not send plain RGB of 8 bits is refused") {
  const std::string get = "CMD:GET_PGENERATOR_CONF_";
  CHECK_MENTIONS(opening("pgenerator", get + "MAX_BPC", "OK:10\x02\r"), "max_bpc reads \"OK:10\". Set it to 8");
  CHECK_MENTIONS(opening("pgenerator", get + "COLOR_FORMAT", "OK:1\x02\r"), "color_format");
  CHECK_MENTIONS(opening("pgenerator", get + "DV_STATUS", "OK:1\x02\r"), "dv_status");
}

TEST_CASE("the Korad's relatives with one output are known by the identities that libsigrok lists") {
  for (const auto* identity : {"KORADKD3005PV2.0", "RND 320-KD3005P V4.2 SN:59834414", "TENMA72-2550V2.0",
                               "TENMA 72-2535 V2.1", "S-LS-31 V2.0", "KORAD KD6005P V2.2"}) {
    CHECK(opening("korad-ka3005p", "*IDN?", identity) == "no error");
  }
  CHECK_MENTIONS(opening("korad-ka3005p", "*IDN?", "KORAD KA3305P V5.8"), "KA3305P");
}

// The newline is from libsigrok's pull request 269, and the level from the manual of vladcis/korad.
TEST_CASE("a KA3005PS that wants a newline gets one, and a level for its protection") {
  Solo solo{"korad-ka3005p"};
  std::string pending;
  std::map<std::string, std::string> stored{{"*IDN", "KORAD KA3005PS V1.5 SN:00106344"}, {"OVP1", "31.00"}};
  solo.simulated.intercept([&](auto, std::string_view heard, const auto& /*carry_out*/) {
    pending += heard;
    const auto line = pending.ends_with('\n') ? std::string{trim(std::exchange(pending, {}))} : "";
    if (contains(line, ":")) {
      stored[line.substr(0, line.find(':'))] = line.substr(line.find(':') + 1);
    }
    return sim::Reply{line.ends_with('?') ? stored.at(line.substr(0, line.size() - 1)) + "\n" : ""};
  });
  CHECK(solo.the().open({}) == "KORAD KA3005PS V1.5 SN:00106344");
  const RailSetting setting{Volts{3.3}, Amperes{0.5}, Volts{4}};
  solo.the<Supply>().configure({1}, setting, {});
  solo.the<Supply>().verify({1}, setting, {});
  CHECK(stored.at("OVP1") == "04.00");
  CHECK(stored.at("VSET1") == "03.30");
}

TEST_CASE("each stored setting matters: without the command that sets it, no run gives the true values") {
  const std::vector<std::pair<std::string, std::string>> settings{
      {"konica-minolta-ca410", "MCH"}, {"konica-minolta-ca310", "MCH"},    {"admesy", ":SENS:SBW"},
      {"photo-research-pr655", "SO2"}, {"keysight-e36300", "VOLT:MODE F"}, {"keysight-e36300", "VOLT:PROT:STAT 1"},
      {"rs-hmp", "ARB:STOP"},          {"rs-nge100", "VOLT:RAMP"},         {"rigol-dg1000z", ":SOUR1:BURS"},
      {"rs-nge100", "ARB:STAT"},       {"rigol-dg1000z", ":SOUR1:MOD"}};
  for (const auto& setting : settings) {
    INFO(setting.first, " ", setting.second);
    Rig rig;
    rig.bench = bench_with(setting.first);
    rig.sequence = sequence_of("[power_on, warm_up, white_luminance]");
    const auto is_right = [&] {
      return rig.run() == Verdict::pass && rig.measured("white_luminance").value == about(300, 0.01);
    };
    CHECK(is_right());
    CHECK(std::ranges::find(rig.record.instruments, setting.first, &InstrumentUsed::driver)->settings.size() > 10);
    const std::map<std::string, std::string> nods{{"MCH", "OK00\r"}, {"SO2", "00000\r\n"}};
    rig.answer(setting.second, nods.contains(setting.second) ? nods.at(setting.second) : "");
    CHECK(!is_right());
  }
}

TEST_CASE("a black calibration that runs out is renewed in the dark, however long the run") {
  Rig rig;
  rig.bench = bench_with("spotread");
  rig.parameters["warm_up"] = Node::of_text("70 min", {});
  rig.options.true_values = {{"contrast", 490}};
  CHECK_MESSAGE(rig.run() == Verdict::fail, rig.record.outcome.error.text);
  CHECK(rig.measured("contrast").value == about(490, 0.01));
  CHECK(rig.notes(NoteKind::retry).empty());
  CHECK_MENTIONS(rig.notes(NoteKind::deviation), "to renew the meter's zero");
  CHECK(rig.abuses().empty());
}

TEST_CASE("a backlight that has faded with heat does not pass because the zero was renewed") {
  Rig rig;
  rig.bench = bench_with("spotread");
  const auto panel = rig.plan().panel;
  const auto fades = [&](int unit) {
    const auto warming = sim::build_panel(panel, {}, 2ms, unit).warming;
    return warming.late_loss > 0.1 && warming.turns_at < 20min;
  };
  int unit = 1;
  while (!fades(unit)) {
    ++unit;
  }
  rig.options.unit = unit;
  CHECK(rig.run() == Verdict::error);
  CHECK(rig.record.outcome.error.code == "changed_by_zero");
}

}  // namespace
}  // namespace panelqc::test
