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

bool Bench::in_process() const {
  return std::ranges::any_of(instruments, [](const InstrumentConfig& config) {
    return config.driver->has_address && std::holds_alternative<SimulatedAddress>(config.address);
  });
}

}  // namespace panelqc
