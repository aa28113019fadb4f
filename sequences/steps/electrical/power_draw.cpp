#include <algorithm>

#include <fmt/format.h>

#include "sequences/steps/common/budgets.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

bool has_inverter(const PanelSpec& panel) { return panel.backlight.drive == BacklightDrive::inverter; }

std::string describe(const Load& load) {
  return fmt::format("{:.3f} V, {:.1f} mA", load.voltage.value, milliamperes(load.current));
}

Key current_key(std::string name, std::string label) {
  return where_stated({std::move(name), std::move(label), Unit::milliampere, Nature::electrical, Better::either,
                       between(0.001, 30000), DefectClass::major, the_worst_pattern});
}

// Such as `avdd_current`. VDD and VLED have `idd` and `iled`.
std::optional<Key> further_current_key(const std::string& name, const PanelSpec& /*panel*/) {
  const auto rail = name.substr(0, name.rfind('_'));
  if (name != rail + "_current" || rail == signals::vdd || rail == signals::vled) {
    return std::nullopt;
  }
  auto key = current_key(name, signal_label(rail) + " current");
  key.rail = rail;
  return key;
}

Value current_value(std::string key, const std::string& rail, Amperes current) {
  return {
      .key = std::move(key), .value = milliamperes(current), .budget = {{Term::current, current.value, 1000, rail}}};
}

// One last digit of a supply is a large part of a few milliamperes. Its noise lets a mean see between the digits.
Load steady_load(Workbench& work, const std::string& rail) {
  constexpr int readings = 16;
  auto load = work.measure(rail);
  if (load.current < Amperes{0.02}) {
    for (int taken = 1; taken < readings; ++taken) {
      work.clock.sleep_for(work.bench.find(work.bench.rails.at(rail).instrument)->refresh, work.stop);
      load.current = load.current + (work.power.measure(rail, work.stop).current - load.current) / (taken + 1);
    }
  }
  return load;
}

Findings run_power_draw(Workbench& work) {
  const auto& pattern = work.panel.method.worst_pattern;
  work.optics.show(pattern);
  const auto logic = steady_load(work, signals::vdd);
  const auto backlight = work.measure(signals::vled);
  std::vector<Value> further;
  for (const auto& [key, limit, where] : work.panel.limits) {
    if (!key.rail.empty()) {
      further.push_back(current_value(key.name, key.rail, steady_load(work, key.rail).current));
    }
  }
  // A rail that is off or in its limit draws little, and that must not pass for a thrifty panel.
  work.power.verify(work.stop);
  const auto logic_errors = power_budget(work.panel, signals::vdd, logic);
  Findings findings{
      .values = {{.key = "idd",
                  .value = milliamperes(logic.current),
                  .detail = "on " + pattern.name,
                  .budget = {{Term::current, logic.current.value, 1000, signals::vdd}}},
                 {.key = "pdd", .value = logic.power().value, .detail = describe(logic), .budget = logic_errors}}};
  std::ranges::move(further, std::back_inserter(findings.values));
  if (!has_inverter(work.panel) && work.panel.states("iled")) {
    findings.values.push_back(current_value("iled", signals::vled, backlight.current));
  }
  if (!has_inverter(work.panel)) {
    auto errors = power_budget(work.panel, signals::vled, backlight);
    findings.values.push_back(
        {.key = "pled", .value = backlight.power().value, .detail = describe(backlight), .budget = errors});
    errors.insert(errors.end(), logic_errors.begin(), logic_errors.end());
    findings.values.push_back(
        {.key = "power_total", .value = (logic.power() + backlight.power()).value, .budget = errors});
  }
  return findings;
}

Step make_power_draw(const Fields& /*arguments*/, PlanningContext& planning) {
  Step step{.title = "power_draw",
            .roles = {Role::supply},
            .yields = {"idd", "pdd"},
            .estimate = 2500ms,
            .movable = true,
            .run = run_power_draw};
  for (const auto& row : planning.panel.limits) {
    step.yields.resize(step.yields.size() + (row.key.rail.empty() ? 0 : 1), row.key.name);
  }
  for (const auto* key : {"pled", "power_total", "iled"}) {
    if (!planning.panel.key(key)) {
      continue;
    }
    if (has_inverter(planning.panel)) {
      step.omissions.push_back({NoteKind::not_measured, key,
                                coded("inverter_on_rail", "the backlight rail also feeds the fixture's inverter")});
    } else {
      step.yields.emplace_back(key);
    }
  }
  return step;
}

}  // namespace

StepKind power_draw_kind() {
  return {.name = "power_draw",
          .purpose = "Reads the rails' currents on the panel's worst pattern.",
          .keys = {{"idd", "VDD current", Unit::milliampere, Nature::electrical, Better::either, between(0.001, 10000),
                    DefectClass::major, the_worst_pattern},
                   {"pdd", "VDD power", Unit::watt, Nature::electrical, Better::either, between(1e-6, 100),
                    DefectClass::major, the_worst_pattern},
                   {"pled", "Backlight power", Unit::watt, Nature::electrical, Better::either, between(0.005, 500),
                    DefectClass::major, the_worst_pattern},
                   {"power_total", "Total power", Unit::watt, Nature::electrical, Better::either, between(0.005, 500),
                    DefectClass::major, the_worst_pattern},
                   current_key("iled", "Backlight current")},
          .key_family = {"^[a-z0-9_]+_current$", further_current_key},
          .make = make_power_draw};
}

}  // namespace panelqc
