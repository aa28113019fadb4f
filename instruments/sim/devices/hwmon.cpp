#include <cmath>

#include "instruments/sim/devices/device.hpp"

namespace panelqc::sim {
namespace {

class Hwmon final : public Device {
public:
  explicit Hwmon(const DeviceContext& context) : Device{context, '\n'} {}

private:
  std::string execute(std::string_view file) override {
    return hwmon_files(fixture().model())[std::string{file}] + "\n";
  }
};

}  // namespace

std::map<std::string, std::string> hwmon_files(const PanelModel& model) {
  return {{"hwmon0/name", "coretemp"},
          {"hwmon0/temp1_input", "61000"},
          {"hwmon1/name", "sht4x"},
          {"hwmon1/temp1_input", std::to_string(std::lround(model.room.value * 1000))},
          {"hwmon1/humidity1_input", "45200"}};
}

std::unique_ptr<Device> make_hwmon(const DeviceContext& context) { return std::make_unique<Hwmon>(context); }

}  // namespace panelqc::sim
