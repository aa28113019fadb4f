#include "instruments/sim/scope_inputs.hpp"

namespace panelqc::sim {
namespace {

constexpr double photodiode_volts_per_nit = 0.008;
constexpr double photodiode_dark_volts = 0.02;

}  // namespace

ScopeInputs::ScopeInputs(const DeviceContext& context)
    : fixture_{&context.fixture},
      photodiode_{context.bench.photodiode ? context.bench.photodiode->channel.number : 0} {}

std::function<double(Time)> ScopeInputs::signal(int channel, Time moment) const {
  if (channel != photodiode_) {
    return [](Time) { return 0.0; };
  }
  return [timeline = fixture_->timeline(moment), backlight = fixture_->backlight(moment)](Time t) {
    return photodiode_dark_volts + photodiode_volts_per_nit * backlight * timeline.at(t).y;
  };
}

}  // namespace panelqc::sim
