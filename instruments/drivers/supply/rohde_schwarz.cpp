#include <fmt/format.h>

#include "instruments/drivers/supply/scpi_supply.hpp"

// Rohde & Schwarz HMP and NGE100B. docs/test-engineer/instruments.md names the sources.
namespace panelqc {
namespace {

class RohdeSchwarz : public ScpiSupply {
public:
  using ScpiSupply::ScpiSupply;

protected:
  // A fuse would trip on the inrush, and on LED strings that are meant to run in the current limit.
  void prepare_protection(Channel channel, const std::stop_token& stop) override {
    if (flag(channel, "VOLT:PROT:TRIP?", stop)) {
      switch_off(channel);
      set(channel, "VOLT:PROT:CLE", stop);
    }
    set(channel, "FUSE:STAT 0", stop);
  }

  void verify_protection(Channel channel, const std::stop_token& stop) override {
    expect_flag(channel, "FUSE:STAT?", false, stop);
  }

private:
  void select(Channel channel) { scpi().set(fmt::format("INST:NSEL {}", channel.number)); }

  // If a selection were lost, the backlight's voltage would land on VDD. So each is read back.
  std::string on(Channel channel, std::string_view command, const std::stop_token& stop) final {
    scpi().link().get_in_step(stop);
    select(channel);
    scpi().expect("INST:NSEL?", channel.number, 0, stop);
    return std::string{command};
  }

  void send_off(Channel channel) final {
    try {
      set(channel, "OUTP 0", {});
    } catch (const StationFault&) {
      select(channel);
      scpi().set("OUTP 0");
    }
  }
};

class Hmp final : public RohdeSchwarz {
public:
  explicit Hmp(const DriverContext& context) : RohdeSchwarz{context, {"HMP2020", "HMP2030", "HMP4030", "HMP4040"}} {}

private:
  // An arbitrary sequence would put its own voltages on the output.
  void prepare_protection(Channel channel, const std::stop_token& stop) override {
    RohdeSchwarz::prepare_protection(channel, stop);
    set(channel, fmt::format("ARB:STOP {}", channel.number), stop);
  }
};

class Nge100 final : public RohdeSchwarz {
public:
  explicit Nge100(const DriverContext& context) : RohdeSchwarz{context, {"NGE10*"}} {}

  Regulation regulation(Channel channel, const std::stop_token& stop) override {
    return regulation_at(measure(channel, stop), Amperes{number(channel, "CURR?", stop)});
  }

private:
  void prepare_protection(Channel channel, const std::stop_token& stop) override {
    RohdeSchwarz::prepare_protection(channel, stop);
    set(channel, "VOLT:PROT:STAT 1", stop);
    set(channel, "VOLT:RAMP:STAT 0", stop);
    if (channel.number == 1) {
      set(channel, "ARB:STAT 0", stop);  // Only the first channel has an arbitrary sequence.
    }
  }

  void verify_protection(Channel channel, const std::stop_token& stop) override {
    RohdeSchwarz::verify_protection(channel, stop);
    expect_flag(channel, "VOLT:PROT:STAT?", true, stop);
  }
};

}  // namespace

// The range is that of the smallest model. A channel that the model lacks cannot be selected.
Driver rs_hmp() {
  return {.name = "rs-hmp",
          .role = Role::supply,
          .make = make_driver<Hmp>,
          .port = 5025,
          .channels = {1, 4},
          .outputs = std::vector(4, ChannelRange{{32.05}, {5}, {32.05}}),
          .settings = "arbitrary sequence and fuse off"};
}

Driver rs_nge100() {
  return {.name = "rs-nge100",
          .role = Role::supply,
          .make = make_driver<Nge100>,
          .port = 5025,
          .channels = {1, 3},
          .outputs = std::vector(3, ChannelRange{{32}, {3}, {32}}),
          .settings = "arbitrary sequence, ramp and fuse off; over-voltage protection on"};
}

}  // namespace panelqc
