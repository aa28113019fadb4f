#pragma once

#include "instruments/sim/devices/device.hpp"

namespace panelqc::sim {

// A server of holding registers, from the Modbus specifications. It shares no code with libmodbus.
class ModbusDevice : public Device {
public:
  ModbusDevice(const DeviceContext& context, bool over_tcp)
      : Device{context, std::nullopt}, over_tcp_{over_tcp}, unit_{context.config.chamber.unit} {}

protected:
  // Any other address is refused.
  [[nodiscard]] std::map<int, int>& registers() { return registers_; }

  // Takes a request without its address and its checksum, and returns the reply in the same form.
  virtual std::string serve(std::string_view request);

private:
  virtual void before_request() = 0;
  virtual void after_write() = 0;

  [[nodiscard]] bool is_whole(std::string_view so_far, bool paused) const final;
  std::string execute(std::string_view frame) final;

  bool over_tcp_;
  int unit_;
  std::map<int, int> registers_;
};

}  // namespace panelqc::sim
