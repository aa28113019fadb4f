#include <array>

#include <fmt/format.h>

#include "instruments/sim/scpi_device.hpp"

namespace panelqc::sim {
namespace {

struct Output {
  double most_volts{};
  Seconds rise{};
  Seconds fall{};
  std::optional<Line> wired_to;
  double volts{};
  double amperes{3};
  double ovp_level{most_volts + 0.2};
  double ocp_level{3.3};
  bool on{};
  bool ovp_on{};
  bool ocp_on{};
  bool tripped{};
};

std::string on_off_text(bool on) { return on ? "ON" : "OFF"; }

// It starts as a careless user might have left it, with tracking and coupled switching on.
class Dp832 final : public ScpiDevice {
public:
  explicit Dp832(const DeviceContext& context) : ScpiDevice{context, "RIGOL TECHNOLOGIES,DP832A,SIMULATED,00.01.14"} {
    const auto wire = [&](const std::optional<Terminal>& terminal, Line line) {
      if (terminal && terminal->instrument == context.config.name) {
        outputs_.at(terminal->channel.number - 1).wired_to = line;
      }
    };
    wire(context.bench.vdd, Line::vdd);
    wire(context.bench.vled, Line::vled);
    wire(context.bench.backlight ? context.bench.backlight->enable : std::nullopt, Line::enable);
  }

private:
  std::string handle(const ScpiCommand& original) override {
    auto command = original;
    if (command.header == "SYST:ONOF") {
      return flag(command, coupled_);
    }
    if (command.header == "SYST:LOC" && !command.query) {
      return {};
    }
    auto& output = addressed(command);
    if (command.header.starts_with("MEAS:") || command.header == "OUTP:MODE" || command.header == "OUTP:CVCC") {
      return measure(command, output);
    }
    const auto before = output;
    auto reply = setting(command, output);
    // Channels 1 and 2 are the pair that can track.
    if (!command.query && output.most_volts > 6) {
      auto& partner = outputs_.at(1 - number_of(output));
      const auto partner_before = partner;
      partner.volts = tracking_ && output.volts != before.volts ? output.volts : partner.volts;
      partner.on = tracking_ && coupled_ && output.on != before.on ? output.on : partner.on;
      apply(partner, partner_before);
    }
    apply(output, before);
    return reply;
  }

  void drop_outputs() override {
    for (auto& output : outputs_) {
      const auto before = output;
      output.on = false;
      apply(output, before);
    }
  }

  // By a suffix, by a first argument such as CH2 (which is taken off), or else the selected one.
  Output& addressed(ScpiCommand& command) {
    int channel = command.suffix != 0 ? command.suffix : selected_;
    if (!command.arguments.empty() && command.arguments.front().starts_with("CH")) {
      channel = parse_integer(command.arguments.front().substr(2)).value_or(0);
      command.arguments.erase(command.arguments.begin());
    }
    if (channel < 1 || channel > 3) {
      throw ScpiError{-224, "Illegal parameter value"};
    }
    selected_ = command.header == "APPL" ? channel : selected_;
    return outputs_.at(channel - 1);
  }

  static std::string flag(const ScpiCommand& command, bool& value) {
    value = command.query ? value : on_off(command, 0);
    return command.query ? on_off_text(value) : "";
  }

  static std::string level(const ScpiCommand& command, double& value, double most) {
    value = command.query ? value : std::round(number(command, 0, 0, most) * 1000) / 1000;
    return command.query ? fmt::format("{:.3f}", value) : "";
  }

