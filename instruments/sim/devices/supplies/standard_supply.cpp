#include <fmt/format.h>

#include "instruments/sim/devices/scpi_device.hpp"
#include "instruments/sim/devices/supplies/outputs.hpp"

namespace panelqc::sim {
namespace {

enum class SupplyModel { e36312a, hmp4040, nge103b };

// The supplies of Keysight and of Rohde & Schwarz. Each starts with its over-current trip armed, which an LED string in
// the current limit would set off. Each also starts with a list, a sequence or a ramp of its last user's.
class StandardSupply final : public ScpiDevice {
public:
  StandardSupply(const DeviceContext& context, SupplyModel model, std::string identity, std::vector<Output> outputs)
      : ScpiDevice{context, std::move(identity)}, model_{model}, outputs_{context, errors(), std::move(outputs)} {
    for (int channel = 1; channel <= outputs_.count(); ++channel) {
      outputs_[channel].ovp_on = model == SupplyModel::hmp4040;
      outputs_[channel].runs_program = true;
      outputs_[channel].ocp_on = true;
    }
  }

private:
  [[nodiscard]] bool is_keysight() const { return model_ == SupplyModel::e36312a; }
  void drop_outputs() override { outputs_.drop(now()); }

  std::string handle(const ScpiCommand& original) override {
    auto command = original;
    if (command.header.starts_with("SOUR:")) {
      command.header = command.header.substr(5);
    }
    for (const std::string_view optional : {":AMPL", ":IMM", ":LEV"}) {
      if (command.header.ends_with(optional)) {
        command.header.resize(command.header.size() - optional.size());
      }
    }
    const std::map<std::string_view, std::string> independent{
        {"OUTP:PAIR", "OFF"}, {"OUTP:TRAC", "0"}, {"OUTP:COUP:CHAN", "NONE"}};
    if (is_keysight() && command.query && independent.contains(command.header)) {
      return independent.at(command.header);
    }
    if (command.header == "INST:NSEL") {
      if (!command.query) {
        selected_ = static_cast<int>(number(command, 0, 1, outputs_.count()));
      }
      return command.query ? std::to_string(selected_) : "";
    }
    const int channel = addressed(command);
    const bool measures = command.header.starts_with("MEAS:") || command.header.starts_with("STAT:");
    auto reply = measures && command.query ? measure(command.header, channel) : setting(command, outputs_[channel]);
    if (model_ == SupplyModel::nge103b) {
      outputs_[channel].runs_program = ramps_.at(channel - 1) || (channel == 1 && runs_sequence_);
    }
    outputs_.settle(now());
    return reply;
  }

  // A command names its channel by a suffix, or on a Keysight by a last argument such as (@2). Otherwise it goes to the
  // selected one.
  int addressed(ScpiCommand& command) const {
    int channel = command.suffix != 0 ? command.suffix : selected_;
    if (!command.arguments.empty() && command.arguments.back().starts_with("(@")) {
      channel = is_keysight() ? parse_integer(command.arguments.back().substr(2, 1)).value_or(0) : 0;
      command.arguments.pop_back();
    }
    if (channel < 1 || channel > outputs_.count()) {
      throw ScpiError{-224, "Illegal parameter value"};
    }
    return channel;
  }

  // Nothing unless that is one of this model's commands for its lists, sequences or ramps.
  std::optional<std::string> program(const ScpiCommand& command, Output& output) {
    const auto& header = command.header;
    if (is_keysight() && (header == "VOLT:MODE" || header == "CURR:MODE")) {
      if (command.query) {
        return output.runs_program ? "LIST" : "FIX";
      }
      output.runs_program = header == "VOLT:MODE" ? word(command, 0) != "FIX" : output.runs_program;
      return "";
    }
    if (model_ == SupplyModel::hmp4040 && header == "ARB:STOP") {
      output.runs_program = false;
      return "";
    }
    if (model_ == SupplyModel::nge103b && header == "VOLT:RAMP:STAT") {
      return flag(command, ramps_.at(selected_ - 1));
    }
    if (model_ == SupplyModel::nge103b && header == "ARB:STAT") {
      return flag(command, runs_sequence_);
    }
    return std::nullopt;
  }

