#pragma once

#include "core/panel/bus.hpp"
#include "instruments/roles/instrument.hpp"

namespace panelqc {

// The way to a panel's controller. Only the owner of the power may use it, since only it knows that the panel is on.
class PanelBus : public Instrument {
public:
  static constexpr Role role = Role::bus;

  virtual void write(const BusSpec& bus, const Bytes& bytes, const std::stop_token& stop) = 0;
  // Sends the command, and returns exactly that many bytes of its answer.
  [[nodiscard]] virtual Bytes read(const BusSpec& bus, const Bytes& command, std::size_t count,
                                   const std::stop_token& stop) = 0;
};

}  // namespace panelqc
