#include "instruments/drivers/described/described_base.hpp"
#include "instruments/drivers/generator/fixed_mode.hpp"
#include "instruments/drivers/meter/linked_meter.hpp"
#include "instruments/drivers/supply/linked_supply.hpp"

// The supply, the meter and the generator that a driver file describes.
namespace panelqc {
namespace {

class DescribedSupply final : public LinkedSupply {
public:
  DescribedSupply(const Description& description, const DriverContext& context)
      : link_{context.make_link()}, does_{description, link_} {
    link_.set_handshake([this](const std::stop_token& stop) { return does_.handshake(stop); });
  }

  std::string open(const std::stop_token& stop) override {
    link_.get_in_step(stop);
    return link_.identity();
  }

  std::string raw(std::string_view line, const std::stop_token& stop) override { return does_.raw(line, stop); }

  void configure(Channel channel, const RailSetting& setting, const std::stop_token& stop) override {
    does_.set("set_over_voltage", on(channel, {{"voltage", setting.over_voltage.value}}), stop);
    does_.set("set_current", on(channel, {{"current", setting.current_limit.value}}), stop);
    does_.set("set_voltage", on(channel, {{"voltage", setting.voltage.value}}), stop);
  }

  void verify(Channel channel, const RailSetting& setting, const std::stop_token& stop) override {
    const auto check = [&](std::string_view command, const std::string& name, double set, double tolerance) {
      if (does_.has(command)) {
        expect(command, does_.run(command, on(channel), stop).values.at(name), set, tolerance);
      }
    };
    check("get_voltage", "voltage", setting.voltage.value, volts_tolerance);
    check("get_current", "current", setting.current_limit.value, amperes_tolerance);
    check("get_over_voltage", "voltage", setting.over_voltage.value, volts_tolerance);
  }

  // Only a reply that the file calls off counts as off.
  bool is_on(Channel channel, const std::stop_token& stop) override {
    return does_.run("is_on", on(channel), stop).meaning != "off";
  }

  Load measure(Channel channel, const std::stop_token& stop) override {
    const auto values = does_.run("measure", on(channel), stop).values;
    return {Volts{values.at("voltage")}, Amperes{values.at("current")}};
  }

  Regulation regulation(Channel channel, const std::stop_token& stop) override {
    if (!does_.has("regulation")) {
      return regulation_at(measure(channel, stop), {does_.run("get_current", on(channel), stop).values.at("current")});
    }
    return does_.run("regulation", on(channel), stop).meaning == "cc" ? Regulation::constant_current
                                                                      : Regulation::constant_voltage;
  }

private:
  static Values on(Channel channel, Values values = {}) {
    values["channel"] = channel.number;
    return values;
  }

  void send_on(Channel channel, const std::stop_token& stop) override { does_.run("switch_on", on(channel), stop); }
  void send_off(Channel channel) override { does_.run("switch_off", on(channel), {}); }
  Link& link() override { return link_; }

  Link link_;
  Interpreter does_;
};

class DescribedMeter final : public LinkedMeter {
public:
  DescribedMeter(const Description& description, const DriverContext& context)
      : LinkedMeter{context}, does_{description, link()} {}

  std::string raw(std::string_view line, const std::stop_token& stop) override { return does_.raw(line, stop); }
  void zero(const std::stop_token& stop) override { does_.set("zero", {}, stop); }
  void require_in_step(const std::stop_token& stop) override { does_.require_in_step(stop); }

  void synchronise(Hertz frame_rate, const std::stop_token& stop) override {
    frame_rate_ = frame_rate;
    does_.set("synchronise", {{"frequency", frame_rate.value}}, stop);
  }

  MeterReading read(Channel /*probe*/, const std::stop_token& stop) override {
    auto [meaning, values, reply] = does_.run("read", {}, stop);
    return reading({Luminance{values["luminance"]}, {values["x"], values["y"]}}, meaning == "under_range", reply);
  }

private:
  std::string set_up(const std::stop_token& stop) override {
    auto name = does_.handshake(stop);
    synchronise(frame_rate_, stop);
    return name;
  }

  Interpreter does_;
  Hertz frame_rate_{60};
};

class DescribedGenerator final : public FixedModeGenerator, public VideoSwitch {
public:
  DescribedGenerator(const Description& description, const DriverContext& context)
      : FixedModeGenerator{context}, does_{description, link()} {}

  std::string raw(std::string_view line, const std::stop_token& stop) override { return does_.raw(line, stop); }
  bool is_on(const std::stop_token& stop) override { return does_.run("is_on", {}, stop).meaning != "off"; }

  void switch_on(const std::stop_token& stop) override {
    does_.set("switch_on", {}, stop);
    if (!is_on(stop)) {
      link().fail(coded("output_reads_off", "its output reads back as off, but was switched on."));
    }
  }

  void switch_off() override {
    does_.run("switch_off", {}, {});
    if (is_on({})) {
      link().fail(coded("output_reads_on", "its output reads back as on, but was switched off."));
    }
  }

private:
  std::string set_up(const std::stop_token& stop) override { return does_.handshake(stop); }

  Mode mode(const std::stop_token& stop) override {
    const auto answer = does_.run("mode", {}, stop);
    return mode_in(answer.values, answer.reply);
  }

  void paint(const Pattern& pattern, Resolution screen, const std::stop_token& stop) override {
    const auto field = in_levels(pattern.field);
    const auto draw = [&](std::string_view command, const Box& box) {
      const auto [red, green, blue] = in_levels(box.colour);
      const auto [width, height, left, top] = in_pixels(box, screen);
      const std::map<std::string, long> values{{"red", red},
                                               {"green", green},
                                               {"blue", blue},
                                               {"width", width},
                                               {"height", height},
                                               {"left", left},
                                               {"top", top},
                                               {"field_red", field[0]},
                                               {"field_green", field[1]},
                                               {"field_blue", field[2]}};
      does_.set(command, {values.begin(), values.end()}, stop);
    };
    draw("fill", {pattern.field, 0, 0, 1, 1});
    if (pattern.box) {
      draw("box", *pattern.box);
    }
  }

  Interpreter does_;
};

}  // namespace

std::unique_ptr<Instrument> make_described(const Description& description, const DriverContext& context) {
  switch (context.config.role) {
    case Role::supply:
      return std::make_unique<DescribedSupply>(description, context);
    case Role::meter:
      return std::make_unique<DescribedMeter>(description, context);
    case Role::generator:
      return std::make_unique<DescribedGenerator>(description, context);
    case Role::gpio:
    case Role::relay:
    case Role::io:
    case Role::pwm:
      return make_described_switch(description, context);
    default:
      return make_described_surrounding(description, context);
  }
}

}  // namespace panelqc
