#include "instruments/drivers/described/description.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {

TEST_CASE("a command is filled in the instrument's own unit and digits") {
  CHECK(CommandTemplate{"VSET{channel}:{voltage:00.00 V}"}.fill({{"channel", 2}, {"voltage", 3.3}}) == "VSET2:03.30");
  CHECK(CommandTemplate{"I {current:0 mA} {{"}.fill({{"current", 0.25}}) == "I 250 {");
}

TEST_CASE("a reply matches whole, or not at all") {
  const ReplyPattern pattern{"L={luminance fL};{*}x{x}"};
  CHECK(pattern.match("L=+1.0E+01;ab x0.31").value().at("luminance") == about(34.26259, 1e-6));
  for (const auto* reply : {"L=10;x0.31!", "~L=10;x0.31", "L=;x0.31", "L=9.9E37;x0.31", "L=nan;x0.31", "L=10;x"}) {
    CHECK(!pattern.match(reply));
  }
}

TEST_CASE("a fault in a driver file is named with its line") {
  const auto error = [](const std::string& from, const std::string& to) {
    return error_of([&] {
      return load_driver({FileKind::driver, "d.yaml", edited(shipped(FileKind::driver, "example-supply"), from, to)});
    });
  };
  CHECK_MENTIONS(error("VOLT {voltage:0.000 V}", "VOLT {volts V}"), "d.yaml:19:16: \"volts\" is no value");
  CHECK_MENTIONS(error("VOLT {voltage:0.000 V}", "VOLT {voltage}"), "needs the instrument's unit");
  CHECK_MENTIONS(error("VOLT {voltage:0.000 V}", "VOLT {voltage mA}"), "needs the instrument's unit");
  CHECK_MENTIONS(error(":OUTP CH{channel},ON", ":OUTP ON"), "switch_on must send channel");
  CHECK_MENTIONS(error(", off: \"OFF\"", ""), "is_on needs `replies` with off");
  CHECK_MENTIONS(error("  switch_off:", "  switch_of:"), "Did you mean \"switch_o");
  CHECK_MENTIONS(error("RIGOL TECHNOLOGIES,DP832{*}", "{*}"), "must name the model");
}

TEST_CASE("a described instrument's error query is heeded") {
  Rig rig;
  rig.bench = edited(rig.bench, "rigol-dp800", "example-supply");
  rig.answer(":SYST:ERR?", "-222,\"Data out of range\"\n");
  CHECK(rig.run() == Verdict::error);
  CHECK_MENTIONS(rig.record.outcome.error.text, "Data out of range");
  CHECK(rig.count("psu :OUTP CH1,ON") == 0);
}

}  // namespace panelqc::test
