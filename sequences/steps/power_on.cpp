#include <fmt/format.h>

#include "instruments/meter/meter.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

std::vector<Note> conditions(const Workbench& work) {
  const auto& panel = work.panel;
  const auto& timing = work.power.timing();
  const bool sets_current = panel.backlight.drive == BacklightDrive::constant_current;
  const auto& condition = panel.backlight.condition;
  const auto backlight = sets_current
                             ? fmt::format("{:.4g} mA constant current", milliamperes(panel.vled.current_limit))
                             : to_string(panel.vled.nominal);
  return {
      {NoteKind::condition, "VDD",
       fmt::format("{}, limited to {:.4g} mA", to_string(panel.vdd.nominal), milliamperes(panel.vdd.current_limit))},
      {NoteKind::condition, "Backlight", condition.empty() ? backlight : fmt::format("{}; {}", backlight, condition)},
      {NoteKind::condition, "Video",
       fmt::format("{} at {:.2f} Hz, {:.2f} MHz, full range", to_string(timing.resolution()), timing.frame_rate().value,
                   timing.pixel_clock.value / 1e6)}};
}

// Order and minimum delays are always kept. A bench supply cannot promise a ramp, nor a command a maximum delay.
void add_unverified_timings(const Workbench& work, std::vector<Note>& notes) {
  const bool tied_high = work.bench.backlight && !work.bench.backlight->enable;
  for (const auto& [interval, spec] : work.panel.power_sequence) {
    const auto subject = std::string{trim(fmt::format("{} {}", spec.label, describe(interval)))};
    const bool needs_enable = interval == Interval::vled_to_pwm || interval == Interval::pwm_off_to_vled_off;
    if (interval == Interval::pwm_to_enable || interval == Interval::disable_to_pwm_off ||
        (needs_enable && tied_high)) {
      notes.push_back({NoteKind::unverified, subject, "this bench switches both signals together"});
    } else if (spec.range.max) {
      notes.push_back({NoteKind::unverified, subject, "at most " + to_string(*spec.range.max)});
    }
  }
}

Findings run_power_on(Workbench& work) {
  if (work.power.is_on()) {
    return {};
  }
  work.power.on(work.stop);
  work.optics.assume(Pattern::white());
  if (const auto* meter = work.bench.find(Role::meter); meter != nullptr && work.equipment.is_open(meter->name)) {
    work.equipment.the<Meter>().synchronise(work.power.timing().frame_rate(), work.stop);
  }
  Findings findings{.notes = conditions(work)};
  add_unverified_timings(work, findings.notes);
  return findings;
}

Step make_power_on(const Fields& /*arguments*/, Setup& /*setup*/) {
  return {.title = "power_on",
          .needs = Needs::nothing,
          .roles = {Role::supply, Role::generator},
          .estimate = 3s,
          .has_side_effects = true,
          .run = run_power_on};
}

}  // namespace

StepKind power_on_kind() { return {.name = "power_on", .make = make_power_on}; }

}  // namespace panelqc
