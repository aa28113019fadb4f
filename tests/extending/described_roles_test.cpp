#include "instruments/drivers/described/description.hpp"
#include "instruments/roles/climate.hpp"
#include "instruments/roles/digital_io.hpp"
#include "instruments/roles/edid_reader.hpp"
#include "instruments/roles/gpio.hpp"
#include "instruments/roles/printer.hpp"
#include "instruments/roles/pwm_source.hpp"
#include "instruments/roles/relay.hpp"
#include "tests/support/checks.hpp"

// The instruments here are made up. Each answers from a table, and a line with no entry gets no reply.
namespace panelqc::test {
namespace {

struct MadeUp {
  std::map<std::string, std::string> replies{{"ID?", "ACME 1"}};
  std::string heard;
  SimulatedClock clock;
  Nobody nobody;
  InstrumentConfig config{.name = "it"};
  std::unique_ptr<Instrument> instrument;

  class Wire final : public Transport {
  public:
    explicit Wire(MadeUp& made_up) : it_{&made_up} {}

    void open(Time /*deadline*/, const std::stop_token& /*stop*/) override {}
    void write(std::string_view bytes, Time /*deadline*/) override {
      const std::string line{trim(bytes)};
      it_->heard += line + "|";
      reply_ = it_->replies.contains(line) ? it_->replies.at(line) + "\r\n" : "";
    }
    std::string read_some(Time /*deadline*/, const std::stop_token& /*stop*/) override {
      return std::exchange(reply_, {});
    }

  private:
    MadeUp* it_;
    std::string reply_;
  };

  template <class T>
  T& open(const Driver& driver) {
    instrument.reset();
    config.driver = std::make_shared<Driver>(driver);
    config.role = driver.role;
    const Connector connector = [this](const InstrumentConfig&) { return std::make_unique<Wire>(*this); };
    instrument = config.driver->make({config, connector, clock, nobody});
    instrument->open({});
    heard.clear();
    return dynamic_cast<T&>(*instrument);
  }

  template <class T>
  T& described(const std::string& role, const std::string& rest) {
    return open<T>(
        load_driver({FileKind::driver, "it.yaml",
                     "driver: it\nrole: " + role + "\nidentify: {send: 'ID?', reply: 'ACME {*}'}\n" + rest}));
  }

