#include <fmt/format.h>

#include "instruments/bench/drivers.hpp"
#include "instruments/protocol/modbus.hpp"
#include "instruments/roles/digital_io.hpp"

// Any PLC or I/O module that serves coils and discrete inputs, from the Modbus Application Protocol Specification.
namespace panelqc {
namespace {

class ModbusIo final : public DigitalIo {
public:
  explicit ModbusIo(const DriverContext& context)
      : unit_{context.config.chamber.unit},
        modbus_{context.make_link(), is_serial(context.config.address) ? Modbus::Framing::rtu : Modbus::Framing::tcp,
                unit_} {}

  std::string open(const std::stop_token& stop) override {
    modbus_.link().get_in_step(stop);
    return fmt::format("Modbus unit {} (it is not asked for its identity)", unit_);
  }

  std::string raw(std::string_view request, const std::stop_token& stop) override { return modbus_.raw(request, stop); }

  void set_output(Channel output, bool is_on, const std::stop_token& stop) override {
    modbus_.write_coil(output.number, is_on, stop);
  }

  bool is_input_on(Channel input, const std::stop_token& stop) override {
    return modbus_.read_input(input.number, stop);
  }

private:
  int unit_;
  Modbus modbus_;
};

}  // namespace

Driver modbus_io() {
  return {.name = "modbus-io",
          .role = Role::io,
          .make = make_driver<ModbusIo>,
          .port = 502,
          .channels = {0, 65535},
          .own_keys = {"unit"}};
}

}  // namespace panelqc
