#include <fmt/format.h>

#include "instruments/bench/drivers.hpp"
#include "instruments/drivers/supply/linked_supply.hpp"
#include "instruments/protocol/scpi.hpp"

// Rigol DP832 and DP832A, from the DP800 Programming Guide (2021).
namespace panelqc {
namespace {

class RigolDp800 final : public LinkedSupply {
public:
  explicit RigolDp800(const DriverContext& context)
      : scpi_{context.make_link(), is_serial(context.config.address) ? "\r\n" : "\n", {"DP832", "DP832A"}} {}

  // With tracking on, the backlight's voltage would land on VDD. With coupled switching, both would go on at once.
  std::string open(const std::stop_token& stop) override {
    auto identity = scpi_.open(stop);
    scpi_.set(":SYST:ONOFFS OFF");
    scpi_.set(":OUTP:TRAC CH1,OFF");
    scpi_.set(":OUTP:TRAC CH2,OFF");
    verify_independent(stop);
    return identity;
  }

  std::string raw(std::string_view command, const std::stop_token& stop) override { return scpi_.raw(command, stop); }

  void configure(Channel channel, const RailSetting& setting, const std::stop_token& stop) override {
    const int n = channel.number;
    verify_independent(stop);
    stop_programs(channel, stop);
    // The :SOUR forms of these would switch a tripped output back on.
    scpi_.set(fmt::format(":OUTP:OVP:CLEAR CH{}", n));
    scpi_.set(fmt::format(":OUTP:OCP:CLEAR CH{}", n));
    // OCP's tolerance is more than a panel's whole current, so the current limit does that job.
    scpi_.set(fmt::format(":OUTP:OCP CH{},OFF", n));
    scpi_.set(fmt::format(":OUTP:OVP:VAL CH{},{:.3f}", n, setting.over_voltage.value));
    scpi_.set(fmt::format(":OUTP:OVP CH{},ON", n));
    scpi_.set(fmt::format(":SOUR{}:CURR {:.3f}", n, setting.current_limit.value));
    scpi_.set(fmt::format(":SOUR{}:VOLT {:.3f}", n, setting.voltage.value));
    scpi_.require_no_error(stop);
  }

  void verify(Channel channel, const RailSetting& setting, const std::stop_token& stop) override {
    const int n = channel.number;
    scpi_.expect(fmt::format(":SOUR{}:VOLT?", n), setting.voltage.value, volts_tolerance, stop);
    scpi_.expect(fmt::format(":SOUR{}:CURR?", n), setting.current_limit.value, amperes_tolerance, stop);
    scpi_.expect(fmt::format(":OUTP:OVP:VAL? CH{}", n), setting.over_voltage.value, volts_tolerance, stop);
    scpi_.expect(fmt::format(":OUTP:OVP? CH{}", n), "ON", stop);
  }

  bool is_on(Channel channel, const std::stop_token& stop) override {
    return scpi_.choice(fmt::format(":OUTP? CH{}", channel.number), {"ON", "OFF"}, stop) == 0;
  }

  Load measure(Channel channel, const std::stop_token& stop) override {
    const auto reply = scpi_.query(fmt::format(":MEAS:ALL? CH{}", channel.number), stop);
    const auto fields = split(reply, ',');
    const auto volts = parse_scpi_number(fields.front());
    const auto amperes = fields.size() == 3 ? parse_scpi_number(fields[1]) : std::nullopt;
    if (!volts || !amperes) {
      scpi_.link().reject(reply, "a voltage, a current and a power");
    }
    return {Volts{*volts}, Amperes{*amperes}};
  }

  // These are the accuracies of channels 1 and 2. Channel 3 is no worse.
  [[nodiscard]] Accuracy accuracy() const override {
    return {{Term::voltage, {0.0005, 0.010}}, {Term::current, {0.0015, 0.005}}, {Term::set_current, {0.002, 0.005}}};
  }

  Regulation regulation(Channel channel, const std::stop_token& stop) override {
    return static_cast<Regulation>(
        scpi_.choice(fmt::format(":OUTP:MODE? CH{}", channel.number), {"CV", "CC", "UR"}, stop));
  }

private:
  void send_on(Channel channel, const std::stop_token& /*stop*/) override {
    scpi_.set(fmt::format(":OUTP CH{},ON", channel.number));
  }

  void send_off(Channel channel) override { scpi_.set(fmt::format(":OUTP CH{},OFF", channel.number)); }
  Link& link() override { return scpi_.link(); }

  // The timer would put its own voltages on the output. The delayer switches the output, and may leave it on as it
  // ends, so it is left for a person to stop.
  void stop_programs(Channel channel, const std::stop_token& stop) {
    scpi_.set(fmt::format(":INST:NSEL {}", channel.number));
    scpi_.set(":TIMER OFF");
    scpi_.expect(":TIMER?", "OFF", stop);
    if (scpi_.choice(":DELAY?", {"ON", "OFF"}, stop) == 0) {
      link().fail(coded("delayer_runs",
                        "the delayer of channel {} is on. Unplug the panel, and stop it on the front panel.",
                        channel.number));
    }
  }

  void verify_independent(const std::stop_token& stop) {
    for (const auto* question : {":SYST:ONOFFS?", ":OUTP:TRAC? CH1", ":OUTP:TRAC? CH2"}) {
      scpi_.expect(question, "OFF", stop);
    }
  }

  Scpi scpi_;
};

}  // namespace

Driver rigol_dp800() {
  return {.name = "rigol-dp800",
          .role = Role::supply,
          .make = make_driver<RigolDp800>,
          .port = 5555,
          .channels = {1, 3},
          .outputs = {{{32}, {3.2}, {33}}, {{32}, {3.2}, {33}}, {{5.3}, {3.2}, {5.5}}},
          .common_negative = {2, 3},
          .settings = "tracking, coupling, timer, delayer and over-current trip off; over-voltage protection on"};
}

}  // namespace panelqc
