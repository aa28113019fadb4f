#pragma once

#include "instruments/roles/instrument.hpp"

namespace panelqc {

// Logic pins. An output cannot be read back, so each call returns once the board has acknowledged it.
class Gpio : public Instrument {
public:
  static constexpr Role role = Role::gpio;

  virtual void set(Channel pin, const std::stop_token& stop) = 0;
  // Takes no stop token, because it has to work after a stop.
  virtual void clear(Channel pin) = 0;

  // For inputs alone, since it may turn an output into one.
  [[nodiscard]] virtual bool is_high(Channel pin, const std::stop_token& stop) = 0;
};

}  // namespace panelqc
