#pragma once

#include "core/base/units.hpp"
#include "instruments/roles/instrument.hpp"

namespace panelqc {

struct RailSetting {
  Volts voltage;
  Amperes current_limit;
  Volts over_voltage;
};

// The most that a channel can be set to.
using ChannelRange = RailSetting;

struct Load {
  Volts voltage;
  Amperes current;

  [[nodiscard]] Watts power() const { return voltage * current; }
};

enum class Regulation { constant_voltage, constant_current, unregulated };

class Supply : public Instrument {
public:
  static constexpr Role role = Role::supply;

  // Protection first, then the voltage. Never clamps a value.
  virtual void configure(Channel channel, const RailSetting& setting, const std::stop_token& stop) = 0;
  // Throws unless every part of the setting reads back.
  virtual void verify(Channel channel, const RailSetting& setting, const std::stop_token& stop) = 0;

  virtual void switch_on(Channel channel, const std::stop_token& stop) = 0;
  // Takes no stop token, because it has to work after a stop. Returns only once the output reads back as off.
  virtual void switch_off(Channel channel) = 0;

  [[nodiscard]] virtual bool is_on(Channel channel, const std::stop_token& stop) = 0;
  [[nodiscard]] virtual Load measure(Channel channel, const std::stop_token& stop) = 0;
  [[nodiscard]] virtual Regulation regulation(Channel channel, const std::stop_token& stop) = 0;
};

}  // namespace panelqc
