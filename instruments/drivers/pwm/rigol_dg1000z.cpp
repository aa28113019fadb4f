#include <cmath>

#include <fmt/format.h>

#include "instruments/bench/drivers.hpp"
#include "instruments/protocol/scpi.hpp"
#include "instruments/roles/pwm_source.hpp"

// Rigol DG1000Z. docs/test-engineer/instruments.md names the sources.
namespace panelqc {
namespace {

class RigolDg1000z final : public PwmSource {
public:
  explicit RigolDg1000z(const DriverContext& context)
      : scpi_{context.make_link(), "\n", {"DG1022Z", "DG1032Z", "DG1062Z"}} {}

  std::string open(const std::stop_token& stop) override { return scpi_.open(stop); }
  std::string raw(std::string_view command, const std::stop_token& stop) override { return scpi_.raw(command, stop); }

  void configure(Channel channel, Dimming dimming, Volts high, const std::stop_token& stop) override {
    const int n = channel.number;
    scpi_.link().get_in_step(stop);
    scpi_.set(fmt::format(":OUTP{}:IMP INF", n));
    scpi_.set(fmt::format(":OUTP{}:POL NORM", n));
    make_wave_plain(n);
    if (dimming.duty == Percent{100}) {
      scpi_.set(fmt::format(":SOUR{}:APPL:DC 1,1,{:.3f}", n, high.value));
      expect_wave(n, "DC", {{3, high.value}}, stop);
    } else {
      // Whether APPL keeps the duty is not known, and a low duty may be forbidden at the new frequency.
      scpi_.set(fmt::format(":SOUR{}:FUNC:SQU:DCYC 50", n));
      scpi_.set(fmt::format(":SOUR{}:APPL:SQU {:.6g},{:.3f},{:.4f},0", n, dimming.frequency.value, high.value,
                            high.value / 2));
      expect_wave(n, "SQU", {{1, dimming.frequency.value}, {2, high.value}, {3, high.value / 2}}, stop);
      scpi_.set(fmt::format(":SOUR{}:FUNC:SQU:DCYC {:.3f}", n, dimming.duty.value));
      scpi_.expect(fmt::format(":SOUR{}:FUNC:SQU:DCYC?", n), dimming.duty.value, 0.01, stop);
    }
    require_high_impedance(n, stop);
    scpi_.require_no_error(stop);
  }

  void switch_on(Channel channel, const std::stop_token& stop) override {
    scpi_.link().get_in_step(stop);
    require_high_impedance(channel.number, stop);
    throw_if_stopped(stop);
    switch_to("ON", channel, stop);
  }

  void switch_off(Channel channel) override { switch_to("OFF", channel, {}); }

  bool is_on(Channel channel, const std::stop_token& stop) override {
    return scpi_.choice(fmt::format(":OUTP{}:STAT?", channel.number), {"ON", "OFF"}, stop) == 0;
  }

private:
  // After a restart it expects a load of 50 ohms, and would give a logic input twice the voltage. So this is asked
  // last.
  void require_high_impedance(int n, const std::stop_token& stop) {
    if (const auto load = scpi_.query(fmt::format(":OUTP{}:IMP?", n), stop); parse_number(load).value_or(0) < 9e37) {
      scpi_.link().reject(load, "a high impedance");
    }
  }

  // Each of these would change the wave that is set afterwards, and APPL? would not tell of it.
  void make_wave_plain(int n) {
    scpi_.set(":SOUR1:TRACK OFF");
    for (const auto* mode : {"BURS", "MOD", "SWE:STAT", "SUM"}) {
      scpi_.set(fmt::format(":SOUR{}:{} OFF", n, mode));
    }
  }

  void switch_to(std::string_view state, Channel channel, const std::stop_token& stop) {
    scpi_.set(fmt::format(":OUTP{}:STAT {}", channel.number, state));
    scpi_.expect(fmt::format(":OUTP{}:STAT?", channel.number), state, stop);
  }

  // The reply is a quoted list: shape, frequency, amplitude, offset and phase.
  void expect_wave(int n, std::string_view shape, const std::map<std::size_t, double>& values,
                   const std::stop_token& stop) {
    const auto reply = replace_all(scpi_.query(fmt::format(":SOUR{}:APPL?", n), stop), "\"", "");
    const auto fields = split(reply, ',');
    for (const auto& [index, value] : values) {
      if (fields.size() != 5 || fields[0] != shape ||
          std::abs(parse_number(fields[index]).value_or(0) / value - 1) > 1e-3) {
        scpi_.link().reject(reply, "the wave that was set");
      }
    }
  }

  Scpi scpi_;
};

}  // namespace

Driver rigol_dg1000z() {
  return {.name = "rigol-dg1000z",
          .role = Role::pwm,
          .make = make_driver<RigolDg1000z>,
          .port = 5555,
          .channels = {1, 2},
          .settings = "high impedance; normal polarity; bursts, modulation, sweep, summing and tracking off"};
}

}  // namespace panelqc