  std::string setting(const ScpiCommand& command, Output& output) {
    const auto& header = command.header;
    const std::map<std::string_view, std::pair<double*, double>> levels{
        {"VOLT", {&output.volts, output.most_volts}},
        {"CURR", {&output.amperes, output.most_amperes}},
        {"VOLT:PROT", {&output.ovp_level, output.most_ovp}}};
    if (const auto found = levels.find(header); found != levels.end()) {
      return level(command, *found->second.first, found->second.second);
    }
    if (header == "OUTP" || header == "OUTP:STAT") {
      auto reply = flag(command, output.on);
      output.on = output.on && !output.tripped;
      return reply;
    }
    if (header == (is_keysight() ? "CURR:PROT:STAT" : "FUSE:STAT")) {
      return flag(command, output.ocp_on);
    }
    if (header == "VOLT:PROT:STAT" && model_ != SupplyModel::hmp4040) {
      return flag(command, output.ovp_on);
    }
    if (const auto reply = program(command, output)) {
      return *reply;
    }
    if (command.query && (header == "VOLT:PROT:TRIP" || header == (is_keysight() ? "CURR:PROT:TRIP" : "FUSE:TRIP"))) {
      return output.tripped ? "1" : "0";
    }
    if (header != (is_keysight() ? "OUTP:PROT:CLE" : "VOLT:PROT:CLE")) {
      unknown_header();
    }
    output.tripped = false;
    return {};
  }

  std::string measure(const std::string& header, int channel) {
    take(10ms);
    auto& output = outputs_[channel];
    const auto [load, limited] = outputs_.measure(channel, now());
    output.tripped = output.tripped || (output.on && limited && output.ocp_on);
    output.on = output.on && !output.tripped;
    if (header == "MEAS:VOLT" || header == "MEAS:CURR") {
      const double value = header == "MEAS:VOLT" ? load.voltage.value : load.current.value;
      return is_keysight() ? fmt::format("{:+.8E}", value) : fmt::format("{:.4f}", value);
    }
    if (header != "STAT:QUES:INST:ISUM:COND" || model_ == SupplyModel::nge103b) {
      unknown_header();
    }
    const int regulation = limited ? 1 : 2;
    return std::to_string(output.on ? regulation : 0);
  }

  SupplyModel model_;
  Outputs outputs_;
  int selected_{1};
  std::array<bool, 3> ramps_{true, true, true};  // Only the NGE has these two.
  bool runs_sequence_{true};
};

}  // namespace

std::unique_ptr<Device> make_e36312a(const DeviceContext& context) {
  return std::make_unique<StandardSupply>(
      context, SupplyModel::e36312a, "Keysight Technologies,E36312A,SIMULATED,2.1.0-1.0.4-1.12",
      std::vector<Output>{{6.18, 5.15, 6.6}, {25.75, 1.03, 27.5}, {25.75, 1.03, 27.5}});
}

std::unique_ptr<Device> make_hmp4040(const DeviceContext& context) {
  return std::make_unique<StandardSupply>(context, SupplyModel::hmp4040,
                                          "ROHDE&SCHWARZ,HMP4040,SIMULATED,HW50020003/SW2.62",
                                          std::vector(4, Output{32.05, 10, 32.5}));
}

std::unique_ptr<Device> make_nge103b(const DeviceContext& context) {
  return std::make_unique<StandardSupply>(context, SupplyModel::nge103b, "Rohde&Schwarz,NGE103B,SIMULATED,1.54",
                                          std::vector(3, Output{32, 3, 32}));
}

}  // namespace panelqc::sim
