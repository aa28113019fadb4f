#include "instruments/bench.hpp"

#include <algorithm>

#include "instruments/drivers.hpp"

namespace panelqc {

const InstrumentConfig* Bench::find(Role role) const {
  const auto found = std::ranges::find(instruments, role, &InstrumentConfig::role);
  return found == instruments.end() ? nullptr : &*found;
}

const InstrumentConfig* Bench::find(std::string_view instrument) const {
  const auto found =
      std::ranges::find_if(instruments, [&](const auto& i) { return same_ignoring_case(i.name, instrument); });
  return found == instruments.end() ? nullptr : &*found;
}

Seconds Bench::video_latency() const {
  const auto* generator = find(Role::generator);
  return generator != nullptr ? generator->latency : 0s;
}

const ColourCorrection* Bench::correction_for(const PanelSpec& panel) const {
  const auto found = corrections.find(lower(corrections.contains(lower(panel.name)) ? panel.name : panel.base_name));
  return found != corrections.end() ? &found->second : nullptr;
}

BacklightWiring Bench::backlight_of(const PanelSpec& panel) const {
  auto wiring = backlight.value_or(BacklightWiring{});
  if (panel.backlight.drive != BacklightDrive::led_driver) {
    wiring = {.enable = panel.backlight.drive == BacklightDrive::inverter ? wiring.enable : std::nullopt,
              .level = wiring.level};
  }
  return wiring;
}

bool Bench::in_process() const {
  return std::ranges::any_of(instruments, [](const InstrumentConfig& config) {
    return config.driver->has_address && std::holds_alternative<SimulatedAddress>(config.address);
  });
}

}  // namespace panelqc
