#include "instruments/drivers.hpp"

#include <array>

#include <fmt/format.h>

namespace panelqc {

std::span<const Driver> drivers() {
  static const std::array table{
      rigol_dp800(), konica_minolta_ca410(), quantum_data(), rigol_ds1000z(), grbl(), manual_stage(),
      zaber(),       rigol_dg1000z(),        numato_gpio(),  hwmon(),
  };
  return table;
}

std::string_view to_string(Role role) {
  constexpr std::array names{"supply", "meter", "generator", "scope", "stage", "tilt", "pwm", "gpio", "climate"};
  return names.at(static_cast<std::size_t>(role));
}

Link DriverContext::make_link() const {
  return {fmt::format("{} ({})", config.name, to_string(config.address)), connector(config), clock};
}

}  // namespace panelqc
