#include <algorithm>
#include <cmath>

#include "instruments/sim/targets.hpp"

namespace panelqc::sim {
namespace {

void build_loads(Targets& targets, PanelModel& model) {
  const auto& spec = targets.spec();
  const bool bare_leds = spec.backlight.drive == BacklightDrive::constant_current;
  const bool lamp = spec.backlight.drive == BacklightDrive::inverter;
  const double vdd = spec.vdd.nominal.value;

  const double usual_current = targets.typical("idd", targets.typical("pdd", 0.8) / vdd * 1000);
  const auto asked_current = targets.asked("idd");
  const auto asked_logic = asked_current ? std::optional{*asked_current / 1000 * vdd} : targets.asked("pdd");
  double logic = asked_logic.value_or(usual_current / 1000 * vdd);

  constexpr double inverter_efficiency = 0.8;
  const auto asked_backlight = lamp ? std::nullopt : targets.asked("pled", 0.001);
  double backlight = targets.typical("pled", 2.5) / (lamp ? inverter_efficiency : 1);
  if (bare_leds) {
    backlight = (spec.vled.range.typ.value_or(spec.vled.nominal) * spec.vled.current_limit).value;
  }
  backlight = asked_backlight.value_or(backlight);

  if (const auto total = lamp ? std::nullopt : targets.asked("power_total", 0.01)) {
    // Bare strings cannot take more than their rail's ceiling allows, so the logic takes the rest.
    const double most = bare_leds ? 0.98 * (spec.vled.nominal * spec.vled.current_limit).value : *total;
    const double shared = std::min(backlight * *total / (logic + backlight), most);
    backlight = asked_backlight.value_or(asked_logic ? *total - logic : shared);
    if (backlight <= 0 || backlight >= *total || (asked_logic && asked_backlight)) {
      refuse("the total power must be the sum of the logic's and the backlight's");
    }
    logic = *total - backlight;
  }
  model.vdd_load = Ohms{vdd * vdd / std::max(logic, 1e-9)};
  model.backlight_power = Watts{backlight};
  model.string_voltage = Volts{backlight / spec.vled.current_limit.value};
}

}  // namespace

PanelModel build_panel(const PanelSpec& spec, const TrueValues& wanted) {
  Targets targets{spec, wanted};
  PanelModel model{.area = spec.active_area,
                   .bits = spec.bits,
                   .draws_most_on_black = spec.method.worst_pattern == Pattern::black()};
  build_optics(targets, model);
  build_loads(targets, model);
  const double faults = targets.asked("edid").value_or(0);
  if (faults != std::round(faults) || faults > 4) {
    refuse("edid is a count of problems, from 0 to 4");
  }
  model.edid = build_edid(spec, static_cast<int>(faults));
  targets.require_all_used();
  return model;
}

}  // namespace panelqc::sim
