#include "instruments/bench/drivers.hpp"

#include <array>

#include <fmt/format.h>

namespace panelqc {

std::span<const Driver> drivers() {
  static const std::array table{rigol_dp800(),
                                keysight_e36300(),
                                rs_hmp(),
                                rs_nge100(),
                                korad_ka3005p(),
                                konica_minolta_ca410(),
                                konica_minolta_ca310(),
                                konica_minolta_cs2000(),
                                topcon_bm7a(),
                                admesy(),
                                photo_research(),
                                klein_k10(),
                                quantum_data(),
                                pgenerator(),
                                screen(),
                                drm_edid(),
                                i2c_edid(),
                                rigol_ds1000z(),
                                keysight_infiniivision(),
                                grbl(),
                                manual_stage(),
                                zaber(),
                                rigol_dg1000z(),
                                numato_gpio(),
                                numato_relay(),
                                hwmon()};
  return table;
}

std::string_view to_string(Role role) {
  constexpr std::array names{"supply", "meter", "generator", "scope", "stage", "tilt",
                             "pwm",    "gpio",  "climate",   "relay", "edid"};
  return names.at(static_cast<std::size_t>(role));
}

Link DriverContext::make_link() const {
  return {fmt::format("{} ({})", config.name, to_string(config.address)), connector(config), clock, config.pause};
}

}  // namespace panelqc
