#include "core/panel/panel.hpp"

#include <algorithm>
#include <array>

namespace panelqc {

bool BacklightSpec::allows(Dimming dimming) const {
  const bool too_fast = low_duty && dimming.duty < low_duty->duty && dimming.frequency >= low_duty->frequency;
  return dimming.duty == Percent{100} ||
         (pwm_frequency.holds(dimming.frequency) && pwm_duty.holds(dimming.duty) && !too_fast);
}

const RailSpec* PanelSpec::find_rail(std::string_view signal) const {
  if (signal == signals::touch && touch && touch->supply) {
    return &*touch->supply;
  }
  const auto found = std::ranges::find(rails, signal, &RailSpec::name);
  return found == rails.end() ? nullptr : &*found;
}

bool PanelSpec::makes_light(std::string_view signal) const {
  const auto event = power_order.event(signal, true);
  const bool follows_vled = event && event->place > power_order.event(signals::vled, true).value().place;
  return is_backlight_signal(signal) || (backlight.drive == BacklightDrive::none && follows_vled);
}

bool PanelSpec::has_true_black() const {
  constexpr double past_any_liquid_crystal = 10'000;
  const auto contrast = limit("contrast");
  return backlight.drive == BacklightDrive::none || std::max(contrast.min, contrast.typ) >= past_any_liquid_crystal;
}

Range<Volts> PanelSpec::high_level(std::string_view signal) const {
  if (signal == signals::self_test && self_test) {
    return self_test->high;
  }
  const auto pin = std::ranges::find(pins, signal, &PinSpec::name);
  return pin == pins.end() ? backlight.logic_high : pin->high;
}

std::optional<Key> PanelSpec::key(std::string_view key_name) const {
  const auto is_its_row = [&](const PanelLimit& row) { return same_ignoring_case(row.key.name, key_name); };
  if (const auto row = std::ranges::find_if(limits, is_its_row); row != limits.end()) {
    return row->key;
  }
  const auto declared = keys->find(key_name, *this);
  return declared && (declared->is_on == nullptr || declared->is_on(*this)) ? declared : std::nullopt;
}

bool PanelSpec::has_layout(int points) const {
  return points == 1 || points == 5 || points == 9 || points == 13 || layouts.contains(points);
}

Limit PanelSpec::limit(std::string_view key) const {
  const auto found = std::ranges::find_if(limits, [&](const PanelLimit& row) { return row.key.name == key; });
  return found == limits.end() ? Limit{} : found->limit;
}

Amperes PanelSpec::inrush_range() const {
  const auto inrush = limit("inrush");
  return {1.25 * inrush.max.value_or(2 * inrush.typ.value_or(1000)) / 1000};
}

Seconds PanelSpec::slowest_response() const {
  const auto most = [&](std::string_view key) {
    const auto row = limit(key);
    return Milliseconds{row.max.value_or(2 * row.typ.value_or(0))};
  };
  const Seconds slowest = std::max({most("response_rise"), most("response_fall"), most("response_total")});
  if (slowest == 0s && states("grey_to_grey")) {
    return std::max<Seconds>(2 * most("grey_to_grey"), 50ms);
  }
  return slowest > 0s ? slowest : 50ms;
}

}  // namespace panelqc
