#include <fmt/format.h>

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
  const auto logic = work.power.measure(Rail::vdd, work.stop);
  const auto backlight = work.power.measure(Rail::vled, work.stop);
  // A rail that is off or in its limit draws little, and that must not pass for a thrifty panel.
  work.power.verify(work.stop);
  Findings findings{.values = {{"idd", milliamperes(logic.current), "on " + pattern.name},
                               {"pdd", logic.power().value, describe(logic)}}};
  if (!has_inverter(work.panel)) {
    findings.values.push_back({"pled", backlight.power().value, describe(backlight)});
    findings.values.push_back({"power_total", (logic.power() + backlight.power()).value});
  }
  return findings;
}

Step make_power_draw(const Fields& /*arguments*/, Setup& setup) {
  Step step{.title = "power_draw",
            .roles = {Role::supply},
            .yields = {"idd", "pdd"},
            .estimate = 500ms,
            .run = run_power_draw};
  for (const auto* key : {"pled", "power_total"}) {
    if (has_inverter(setup.panel)) {
      step.omissions.push_back({NoteKind::not_measured, key, "the backlight rail also feeds the fixture's inverter"});
    } else {
      step.yields.emplace_back(key);
    }
  }
  return step;
}

}  // namespace

StepKind power_draw_kind() { return {.name = "power_draw", .make = make_power_draw}; }

}  // namespace panelqc
