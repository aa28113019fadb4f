#include <cmath>

#include <fmt/format.h>

#include "instruments/sim/devices/meters/colorimeter.hpp"

namespace panelqc::sim {
namespace {

// It starts with its aiming lights on.
class K10 final : public Colorimeter {
public:
  explicit K10(const DeviceContext& context) : Colorimeter{context, '\r'} {}

private:
  std::string execute(std::string_view line) override {
    take(20ms);
    if (line == "P0") {
      return "P0K-10-A SIMULATED<0>";
    }
    if (line == "N5") {
      const auto [x, y, z] = look(100ms).xyz();
      const char status = y > brightest ? 'w' : '0';
      return fmt::format("N5{}{}{}\r<{}>", encode(x), encode(y), encode(z), aiming_ ? 'L' : status);
    }
    aiming_ = aiming_ && line != "L0";
    return line == "L0" || line == "J8" ? fmt::format("{}<0>", line) : "";
  }

  static std::string encode(double value) {
    int exponent = 0;
    const auto mantissa = static_cast<int>(std::frexp(std::abs(value), &exponent) * 32768);
    return {static_cast<char>(mantissa / 256 + (value < 0 ? 128 : 0)), static_cast<char>(mantissa % 256),
            static_cast<char>(exponent + 1)};
  }

  bool aiming_{true};
};

}  // namespace

std::unique_ptr<Device> make_k10(const DeviceContext& context) { return std::make_unique<K10>(context); }

}  // namespace panelqc::sim
