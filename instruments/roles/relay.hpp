#pragma once

#include "instruments/roles/instrument.hpp"

namespace panelqc {

// Each call returns only once the relay reads back as it was set.
class Relay : public Instrument {
public:
  static constexpr Role role = Role::relay;

  virtual void close(Channel relay, const std::stop_token& stop) = 0;
  // Takes no stop token, because it has to work after a stop.
  virtual void release(Channel relay) = 0;
  [[nodiscard]] virtual bool is_closed(Channel relay, const std::stop_token& stop) = 0;
};

}  // namespace panelqc
