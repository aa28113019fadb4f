#include <utility>

#include <fmt/format.h>

#include "instruments/sim/devices/meters/colorimeter.hpp"

namespace panelqc::sim {
namespace {

// Over RS-232. It starts on a fixed exposure that is too long for white.
class AdmesyMse final : public Colorimeter {
public:
  explicit AdmesyMse(const DeviceContext& context) : Colorimeter{context, '\n'} {}

private:
  std::string execute(std::string_view line) override {
    take(5ms);
    const auto command = upper(line);
    if (command == ":*IDN?") {
      return "Admesy B.V. MSE SIMULATED\n";
    }
    if (command == ":*STB?") {
      return refused_ ? "8\n" : "0\n";
    }
    if (command == ":SYST:ERR?") {
      return std::exchange(refused_, false) ? "-100\n" : "0\n";
    }
    if (command == ":MEAS:YXY") {
      const auto seen = look(100ms);
      return fmt::format("{:f},{:f},{:f},{:d},{:d}\n", seen.luminance, seen.x, seen.y,
                         seen.luminance > (auto_range_ ? brightest : 100), seen.luminance < darkest);
    }
    auto_range_ = command.starts_with(":SENS:AUTORANGE ") ? command.ends_with('1') : auto_range_;
    refused_ = !command.starts_with(":SENS:");
    return ">>\r\n";
  }

  bool auto_range_{};
  bool refused_{};
};

}  // namespace

std::unique_ptr<Device> make_admesy_mse(const DeviceContext& context) { return std::make_unique<AdmesyMse>(context); }

}  // namespace panelqc::sim