  template <class T>
  T& built_in(const std::string& name) {
    return open<T>(*std::ranges::find(drivers(), name, &Driver::name));
  }
};

constexpr const char* switches = R"(channels: {from: 0, to: 3}
commands:
  switch_on: "ON {channel}"
  switch_off: {send: "OFF {channel}", reply: OK}
)";
constexpr const char* is_on = "  is_on: {send: 'OUT? {channel}', replies: {on: '1', off: '0'}}\n";
constexpr const char* read_input = "  read_input: {send: 'IN? {channel}', replies: {on: '1', off: '0'}}\n";

TEST_CASE_FIXTURE(MadeUp,
                  "a file describes a relay, an I/O module and a GPIO board, and an output that sticks is a fault") {
  replies.insert({{"OFF 2", "OK"}, {"OUT? 2", "1"}, {"IN? 1", "1"}});
  auto& relay = described<Relay>("relay", std::string{switches} + is_on);
  relay.close({2}, {});
  CHECK(heard == "ON 2|OUT? 2|");
  CHECK_MENTIONS(error_of<StationFault>([&] { relay.release({2}); }), "which is not off");

  auto& io = described<DigitalIo>("io", std::string{switches} + is_on + read_input);
  CHECK(io.is_input_on({1}, {}));
  CHECK_MENTIONS(error_of<StationFault>([&] { io.set_output({2}, false, {}); }), "which is not off");

  auto& pins = described<Gpio>("gpio", std::string{switches} + read_input);
  pins.clear({2});
  CHECK(pins.is_high({1}, {}));
  CHECK_MENTIONS(error_of<StationFault>([&] { pins.clear({3}); }), "no reply");
}

TEST_CASE_FIXTURE(MadeUp, "a file describes a PWM source, whose wave is read back") {
  replies.insert({{"WAVE? 1", "0.2,40"}, {"HIGH? 1", "3300"}});
  auto& source = described<PwmSource>(
      "pwm", std::string{switches} + is_on + R"(  set_wave: "WAVE {channel},{frequency kHz},{duty %},{voltage mV}"
  get_wave: {send: "WAVE? {channel}", reply: "{frequency kHz},{duty %}"}
  set_steady: "DC {channel},{voltage mV}"
  get_voltage: {send: "HIGH? {channel}", reply: "{voltage mV}"})");
  source.configure({1}, {Hertz{200}, Percent{40}}, Volts{3.3}, {});
  CHECK(heard.starts_with("WAVE 1,0.2,40,3300|"));
  CHECK_MENTIONS(error_of<StationFault>([&] {
                   source.configure({1}, {Hertz{200}, Percent{50}}, Volts{3.3}, {});
                 }),
                 "not what was set");
  CHECK_MENTIONS(error_of<StationFault>([&] { source.configure({1}, {}, Volts{1.8}, {}); }), "not what was set");
}

TEST_CASE_FIXTURE(MadeUp, "a file describes a stage and a tilt, which have arrived only once their place agrees") {
  const auto moving = [](const std::string& axes) {
    return fmt::format(
        "commands:\n  home: HOME\n  move: 'GO {0}'\n  position: {{send: 'AT?', reply: '{0}'}}\n"
        "  is_still: {{send: 'BUSY?', replies: {{still: '0', moving: '1'}}}}",
        axes);
  };
  replies.insert({{"BUSY?", "0"}, {"AT?", "-190,-170"}});
  auto& stage = described<Stage>("stage", moving("{stage_x mm},{stage_y mm}"));
  stage.start_move({{10}, {20}}, {});
  stage.wait_until_still({});
  CHECK(heard.starts_with("GO -190,-170|"));
  stage.start_move({}, {});
  CHECK_MENTIONS(error_of<StationFault>([&] { stage.wait_until_still({}); }), "has not come to rest");

  replies["AT?"] = "120,80";
  described<Tilt>("tilt", moving("{horizontal deg},{vertical deg}")).turn_to({{30}, {-10}}, {});
  CHECK(heard.starts_with("GO 120,80|"));
}

TEST_CASE_FIXTURE(MadeUp, "a file describes a room sensor, a chamber and an EDID reader") {
  replies.insert({{"AIR?", "23.5;41"}, {"SET?", "50"}, {"EDID?", std::string(256, 'A')}});
  const auto air =
      described<Climate>("climate", "commands: {read: {send: 'AIR?', reply: '{temperature degC};{humidity %}'}}")
          .read({});
  CHECK(air.temperature == Celsius{23.5});
  CHECK(air.humidity == Percent{41});

  auto& chamber = described<Chamber>("chamber", R"(commands:
  set_temperature: "SET {temperature degC}"
  get_temperature: {send: "SET?", reply: "{temperature degC}"}
  read: {send: "AIR?", reply: "{temperature degC};{*}"}
  start: RUN
  stand_by: STOP)");
  CHECK_MENTIONS(error_of<StationFault>([&] { chamber.hold({Celsius{60}}, {}); }), "not what was set");
  CHECK(!contains(heard, "RUN"));
  chamber.hold({Celsius{50}}, {});
  CHECK(heard.ends_with("SET 50|SET?|RUN|"));

  CHECK(described<EdidReader>("edid", "commands: {read: {send: 'EDID?', reply: '{*}'}}").read_edid({}) ==
        Bytes(128, 0xAA));
}

TEST_CASE_FIXTURE(MadeUp, "a file names commands of its own, which may only ask where it reaches the panel") {
  const std::string own =
      "own_commands: {set_vcom: {send: 'V {value:000}', reply: OK}, get_vcom: {send: 'V?', reply: 'V={value}'}}\n";
  replies.insert({{"V 041", "OK"}, {"V?", "V=41"}});
  auto& board = described<Instrument>("instrument", own);
  CHECK(board.raw("set_vcom 41", {}) == "OK");
  CHECK(board.raw("GET_VCOM", {}) == "41");
  CHECK_MENTIONS(error_of([&] { described<Relay>("relay", own + switches + is_on); }), "can only be queries");
}

TEST_CASE_FIXTURE(MadeUp, "any SCPI instrument has its error queue read, if it has one") {
  replies = {{"*IDN?", "Small meter"}, {"READ?", "+1.5E+00"}};
  CHECK(built_in<Instrument>("scpi").raw("READ?", {}) == "+1.5E+00");
  CHECK(heard == "READ?|");

  replies["SYST:ERR?"] = "+0,\"No error\"";
  auto& meter = built_in<Instrument>("scpi");
  replies["SYST:ERR?"] = "-113,\"Undefined header\"";
  CHECK_MENTIONS(error_of<StationFault>([&] { return meter.raw("CONF:VOTL", {}); }), "Undefined header");
}

// The flags are in the places that Zebra's guide gives them under ~HS.
TEST_CASE_FIXTURE(MadeUp, "a printer that is out of labels is sent none") {
  config.asks_status = true;
  const auto status = [](char paper_out) {
    return fmt::format(
        "\x02{},{},0,1245,000,0,0,0,000,0,0,0\x03\r\n\x02{},0,0,0,1,2,6,0,00000000,1,000\x03\r\n\x02{},0\x03", "030",
        paper_out, "001", 1234);
  };
  replies = {{"~HS", status('0')}};
  auto& printer = built_in<Printer>("zpl");
  replies = {{"~HS", status('1')}};
  CHECK_MENTIONS(error_of<StationFault>([&] { printer.print("^XA^XZ", {}); }), "out of labels");
  CHECK(heard == "~HS|");
}

}  // namespace
}  // namespace panelqc::test
