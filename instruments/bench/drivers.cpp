#include "instruments/bench/drivers.hpp"

#include <array>

#include <fmt/format.h>

namespace panelqc {

std::string_view to_string(Role role) {
  constexpr std::array names{"supply", "meter",   "generator", "scope", "stage",     "tilt", "pwm",
                             "gpio",   "climate", "relay",     "edid",  "touch",     "aux",  "chamber",
                             "camera", "io",      "printer",   "bus",   "instrument"};
  return names.at(static_cast<std::size_t>(role));
}

Link DriverContext::make_link() const {
  return {fmt::format("{} ({})", config.name, to_string(config.address)), connector(config), clock, config.pause};
}

}  // namespace panelqc
