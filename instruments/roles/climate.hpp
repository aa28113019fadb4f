#pragma once

#include "core/base/units.hpp"
#include "instruments/roles/instrument.hpp"

namespace panelqc {

struct Air {
  Celsius temperature;
  Percent humidity;
};

class Climate : public Instrument {
public:
  static constexpr Role role = Role::climate;

  [[nodiscard]] virtual Air read(const std::stop_token& stop) = 0;
};

}  // namespace panelqc
