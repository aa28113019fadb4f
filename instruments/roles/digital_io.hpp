#pragma once

#include "instruments/roles/instrument.hpp"

namespace panelqc {

// Inputs and outputs for what surrounds the panel, such as lamps and a PLC. The two are numbered apart.
class DigitalIo : public Instrument {
public:
  static constexpr Role role = Role::io;

  // Returns only once the output reads back as it was set.
  virtual void set_output(Channel output, bool is_on, const std::stop_token& stop) = 0;
  [[nodiscard]] virtual bool is_input_on(Channel input, const std::stop_token& stop) = 0;
};

}  // namespace panelqc
