#include <fmt/format.h>

#include "instruments/sim/devices/meters/colorimeter.hpp"

namespace panelqc::sim {
namespace {

// It starts not zeroed, and with a correction factor that somebody left in force.
class Bm7a final : public Colorimeter {
public:
  explicit Bm7a(const DeviceContext& context) : Colorimeter{context, '\n'} {}

private:
  std::string execute(std::string_view line) override {
    take(20ms);
    if (line == "WHO" || line == "SRL") {
      return fmt::format("OK\r\n{}\r\nEND\r\n", line == "WHO" ? "BM-7AC" : "SIMULATED");
    }
    if (line == "CA" || line == "ST") {
      say_at_once("OK\r\n");
      return line == "CA" ? zero() : measure();
    }
    corrected_ = corrected_ && line != "F0";
    return line == "MA" || line == "TS" || line == "TF" || line == "F0" ? "OK\r\n" : "NO\r\n";
  }

  std::string zero() {
    take(5s);
    zeroed_ = true;
    return "END\r\n";
  }

  std::string measure() {
    if (!zeroed_) {
      return "E004\r\n";
    }
    const auto seen = look(500ms);
    const auto [x, y, z] = seen.xyz() * (corrected_ ? 1.1 : 1);
    const int range = (seen.luminance < darkest ? 1 : 0) + (seen.luminance > brightest ? 2 : 0);
    const double weight = x + 15 * y + 3 * z;
    return replace_all(
        fmt::format("D{} TS MA X3 Y3 Z3 UC F4 K{} FG0 GK0 {:.3E} {:.3E} {:.3E} {:.3E} {:.3f} {:.3f} {:.3f} "
                    "{:.3f} 6500 0.0000 END ",
                    range, corrected_ ? 1 : 0, y, x, y, z, seen.x, seen.y, 4 * x / weight, 9 * y / weight),
        " ", "\r\n");
  }

  bool zeroed_{};
  bool corrected_{true};
};

}  // namespace

std::unique_ptr<Device> make_bm7a(const DeviceContext& context) { return std::make_unique<Bm7a>(context); }

}  // namespace panelqc::sim
