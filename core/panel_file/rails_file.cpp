// Reads a panel file's rails, pins and backlight.

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "core/panel/panel_shape.hpp"
#include "core/panel_file/panel_sections.hpp"

namespace panelqc {
namespace {

constexpr Amperes fallback_current_limit{1};
// This is too little to burn a gate rail. A panel that needs more is an ERROR, which asks for the figure.
constexpr Amperes cautious_current_limit{0.02};
// The forward voltage of white LEDs scatters by about a tenth, and rises in the cold.
constexpr double headroom_of_leds = 1.2;

// Room enough that a panel slightly over its limit is measured, not tripped.
double generous(const Limit& limit) { return limit.max ? 2 * *limit.max : 3 * limit.typ.value_or(0); }

Amperes default_current_limit(const PanelSpec& panel, const RailSpec& rail) {
  const bool is_vdd = rail.name == signals::vdd;
  const auto by_power = Watts{generous(panel.limit(is_vdd ? "pdd" : "pled"))} / rail.nominal;
  const auto current = panel.limit(is_vdd ? "idd" : "iled");
  Amperes by_current{generous(current) / 1000};
  if (!current.max) {
    // Three times a large backlight's current is more than a bench supply gives.
    by_current = std::min(by_current, Amperes{current.typ.value_or(0) / 1000 + 2});
  }
  const auto limit = by_current > Amperes{} ? by_current : by_power;
  const bool feeds_inverter = !is_vdd && panel.backlight.drive == BacklightDrive::inverter;
  return limit > Amperes{} && !feeds_inverter ? limit : fallback_current_limit;
}

std::string signal_named(const Node& entry, const Names& taken) {
  auto name = Node::of_text(entry.key, entry.key_where).identifier();
  if (std::ranges::count(reserved_signals(), name) + std::ranges::count(taken, name) > 0) {
    entry.fail_key(coded("signal_name_taken", "another signal is called {} already.", quote(name)));
  }
  return name;
}

Amperes read_led_current(const Fields& fields) {
  if (fields.find("current_per_string") == nullptr && fields.find("strings") == nullptr) {
    return fields.get("current").positive<Amperes>();
  }
  if (const auto* both = fields.find("current")) {
    both->fail_key(coded("led_current_twice", "give either current, or strings and current_per_string."));
  }
  return fields.get("current_per_string").positive<Amperes>() * fields.get("strings").integer(1, 1000);
}

}  // namespace

RailSpec read_rail(const Node& node, const PanelSpec& panel) {
  const Fields fields{node, "the rail " + quote(node.key), panel_shape()["rails"]["*"].keys()};
  RailSpec rail{.name = signal_named(node, {}),
                .range = read_range<Volts>(fields),
                .most_ripple = fields.positive<Volts>("ripple"),
                .where = node.key_where};
  const bool is_further = rail.name != signals::vdd && rail.name != signals::vled;
  // Bare LEDs set their own voltage, so their datasheet often gives only its bounds.
  const bool of_bare_leds = rail.name == signals::vled && panel.backlight.drive == BacklightDrive::constant_current;
  const auto& typical = fields.get(of_bare_leds && !rail.range.typ && rail.range.max ? "max" : "typ");
  rail.nominal = is_further && typical.as<Volts>() < Volts{} ? typical.as<Volts>() : typical.positive<Volts>();
  rail.ceiling_is_absolute = (rail.name == signals::vdd && !panel.is_draft) || fields.find("abs_max") != nullptr;
  const auto furthest = (rail.is_negative() ? rail.range.min : rail.range.max).value_or(rail.nominal);
  rail.ceiling = rail.ceiling_is_absolute ? fields.get("abs_max").as<Volts>() : furthest;
  if (rail.ceiling / rail.nominal <= 0) {
    node.fail_key(coded("rail_signs_differ", "this rail's bounds and its typical voltage have different signs."));
  }
  for (const auto* key : {"typ", rail.is_negative() ? "min" : "max"}) {
    if (const auto* given = fields.find(key); given != nullptr && !rail.survives(given->as<Volts>())) {
      given->fail(coded("rail_over_ceiling", "{} is {} the {} of {}.", to_string(given->as<Volts>()),
                        rail.is_negative() ? "beyond" : "above",
                        rail.ceiling_is_absolute ? "absolute maximum" : "maximum", to_string(rail.ceiling)));
    }
  }
  if (!rail.range.holds(rail.nominal)) {
    typical.fail(coded("typical_outside_range",
                       "the station would apply {}, which is outside this rail's own min and max.",
                       to_string(rail.nominal)));
  }
  const Amperes by_its_row{generous(panel.limit(rail.name + "_current")) / 1000};
  const auto stated = fields.positive<Amperes>("current_limit");
  rail.is_bound_assumed = is_further && !stated && by_its_row == Amperes{};
  rail.current_limit = rail.is_bound_assumed
                           ? cautious_current_limit
                           : stated.value_or(is_further ? by_its_row : default_current_limit(panel, rail));
  return rail;
}

BacklightSpec read_backlight(const Node& node) {
  if (node.is_scalar() && same_ignoring_case(node.scalar, "none")) {
    return {.drive = BacklightDrive::none};
  }
  const Fields fields{node, "the backlight", panel_shape()["backlight"].keys()};
  const auto* drive = fields.find("drive");
  BacklightSpec backlight{
      .drive = drive != nullptr ? drive->choice<BacklightDrive>(panel_shape()["backlight"]["drive"].choices)
                                : BacklightDrive::led_driver,
      .logic_high = range_at<Volts>(fields, "logic_high"),
      .pwm_frequency = range_at<Hertz>(fields, "pwm_frequency"),
      .pwm_duty = range_at<Percent>(fields, "pwm_duty"),
      .condition = fields.text_or("condition", ""),
      .adapts = fields.flag("adapts"),
  };
  if (const auto* low_duty = fields.find("low_duty")) {
    const Fields rule{*low_duty, "the rule for low duty", panel_shape()["backlight"]["low_duty"].keys()};
    backlight.low_duty = {rule.get("under").positive<Percent>(), rule.get("frequency_under").positive<Hertz>()};
  }
  if (backlight.drive == BacklightDrive::constant_current) {
    backlight.current = read_led_current(fields);
  } else if (const auto* current = fields.find(fields.find("current") != nullptr ? "current" : "current_per_string")) {
    current->fail_key(
        coded("current_without_drive",
              "a current is only for drive: constant_current. Without that, the rail gets a fixed voltage."));
  }
  return backlight;
}

std::vector<RailSpec> read_rails(const Node& node, const PanelSpec& panel, InputErrors& errors) {
  for (const auto& [name, what] :
       {std::pair{signals::vdd, "the logic's main supply"},
        {signals::vled, panel.backlight.drive == BacklightDrive::none ? "the supply of the pixels' light"
                                                                      : "the backlight's supply"}}) {
    if (std::ranges::none_of(node.entries(), [wanted = name](const Node& rail) { return lower(rail.key) == wanted; })) {
      errors.add(
          {node.key_where, coded("rail_missing", "the rails need {}: that is {}, whatever the datasheet calls it.",
                                 quote(name), what)});
    }
  }
  std::vector<RailSpec> rails;
  for (const auto& entry : node.entries()) {
    auto& rail = rails.emplace_back(RailSpec{.name = lower(entry.key)});
    errors.attempt([&] { rail = read_rail(entry, panel); });
    if (rail.name == signals::vled && panel.backlight.drive == BacklightDrive::constant_current) {
      rail.sets_current = true;
      rail.current_limit = panel.backlight.current;
      rail.is_bound_assumed = !rail.range.max && !rail.ceiling_is_absolute;
      if (rail.is_bound_assumed) {
        rail.ceiling = {std::round(rail.nominal.value * headroom_of_leds * 100) / 100};  // As a supply can set it.
      }
      rail.nominal = rail.range.max.value_or(rail.ceiling);
    }
  }
  return rails;
}

std::vector<PinSpec> read_pins(const Node& node, const PanelSpec& panel) {
  std::vector<PinSpec> pins;
  for (const auto& entry : node.entries()) {
    const Fields fields{entry, "the pin " + quote(entry.key), panel_shape()["pins"]["*"].keys()};
    static_cast<void>(fields.get("max"));  // Without it, a bench could put any level on the pin.
    pins.push_back({signal_named(entry, names_of(panel.rails)), read_range<Volts>(fields), entry.key_where});
  }
  return pins;
}

}  // namespace panelqc
