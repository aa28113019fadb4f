#pragma once

#include "instruments/sim/devices/device.hpp"

namespace panelqc::sim {

// What the bench has wired to a scope's channels.
class ScopeInputs {
public:
  explicit ScopeInputs(const DeviceContext& context);

  // The voltage on a channel around `moment`, as a function that is cheap to call many times.
  [[nodiscard]] std::function<double(Time)> signal(Fixture& fixture, int channel, Time moment) const;

private:
  std::map<int, std::string> signals_;
  std::map<std::string, Ohms> shunts_;
};

}  // namespace panelqc::sim
