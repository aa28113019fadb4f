#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "instruments/sim/scope_inputs.hpp"
#include "instruments/sim/scpi_device.hpp"

namespace panelqc::sim {
namespace {

constexpr double codes_per_division = 23.88;  // As in RAW mode on a DS1074Z. The screen has 25.
constexpr int middle_code = 127;
constexpr double noise_in_codes = 0.6;

class Ds1054z final : public ScpiDevice {
public:
  explicit Ds1054z(const DeviceContext& context)
      : ScpiDevice{context, "RIGOL TECHNOLOGIES,DS1054Z,SIMULATED,00.04.04.SP4"}, inputs_{context} {}

private:
  enum class Mode { running, single, stopped };
  struct Setting {
    double value{};
    double least{};
    double most{};
  };

  [[nodiscard]] std::string complaint() const override { return "command error"; }

  std::string handle(const ScpiCommand& command) override {
    watch_for_trigger();
    const auto& header = command.header;
    if (command.query && (header == "TRIG:STAT" || header == "WAV:PRE" || header == "WAV:DATA")) {
      if (header == "TRIG:STAT") {
        return state();
      }
      return header == "WAV:PRE" ? preamble() : data();
    }
    if (header == "RUN" || header == "STOP") {
      mode_ = header == "RUN" ? Mode::running : Mode::stopped;
    } else if (header == "SING") {
      mode_ = Mode::single;
      asked_at_ = now();
      searched_to_ = now() + fixture().delay(40ms) + std::max<Seconds>(-start(), 0s);
      armed_at_ = searched_to_;
      triggered_at_.reset();
    } else if (header == "TFOR") {
      triggered_at_ = mode_ == Mode::single && !triggered_at_ && now() >= armed_at_ ? now() : triggered_at_;
    } else {
      return setting(command);
    }
    return {};
  }

  std::string setting(const ScpiCommand& command) {
    const auto key =
        command.header.starts_with("CHAN:") ? fmt::format("{}{}", command.header, command.suffix) : command.header;
    if (const auto found = words_.find(key); found != words_.end()) {
      found->second = command.query ? found->second : word(command, 0);
      return command.query ? found->second : "";
    }
    const auto found = numbers_.find(key);
    if (found == numbers_.end()) {
      unknown_header();
    }
    auto& [value, least, most] = found->second;
    if (command.query) {
      return fmt::format("{:.7e}", value);
    }
    if (key == "ACQ:MDEP" && mode_ == Mode::stopped) {
      throw ScpiError{-200, "Execution error"};
    }
    value = number(command, 0, least, most);
    return {};
  }

  [[nodiscard]] double get(const std::string& key) const { return numbers_.at(key).value; }
  [[nodiscard]] int channel(const std::string& key) const { return std::clamp(words_.at(key).back() - '0', 1, 4); }
  [[nodiscard]] double of_source(std::string_view what) const {
    return get(fmt::format("CHAN:{}{}", what, channel("WAV:SOUR")));
  }
  [[nodiscard]] Seconds length() const { return Seconds{12 * get("TIM:MAIN:SCAL")}; }
  [[nodiscard]] Seconds start() const { return Seconds{get("TIM:MAIN:OFFS")} - length() / 2; }
  [[nodiscard]] bool reads_memory() const { return words_.at("WAV:MODE") == "RAW" && mode_ == Mode::stopped; }
  [[nodiscard]] double points() const { return reads_memory() ? get("ACQ:MDEP") : 1200; }
  [[nodiscard]] double volts_per_code() const { return of_source("SCAL") / (reads_memory() ? codes_per_division : 25); }
  [[nodiscard]] double origin() const { return std::round(of_source("OFFS") / volts_per_code()); }

