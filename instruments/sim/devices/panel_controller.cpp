#include <fmt/format.h>

#include "formats/edid/hex_dump.hpp"
#include "instruments/sim/devices/device.hpp"

namespace panelqc::sim {
namespace {

// The panel's own controller, as the kernel's I2C or SPI device shows it.
class PanelController final : public Device {
public:
  explicit PanelController(const DeviceContext& context) : Device{context, '\n'} {}

private:
  std::string execute(std::string_view line) override {
    take(200us);
    const auto request = words(line);
    const auto& bus = fixture().spec().bus;
    if (request.size() != 6 || !bus) {
      return "Panel bus SIMULATED\n";
    }
    const auto sent = parse_hex(request[1]).value_or(Bytes{0});
    const auto count = static_cast<std::size_t>(std::clamp(parse_integer(request[2]).value_or(0), 0, 512));
    const auto answer = fixture().hear_on_bus(sent, count > 0, now());
    return fmt::format("{}:{:02X}\n", request[1], fmt::join(clocked_out(answer, *bus, count), ""));
  }

  // The line is high wherever the controller does not drive it.
  static Bytes clocked_out(const Bytes& answer, const BusSpec& bus, std::size_t count) {
    const std::size_t first = bus.kind == BusKind::i2c ? 0 : bus.dummy_bits;
    Bytes bytes(count, 0xFF);
    for (std::size_t bit = 0; bit < 8 * answer.size() && first + bit < 8 * count; ++bit) {
      if ((answer[bit / 8] & (0x80U >> (bit % 8))) == 0) {
        bytes[(first + bit) / 8] &= static_cast<std::uint8_t>(~(0x80U >> ((first + bit) % 8)));
      }
    }
    return bytes;
  }
};

}  // namespace

std::unique_ptr<Device> make_panel_controller(const DeviceContext& context) {
  return std::make_unique<PanelController>(context);
}

}  // namespace panelqc::sim
