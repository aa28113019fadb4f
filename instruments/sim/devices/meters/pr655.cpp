#include <utility>

#include <fmt/format.h>

#include "instruments/sim/devices/meters/colorimeter.hpp"

namespace panelqc::sim {
namespace {

// It starts in foot-lamberts, on the observer of 10 degrees, and still in remote mode.
class Pr655 final : public Colorimeter {
public:
  explicit Pr655(const DeviceContext& context) : Colorimeter{context, '\r'} { set_stored_gain(gain_of_wide_observer); }

private:
  [[nodiscard]] bool is_whole(std::string_view so_far, bool /*paused*/) const override {
    return so_far == "Q" || so_far == "PHOTO";
  }

  std::string execute(std::string_view line) override {
    take(10ms);
    if (line == "Q" || line == "PHOTO") {
      return !std::exchange(remote_, line == "PHOTO") && remote_ ? "REMOTE MODE\r\n" : "";
    }
    return remote_ ? answer(line) + "\r\n" : "";
  }

  std::string answer(std::string_view line) {
    if (line == "D111" || line == "D110") {
      return line == "D111" ? "00000,PR-655" : "00000,SIMULATED";
    }
    if (line == "D602") {
      return fmt::format("00000,MS-75,None,None,None,1 deg,{},Adaptive,0 msec,Normal,1 cycles,2 deg",
                         metric_ ? "Metric" : "English");
    }
    if (line == "M1") {
      const auto seen = look(1s);
      if (seen.luminance < darkest || seen.luminance > brightest) {
        return seen.luminance < darkest ? "-0008" : "-0002";
      }
      return fmt::format("00000,0,{:.3e},{:.4f},{:.4f}", seen.luminance / (metric_ ? 1 : nits_in_a_foot_lambert),
                         seen.x, seen.y);
    }
    if (line.starts_with("SU")) {
      metric_ = line == "SU1";
    }
    if (line.starts_with("SO")) {
      set_stored_gain(line == "SO2" ? 1 : gain_of_wide_observer);
    }
    return line.size() > 2 && line[0] == 'S' && contains("UENSO", line.substr(1, 1)) ? "00000" : "-1000";
  }

  static constexpr double gain_of_wide_observer = 1.08;

  bool remote_{true};
  bool metric_{};
};

}  // namespace

std::unique_ptr<Device> make_pr655(const DeviceContext& context) { return std::make_unique<Pr655>(context); }

}  // namespace panelqc::sim
