#include <algorithm>
#include <cmath>

#include "instruments/sim/panel/targets.hpp"

namespace panelqc::sim {
namespace {

// A panel whose datasheet gives no power takes the usual watts, unless its rail's limit shows that it is a small one.
double unstated_power(const RailSpec& rail, double usual) {
  return std::min(usual, (rail.nominal * rail.current_limit).value / 2);
}

void build_loads(Targets& targets, PanelModel& model) {
  const auto& spec = targets.spec();
  const bool bare_leds = spec.backlight.drive == BacklightDrive::constant_current;
  const bool lamp = spec.backlight.drive == BacklightDrive::inverter;
  const double vdd = spec.vdd().nominal.value;

  const double usual_current =
      targets.typical("idd", targets.typical("pdd", unstated_power(spec.vdd(), 0.8)) / vdd * 1000);
  const auto asked_current = targets.asked("idd");
  const auto asked_logic = asked_current ? std::optional{*asked_current / 1000 * vdd} : targets.asked("pdd");
  double logic = asked_logic.value_or(usual_current / 1000 * vdd);

  constexpr double inverter_efficiency = 0.8;
  const double watts_per_milliampere = spec.vled().nominal.value / 1000;
  const auto asked_iled = lamp || bare_leds ? std::nullopt : targets.asked("iled", 0.1);
  const auto asked_pled = lamp ? std::nullopt : targets.asked("pled", 0.001);
  const auto asked_backlight = asked_iled ? *asked_iled * watts_per_milliampere : asked_pled;
  double backlight = spec.states("iled")
                         ? targets.typical("iled", 0) * watts_per_milliampere
                         : targets.typical("pled", unstated_power(spec.vled(), 2.5)) / (lamp ? inverter_efficiency : 1);
  if (bare_leds) {
    const auto& vled = spec.vled();
    const auto least = vled.range.min.value_or(vled.nominal * 0.8);
    backlight = (vled.range.typ.value_or((least + vled.nominal) / 2) * vled.current_limit).value;
  }
  backlight = asked_backlight.value_or(backlight);

  if (const auto total = lamp ? std::nullopt : targets.asked("power_total", 0.01)) {
    // Bare strings cannot take more than their rail's ceiling allows, so the logic takes the rest.
    const double most = bare_leds ? 0.98 * (spec.vled().nominal * spec.vled().current_limit).value : *total;
    const double shared = std::min(backlight * *total / (logic + backlight), most);
    backlight = asked_backlight.value_or(asked_logic ? *total - logic : shared);
    if (backlight <= 0 || backlight >= *total || (asked_logic && asked_backlight)) {
      refuse("the total power must be the sum of the logic's and the backlight's");
    }
    logic = *total - backlight;
  }
  model.vdd_loads = {{picture_of(spec.method.worst_pattern), Ohms{vdd * vdd / std::max(logic, 1e-9)}}};
  for (const auto& pattern : spec.method.named_patterns) {
    if (const auto key = "idd_" + pattern.name; spec.states(key)) {
      model.vdd_loads.push_back({picture_of(pattern), Ohms{vdd / targets.value(key, 0, 1e-3) * 1000}});
    }
  }
  for (const auto& rail : spec.rails) {
    if (&rail != &spec.vdd() && &rail != &spec.vled()) {
      const double drawn = targets.value(rail.name + "_current", milliamperes(rail.current_limit) / 3, 1e-3);
      model.further_loads[rail.name] = Ohms{abs(rail.nominal).value / drawn * 1000};
    }
  }
  model.backlight_power = Watts{backlight};
  model.backlight_surge = {targets.asked("backlight_inrush").value_or(targets.typical("backlight_inrush", 0, 0, 0.6)) /
                           1000};
  model.string_voltage = Volts{backlight / spec.vled().current_limit.value};
}

// The current peaks at the top of the ramp, where the logic's own has been added to the capacitor's.
void build_capacitor(Targets& targets, PanelModel& model, Seconds vdd_ramp) {
  const double vdd = targets.spec().vdd().nominal.value;
  const double logic = vdd / model.idle_load().value;
  const auto asked = targets.asked("inrush", logic * 1000);
  const double peak = asked.value_or(targets.typical("inrush", 900, 0, 0.5)) / 1000;
  model.farads = std::max(peak - logic, 0.0) * vdd_ramp.count() / vdd;
}

}  // namespace

Picture picture_of(const Pattern& pattern) {
  const auto on_the_cable = [](Colour colour) {
    const auto level = [](double drive) { return static_cast<int>(std::lround(255 * drive)); };
    return Rgb{level(colour.red), level(colour.green), level(colour.blue)};
  };
  Picture picture{{.rgb = on_the_cable(pattern.field)}};
  if (const auto& box = pattern.box) {
    picture.push_back({box->left, box->top, box->right, box->bottom, on_the_cable(box->colour)});
  }
  if (const auto& board = pattern.chessboard) {
    picture.push_back({.rgb = on_the_cable(board->colour), .columns = board->columns, .rows = board->rows});
  }
  return picture;
}

PanelModel build_panel(const PanelSpec& spec, const TrueValues& wanted, Seconds vdd_ramp, int unit) {
  Targets targets{spec, wanted, Specimen{unit}};

  // The video cable carries 8 bits, whatever more the panel could take.
  PanelModel model{.area = spec.active_area, .bits = std::min(spec.bits, 8), .pixels = spec.pixels};
  model.room = {targets.value("room_temperature", 24.6, -40)};
  build_warming(targets, model);
  build_optics(targets, model);
  build_loads(targets, model);
  build_capacitor(targets, model, vdd_ramp);
  build_weaknesses(targets, model);
  build_features(targets, model);
  model.dcr = {targets.value("dcr_l0", 100) / 100, targets.value("dcr_l63", 100) / 100};
  model.edid = build_edid(spec, targets.count("edid", 4));
  model.is_other_model = targets.count("edid", 4) > 0;
  for (const auto* size : {"weight", "length", "width", "thickness", "thickness_pcba"}) {
    model.sizes[size] = targets.asked(size).value_or(targets.typical(size, 100, 0, 0.97));
  }
  model.ambient = {targets.value("ambient_light", 0)};
  model.flaws = build_bench_flaws(targets);
  model.ripple = {targets.value("vdd_ripple", 18) / 1000};
  model.misplaced = {{targets.value("offset_x", 0, -1000)}, {targets.value("offset_y", 0, -1000)}};
  for (const auto* name : {"lid", "emergency_stop"}) {
    if (const auto after = targets.asked(name)) {
      model.interlocks[name] = Seconds{*after};
    }
  }
  targets.require_all_used();
  return model;
}

}  // namespace panelqc::sim
