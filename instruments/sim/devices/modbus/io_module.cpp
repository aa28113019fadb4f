#include "instruments/sim/devices/modbus/modbus_device.hpp"

namespace panelqc::sim {
namespace {

// Its coils keep what they are set to. Its inputs are all on, like those of a PLC that is always ready.
class IoModule final : public ModbusDevice {
public:
  explicit IoModule(const DeviceContext& context) : ModbusDevice{context, true} {
    for (int address = 0; address < 1000; ++address) {
      registers()[address] = 0;
    }
  }

private:
  enum Function : char { read_coils = 1, read_inputs = 2, write_coil = 5 };

  void before_request() override {}
  void after_write() override {}

  std::string serve(std::string_view request) override {
    constexpr std::size_t size_for_one_bit = 5;
    const char function = request.size() == size_for_one_bit ? request[0] : '\0';
    if (function != read_coils && function != read_inputs && function != write_coil) {
      return ModbusDevice::serve(request);
    }
    auto& is_on = coils_[std::string{request.substr(1, 2)}];
    if (function == write_coil) {
      is_on = request[3] != 0;
      return std::string{request};
    }
    return {function, 1, static_cast<char>(function == read_inputs || is_on ? 1 : 0)};
  }

  std::map<std::string, bool> coils_;
};

}  // namespace

std::unique_ptr<Device> make_modbus_io(const DeviceContext& context) { return std::make_unique<IoModule>(context); }

}  // namespace panelqc::sim
