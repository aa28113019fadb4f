#include "instruments/sim/devices/scopes/scope_inputs.hpp"

#include <cmath>
#include <numbers>

namespace panelqc::sim {
namespace {

constexpr double photodiode_volts_per_nit = 0.008;
constexpr double photodiode_dark_volts = 0.02;
constexpr double ripple_hertz = 20'000;

}  // namespace

ScopeInputs::ScopeInputs(const DeviceContext& context) {
  for (const auto& [signal, terminal] : context.bench.probes) {
    signals_[terminal.channel.number] = signal;
    shunts_[signal] = terminal.shunt;
  }
}

std::function<double(Time)> ScopeInputs::signal(Fixture& fixture, int channel, Time moment) const {
  const auto found = signals_.find(channel);
  if (found == signals_.end()) {
    return [](Time) { return 0.0; };
  }
  if (found->second == signals::light) {
    return [light = fixture.fast_light(moment)](Time t) {
      return photodiode_dark_volts + photodiode_volts_per_nit * light(t);
    };
  }
  if (const auto shunt = shunts_.at(found->second); shunt > Ohms{}) {
    const auto current = found->second == signals::vdd_current ? &Fixture::vdd_current : &Fixture::vled_current;
    return [shunt, current, &fixture](Time t) { return (fixture.*current)(t).value * shunt.value; };
  }

  const double ripple = found->second == signals::vdd ? fixture.model().ripple.value / 2 : 0;
  return [&fixture, ripple, line = found->second](Time t) {
    const double volts = fixture.voltage(line, t).value;
    return volts +
           (volts > 1 ? ripple * std::sin(2 * std::numbers::pi * ripple_hertz * t.time_since_epoch().count()) : 0);
  };
}

}  // namespace panelqc::sim
