#include <fmt/format.h>

#include "sequences/steps/common/budgets.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

bool has_inverter(const PanelSpec& panel) { return panel.backlight.drive == BacklightDrive::inverter; }

std::string describe(const Load& load) {
  return fmt::format("{:.3f} V, {:.1f} mA", load.voltage.value, milliamperes(load.current));
}

Findings run_power_draw(Workbench& work) {
  const auto& pattern = work.panel.method.worst_pattern;
  work.optics.show(pattern);
  const auto logic = work.measure(signals::vdd);
  const auto backlight = work.measure(signals::vled);
  // A rail that is off or in its limit draws little, and that must not pass for a thrifty panel.
  work.power.verify(work.stop);
  const auto logic_errors = power_budget(work.panel, signals::vdd, logic);
  Findings findings{
      .values = {{.key = "idd",
                  .value = milliamperes(logic.current),
                  .detail = "on " + pattern.name,
                  .budget = {{Term::current, logic.current.value, 1000, signals::vdd}}},
                 {.key = "pdd", .value = logic.power().value, .detail = describe(logic), .budget = logic_errors}}};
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
  for (const auto* key : {"pled", "power_total"}) {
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
                    DefectClass::major, the_worst_pattern}},
          .make = make_power_draw};
}

}  // namespace panelqc