  std::string setting(const ScpiCommand& command, Output& output) {
    const auto header = command.header.starts_with("SOUR:") ? command.header.substr(5) : command.header;
    const std::map<std::string_view, std::pair<double*, double>> levels{
        {"VOLT", {&output.volts, output.most_volts}},
        {"CURR", {&output.amperes, 3.2}},
        {"OUTP:OVP:VAL", {&output.ovp_level, output.most_volts > 6 ? 33 : 5.5}},
        {"OUTP:OCP:VAL", {&output.ocp_level, 3.3}}};
    const std::map<std::string_view, bool*> flags{
        {"OUTP", &output.on}, {"OUTP:OVP", &output.ovp_on}, {"OUTP:OCP", &output.ocp_on}, {"OUTP:TRAC", &tracking_}};
    if (header == "OUTP:TRAC" && output.most_volts < 6) {
      return command.query ? "NONE" : "";
    }
    if (const auto found = levels.find(header); found != levels.end()) {
      return level(command, *found->second.first, found->second.second);
    }
    if (const auto found = flags.find(header); found != flags.end()) {
      return flag(command, *found->second);
    }
    return command.query ? other_query(header, output) : other_setting(header, command, output);
  }

  static std::string other_query(const std::string& header, const Output& output) {
    if (header != "OUTP:OVP:QUES" && header != "OUTP:OCP:QUES") {
      unknown_header();
    }
    return output.tripped && contains(header, "OVP") ? "YES" : "NO";
  }

  static std::string other_setting(const std::string& header, const ScpiCommand& command, Output& output) {
    if (header == "APPL") {
      output.amperes = number(command, 1, 0, 3.2);
      output.volts = number(command, 0, 0, output.most_volts);
    } else if (header == "VOLT:PROT:CLE" || header == "CURR:PROT:CLE") {
      output.on = output.on || std::exchange(output.tripped, false);
    } else if (header == "OUTP:OVP:CLE" || header == "OUTP:OCP:CLE") {
      output.tripped = false;
    } else {
      unknown_header();
    }
    return {};
  }

  [[nodiscard]] int number_of(const Output& output) const { return static_cast<int>(&output - outputs_.data()); }

  void apply(Output& output, const Output& before) {
    if (output.on && output.ovp_on && output.volts > output.ovp_level) {
      output.on = false;
      output.tripped = true;
    }
    const bool changed =
        output.on != before.on || (output.on && (output.volts != before.volts || output.amperes != before.amperes));
    if (changed && output.wired_to) {
      fixture().drive(*output.wired_to, Volts{output.on ? output.volts : 0},
                      Amperes{errors().reads(Term::set_current, output.amperes, number_of(output))},
                      now() + fixture().delay(60ms), fixture().delay(output.on ? output.rise : output.fall));
    }
  }

  std::string measure(const ScpiCommand& command, const Output& output) {
    take(10ms);
    const auto [load, limited] =
        output.wired_to ? fixture().draw(*output.wired_to, now()) : Draw{{Volts{output.on ? output.volts : 0}, {}}};
    const auto read = [&](Term term, double value, double noise) {
      return std::max(0.0, errors().reads(term, value, number_of(output)) + noise * fixture().noise());
    };
    if (command.query && !command.header.starts_with("MEAS:")) {
      return limited ? "CC" : "CV";
    }
    const double volts = read(Term::voltage, load.voltage.value, 0.0003);
    const double amperes = read(Term::current, load.current.value, 0.0001);
    if (command.query && command.header == "MEAS:ALL") {
      return fmt::format("{:.4f},{:.4f},{:.3f}", volts, amperes, volts * amperes);
    }
    if (!command.query || (command.header != "MEAS:VOLT" && command.header != "MEAS:CURR")) {
      unknown_header();
    }
    return fmt::format("{:.4f}", command.header == "MEAS:VOLT" ? volts : amperes);
  }

  std::array<Output, 3> outputs_{{{32, 30ms, 45ms}, {32, 35ms, 300ms}, {5.3, 14ms, 90ms}}};
  int selected_{1};
  bool tracking_{true};
  bool coupled_{true};
};

}  // namespace

std::unique_ptr<Device> make_dp832(const DeviceContext& context) { return std::make_unique<Dp832>(context); }

}  // namespace panelqc::sim
