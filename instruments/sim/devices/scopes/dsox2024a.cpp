#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "instruments/sim/devices/scopes/digitiser.hpp"

namespace panelqc::sim {
namespace {

// It gives fewer points than it is asked for, and cuts its first preamble short.
class Dsox2024a final : public Digitiser {
public:
  explicit Dsox2024a(const DeviceContext& context)
      : Digitiser{context, "KEYSIGHT TECHNOLOGIES,DSO-X 2024A,SIMULATED,02.65"} {
    add_number("TIM:SCAL", 1e-4, 2e-9, 50);
    add_number("TIM:POS", 0, -500, 500);
    add_number("WAV:POIN", 1000, 100, 8e6);
    add_number("WAV:UNS", 1, 0, 1);
    add_word("WAV:POIN:MODE", "NORM");
    add_word("TIM:REF", "CENT");
  }

private:
  static constexpr int middle_code = 128;

  std::string handle_own(const ScpiCommand& command) override {
    const auto& header = command.header;
    if (command.query && header == "AER") {
      return now() >= armed_at() && std::exchange(told_of_, armed_at()) != armed_at() ? "1" : "0";
    }
    if (command.query && header == "OPER:COND") {
      return mode() == Mode::stopped ? "+0" : "+8";
    }
    if (command.query && (header == "WAV:PRE" || header == "WAV:DATA")) {
      return header == "WAV:PRE" ? preamble() : data();
    }
    if (header != "TRIG:FORC") {
      return setting(command);
    }
    force_trigger();
    return {};
  }

  [[nodiscard]] Seconds length() const override { return Seconds{10 * get("TIM:SCAL")}; }
  [[nodiscard]] Seconds start() const override { return Seconds{get("TIM:POS")} - length() / 2; }
  [[nodiscard]] double volts_per_code() const { return of_source("SCAL") / 24.875; }
  [[nodiscard]] int points() const {
    return static_cast<int>(std::min(get("WAV:POIN"), get_word("WAV:POIN:MODE") == "RAW" ? 62'500.0 : 1000.0));
  }

  std::string preamble() {
    if (!std::exchange(has_slipped_, true)) {
      return "+0";
    }
    return fmt::format("+0,+0,{:+},+1,{:+.8E},{:+.8E},+0,{:+.8E},{:+.8E},{:+}", points(), length().count() / points(),
                       start().count(), volts_per_code(), of_source("OFFS"), middle_code);
  }

  std::string data() {
    const auto bytes =
        codes(0, points(), {1.0 * points(), volts_per_code(), middle_code - of_source("OFFS") / volts_per_code(), 1});
    return fmt::format("#8{:08}{}", bytes.size(), bytes);
  }

  Time told_of_{};
  bool has_slipped_{};
};

}  // namespace

std::unique_ptr<Device> make_dsox2024a(const DeviceContext& context) { return std::make_unique<Dsox2024a>(context); }

}  // namespace panelqc::sim