  void watch_for_trigger() {
    if (mode_ == Mode::single && !triggered_at_ && now() > searched_to_) {
      const auto signal = inputs_.signal(channel("TRIG:EDGE:SOUR"), now());
      const bool rising = words_.at("TRIG:EDGE:SLOP").starts_with("POS");
      const double level = get("TRIG:EDGE:LEV");
      const auto past = [&](Time t) { return (signal(t) > level) == rising; };
      const Seconds step = std::max<Seconds>(length() / 6000, 50us);
      Time t = std::max<Time>(searched_to_, now() - 200'000 * step);
      for (bool was_past = past(t); t < now() && !triggered_at_; was_past = past(t)) {
        t += step;
        triggered_at_ = !was_past && past(t) ? std::optional{t} : std::nullopt;
      }
      searched_to_ = t;
    }
    if (mode_ == Mode::single && triggered_at_ && now() >= *triggered_at_ + start() + length()) {
      mode_ = Mode::stopped;
    }
  }

  // Just after :SING it still says STOP.
  [[nodiscard]] std::string state() const {
    if (mode_ == Mode::running) {
      return "AUTO";
    }
    if (mode_ == Mode::stopped || now() < asked_at_ + fixture().delay(20ms)) {
      return "STOP";
    }
    return now() < armed_at_ || triggered_at_ ? "RUN" : "WAIT";
  }

  [[nodiscard]] std::string preamble() const {
    return fmt::format("0,{},{},1,{:.6e},{:.6e},0,{:.6e},{},{}", reads_memory() ? 2 : 0, points(),
                       length().count() / points(), start().count(), volts_per_code(), origin(), middle_code);
  }

  std::string data() {
    const int source = channel("WAV:SOUR");
    const double pace = errors().reads(Term::timing, 1);
    const Time first = triggered_at_.value_or(now() - length()) + start() * pace;
    const auto signal = inputs_.signal(source, std::min<Time>(now(), first + length()));
    const Seconds interval = length() / points() * pace;
    const double codes_per_volt = errors().reads(Term::gain, 1, source) / volts_per_code();
    const bool ac_coupled = words_.at(fmt::format("CHAN:COUP{}", source)) == "AC";
    double zero = middle_code + origin();
    for (int i = 0; i < 997 && ac_coupled; ++i) {
      zero -= signal(first + length() * i / 997) * codes_per_volt / 997;
    }
    const auto last = static_cast<int>(std::min({get("WAV:STOP"), points(), get("WAV:STAR") + 249'999}));
    std::string codes;
    for (auto i = static_cast<int>(get("WAV:STAR")) - 1; i < last; ++i) {
      const double code = zero + signal(first + i * interval) * codes_per_volt + noise_in_codes * fixture().noise();
      codes += static_cast<char>(static_cast<unsigned char>(std::clamp(code + 0.5, 0.0, 255.0)));
    }
    take(20ms + codes.size() * 1us);
    return fmt::format("#9{:09}{}", codes.size(), codes);
  }

  static std::map<std::string, Setting> initial_numbers() {
    std::map<std::string, Setting> numbers{{"TIM:MAIN:SCAL", {1e-6, 5e-9, 50}}, {"TIM:MAIN:OFFS", {0, -5000, 5000}},
                                           {"ACQ:MDEP", {12e3, 3e3, 24e6}},     {"TRIG:EDGE:LEV", {0, -200, 200}},
                                           {"WAV:STAR", {1, 1, 24e6}},          {"WAV:STOP", {1200, 1, 24e6}}};
    for (const char n : {'1', '2', '3', '4'}) {
      numbers[std::string{"CHAN:SCAL"} + n] = {1, 0.001, 10};
      numbers[std::string{"CHAN:OFFS"} + n] = {0, -100, 100};
      numbers[std::string{"CHAN:PROB"} + n] = {1, 0.01, 1000};
    }
    return numbers;
  }

  static std::map<std::string, std::string> initial_words() {
    std::map<std::string, std::string> words{
        {"TIM:MODE", "MAIN"},      {"ACQ:TYPE", "NORM"},  {"TRIG:MODE", "EDGE"}, {"TRIG:EDGE:SOUR", "CHAN1"},
        {"TRIG:EDGE:SLOP", "POS"}, {"WAV:SOUR", "CHAN1"}, {"WAV:MODE", "NORM"},  {"WAV:FORM", "BYTE"}};
    for (const char n : {'1', '2', '3', '4'}) {
      words[std::string{"CHAN:DISP"} + n] = "1";
      words[std::string{"CHAN:COUP"} + n] = "DC";
      words[std::string{"CHAN:BWL"} + n] = "OFF";
    }
    return words;
  }

  ScopeInputs inputs_;
  std::map<std::string, Setting> numbers_{initial_numbers()};
  std::map<std::string, std::string> words_{initial_words()};
  Mode mode_{Mode::stopped};
  Time asked_at_{};
  Time armed_at_{};
  Time searched_to_{};
  std::optional<Time> triggered_at_;
};

}  // namespace

std::unique_ptr<Device> make_ds1054z(const DeviceContext& context) { return std::make_unique<Ds1054z>(context); }

}  // namespace panelqc::sim
