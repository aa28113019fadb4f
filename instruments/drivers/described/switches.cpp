#include "instruments/drivers/described/described_base.hpp"
#include "instruments/roles/digital_io.hpp"
#include "instruments/roles/gpio.hpp"
#include "instruments/roles/pwm_source.hpp"
#include "instruments/roles/relay.hpp"

// The roles that switch a signal. To switch off awaits no handshake, so it reaches a board that no longer answers.
namespace panelqc {
namespace {

class DescribedGpio final : public Described<Gpio> {
public:
  using Described::Described;

  void set(Channel pin, const std::stop_token& stop) override { does().set("switch_on", on(pin), stop); }
  void clear(Channel pin) override { does().run("switch_off", on(pin), {}); }
  bool is_high(Channel pin, const std::stop_token& stop) override {
    return does().run("read_input", on(pin), stop).meaning == "on";
  }
};

class DescribedRelay final : public Described<Relay> {
public:
  using Described::Described;

  void close(Channel relay, const std::stop_token& stop) override {
    does().set("switch_on", on(relay), stop);
    expect("is_on", on(relay), "on", stop);
  }

  void release(Channel relay) override {
    does().run("switch_off", on(relay), {});
    expect("is_on", on(relay), "off", {});
  }

  bool is_closed(Channel relay, const std::stop_token& stop) override {
    return does().run("is_on", on(relay), stop).meaning != "off";
  }
};

class DescribedIo final : public Described<DigitalIo> {
public:
  using Described::Described;

  void set_output(Channel output, bool is_on, const std::stop_token& stop) override {
    does().set(is_on ? "switch_on" : "switch_off", on(output), stop);
    expect("is_on", on(output), is_on ? "on" : "off", stop);
  }

  bool is_input_on(Channel input, const std::stop_token& stop) override {
    return does().run("read_input", on(input), stop).meaning == "on";
  }
};

class DescribedPwm final : public Described<PwmSource> {
public:
  using Described::Described;

  void configure(Channel channel, Dimming dimming, Volts high, const std::stop_token& stop) override {
    const Values level{{"voltage", high.value}};
    if (dimming.duty == Percent{100}) {
      does().set("set_steady", on(channel, level), stop);
    } else {
      const Values wave{{"frequency", dimming.frequency.value}, {"duty", dimming.duty.value}, {"voltage", high.value}};
      does().set("set_wave", on(channel, wave), stop);
      expect_values("get_wave", on(channel), {{"frequency", dimming.frequency.value}, {"duty", dimming.duty.value}},
                    0.1, stop);
    }
    expect_values("get_voltage", on(channel), level, 0.02, stop);
  }

  void switch_on(Channel channel, const std::stop_token& stop) override {
    does().set("switch_on", on(channel), stop);
    expect("is_on", on(channel), "on", stop);
  }

  void switch_off(Channel channel) override {
    does().run("switch_off", on(channel), {});
    expect("is_on", on(channel), "off", {});
  }

  bool is_on(Channel channel, const std::stop_token& stop) override {
    return does().run("is_on", on(channel), stop).meaning != "off";
  }
};

}  // namespace

std::unique_ptr<Instrument> make_described_switch(const Description& description, const DriverContext& context) {
  switch (context.config.role) {
    case Role::gpio:
      return std::make_unique<DescribedGpio>(description, context);
    case Role::relay:
      return std::make_unique<DescribedRelay>(description, context);
    case Role::io:
      return std::make_unique<DescribedIo>(description, context);
    default:
      return std::make_unique<DescribedPwm>(description, context);
  }
}

}  // namespace panelqc
