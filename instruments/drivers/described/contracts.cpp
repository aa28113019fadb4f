#include "instruments/drivers/described/contracts.hpp"

namespace panelqc {

const std::vector<Role>& describable_roles() {
  using enum Role;
  static const std::vector roles{supply, meter, generator, pwm,     gpio, relay, io,
                                 stage,  tilt,  climate,   chamber, edid, bus,   instrument};
  return roles;
}

std::vector<Contract> contracts_of(Role role) {
  const Contract is_on{"is_on", {}, {}, {"on", "off"}};
  const Contract read_input{"read_input", {}, {}, {"on", "off"}};
  const auto of_a_mover = [](const Names& axes) {
    return std::vector<Contract>{
        {"home"}, {"move", axes}, {"position", {}, axes}, {"is_still", {}, {}, {"still", "moving"}}};
  };
  switch (role) {
    case Role::supply:
      return {{"set_voltage", {"voltage"}},
              {"get_voltage", {}, {"voltage"}},
              {"set_current", {"current"}},
              {"get_current", {}, {"current"}},
              {"set_over_voltage", {"voltage"}, {}, {}, "get_over_voltage"},
              {"get_over_voltage", {}, {"voltage"}, {}, "set_over_voltage"},
              {"switch_on"},
              {"switch_off"},
              is_on,
              {"measure", {}, {"voltage", "current"}},
              {"regulation", {}, {}, {"cv", "cc"}, "regulation"}};
    case Role::meter:
      return {{"read", {}, {"luminance", "x", "y"}, {"ok", "under_range"}},
              {"zero", {}, {}, {}, "zero"},
              {"synchronise", {"frequency"}, {}, {}, "synchronise"}};
    case Role::generator:
      return {{"mode", {}, {"width", "height"}},
              {"fill", {"red", "green", "blue"}},
              {"box", {"red", "green", "blue", "left", "top", "width", "height"}},
              {"switch_on", {}, {}, {}, "is_on"},
              {"switch_off", {}, {}, {}, "switch_on"},
              {"is_on", {}, {}, {"on", "off"}, "switch_off"}};
    case Role::pwm:
      return {{"set_wave", {"frequency", "duty", "voltage"}},
              {"get_wave", {}, {"frequency", "duty"}},
              {"set_steady", {"voltage"}},
              {"get_voltage", {}, {"voltage"}},
              {"switch_on"},
              {"switch_off"},
              is_on};
    case Role::gpio:
      // A pin cannot be read back, so the board must acknowledge that it is off.
      return {{"switch_on"}, {"switch_off", {}, {}, {"ok"}}, read_input};
    case Role::relay:
      return {{"switch_on"}, {"switch_off"}, is_on};
    case Role::io:
      return {{"switch_on"}, {"switch_off"}, is_on, read_input};
    case Role::stage:
      return of_a_mover({"stage_x", "stage_y"});
    case Role::tilt:
      return of_a_mover({"horizontal", "vertical"});
    case Role::climate:
      return {{"read", {}, {"temperature", "humidity"}}};
    case Role::chamber:
      return {{"set_temperature", {"temperature"}},
              {"get_temperature", {}, {"temperature"}},
              {"read", {}, {"temperature"}},
              {"start"},
              {"stand_by"},
              {"set_humidity", {"humidity"}, {}, {}, "get_humidity"},
              {"get_humidity", {}, {"humidity"}, {}, "set_humidity"},
              {"read_humidity", {}, {"humidity"}, {}, "set_humidity"},
              {"humidity_off", {}, {}, {}, "set_humidity"}};
    case Role::edid:
      return {{"read", {}, {}, {"ok"}}};
    case Role::bus:
      return {{"write", {"bytes"}, {}, {"ok"}}, {"read", {"bytes"}, {}, {"ok"}}};
    default:
      return {};
  }
}

}  // namespace panelqc
