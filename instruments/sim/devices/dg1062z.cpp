#include <array>

#include <fmt/format.h>

#include "instruments/sim/devices/scpi_device.hpp"

namespace panelqc::sim {
namespace {

// It starts by expecting a load of 50 ohms, so a logic input gets twice what was set. It also starts
// inverted, modulated, and waiting for the trigger of a burst.
class Dg1062z final : public ScpiDevice {
public:
  explicit Dg1062z(const DeviceContext& context)
      : ScpiDevice{context, "Rigol Technologies,DG1062Z,SIMULATED,03.01.12"} {
    if (const auto pwm = context.bench.pins.find(signals::pwm); pwm != context.bench.pins.end()) {
      wired_ = pwm->second.channel.number;
    }
  }

private:
  struct Wave {
    bool square{true};
    double hertz{1000};
    double swing{5};
    double offset{};
    double duty{50};
    bool high_impedance{};
    bool inverted{true};
    bool bursts{true};
    bool modulated{true};
    bool on{};
  };

  void drop_outputs() override { fixture().drive(signals::pwm, {}, {}, now(), 0s); }

  std::string handle(const ScpiCommand& command) override {
    auto& wave = waves_.at(command.suffix == 2 ? 1 : 0);
    if (command.query) {
      return answer(command.header, wave);
    }
    change(command, wave);
    if (std::max(command.suffix, 1) == wired_) {
      const double high = (wave.offset + (wave.square ? wave.swing / 2 : 0)) * (wave.high_impedance ? 1 : 2);
      const double duty = wave.inverted ? 100 - wave.duty : wave.duty;
      const double plain_duty = wave.square ? duty : 100;
      fixture().set_dimming({{wave.hertz}, {wave.modulated ? plain_duty / 2 : plain_duty}}, now());
      fixture().drive(signals::pwm, Volts{wave.on && !wave.bursts ? high : 0}, Amperes{0.1}, now(), 0s);
    }
    return {};
  }

  static std::string answer(const std::string& header, const Wave& wave) {
    if (header == "SOUR:APPL") {
      return fmt::format("\"{},{:E},{:E},{:E},{:E}\"", wave.square ? "SQU" : "DC", wave.hertz, wave.swing, wave.offset,
                         0.0);
    }
    if (header == "SOUR:FUNC:SQU:DCYC" || header == "OUTP:IMP") {
      const double ohms = wave.high_impedance ? 9.9e37 : 50;
      return fmt::format("{:E}", header == "OUTP:IMP" ? ohms : wave.duty);
    }
    if (header != "OUTP:STAT" && header != "OUTP") {
      unknown_header();
    }
    return wave.on ? "ON" : "OFF";
  }

  static void change(const ScpiCommand& command, Wave& wave) {
    const auto& header = command.header;
    if (header == "SOUR:APPL:SQU" || header == "SOUR:APPL:DC") {
      wave.hertz = number(command, 0, 1e-6, 25e6);
      wave.swing = number(command, 1, 0, 20);
      wave.offset = number(command, 2, -10, 10);
      wave.square = header.ends_with("SQU");
    } else if (header == "SOUR:FUNC:SQU:DCYC") {
      wave.duty = number(command, 0, 0.01, 99.99);
    } else if (header == "OUTP:IMP") {
      wave.high_impedance = word(command, 0).starts_with("INF");
    } else if (header == "OUTP:POL") {
      wave.inverted = word(command, 0).starts_with("INV");
    } else if (header == "SOUR:BURS") {
      wave.bursts = on_off(command, 0);
    } else if (header == "SOUR:MOD") {
      wave.modulated = on_off(command, 0);
    } else if (header == "SOUR:SWE:STAT" || header == "SOUR:SUM" || header == "SOUR:TRACK" || header == "SOUR:TRAC") {
      static_cast<void>(on_off(command, 0));  // None of these can be on together with a modulation.
    } else if (header == "OUTP:STAT" || header == "OUTP") {
      wave.on = on_off(command, 0);
    } else {
      unknown_header();
    }
  }

  std::array<Wave, 2> waves_;
  int wired_{};
};

}  // namespace

std::unique_ptr<Device> make_dg1062z(const DeviceContext& context) { return std::make_unique<Dg1062z>(context); }

}  // namespace panelqc::sim
