#include "instruments/sim/devices/device.hpp"

namespace panelqc::sim {
namespace {

// It takes any label, and is always ready.
class ZplSink final : public Device {
public:
  explicit ZplSink(const DeviceContext& context) : Device{context, std::nullopt} {}

private:
  [[nodiscard]] bool is_whole(std::string_view so_far, bool /*paused*/) const override {
    return so_far.ends_with("^XZ") || so_far.ends_with("~HS");
  }

  std::string execute(std::string_view command) override {
    if (!command.ends_with("~HS")) {
      return {};
    }
    const auto framed = [](const std::string& flags) { return '\x02' + flags + "\x03\r\n"; };
    return framed("030,0,0,0240,000,0,0,0,000,0,0,0") + framed("001,0,0,0,1,2,6,0,00000000,1,000") + framed("1234,0");
  }
};

}  // namespace

std::unique_ptr<Device> make_zpl_printer(const DeviceContext& context) { return std::make_unique<ZplSink>(context); }

}  // namespace panelqc::sim
