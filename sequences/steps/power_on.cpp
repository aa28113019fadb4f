#include <fmt/format.h>

#include "instruments/meter/meter.hpp"
#include "metrology/video_timing.hpp"
#include "sequences/steps/steps.hpp"
#include "sequences/steps/timings.hpp"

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
  const bool sets_timing = work.bench.find(Role::generator)->driver->video.sets_timing;
  return {
      {NoteKind::condition, "VDD",
       fmt::format("{}, limited to {:.4g} mA", to_string(panel.vdd.nominal), milliamperes(panel.vdd.current_limit))},
      {NoteKind::condition, "Backlight", condition.empty() ? backlight : fmt::format("{}; {}", backlight, condition)},
      {NoteKind::condition, "Video",
       fmt::format(
           "{} at {:.2f} Hz, {}", to_string(timing.resolution()), timing.frame_rate().value,
           sets_timing ? fmt::format("{:.2f} MHz, full range", timing.pixel_clock.value / 1e6) : "within 2 %")}};
}

// Order and minimum delays are always kept. A bench supply cannot promise a ramp, nor a command a maximum delay.
TimingStatus status_without_a_scope(Interval interval, const IntervalSpec& spec, const BacklightWiring& wiring) {
  const bool before_pwm = interval == Interval::vled_to_pwm || interval == Interval::pwm_off_to_vled_off;
  const bool after_pwm = interval == Interval::pwm_to_enable || interval == Interval::disable_to_pwm_off;
  if ((before_pwm && !wiring.enable && !wiring.pwm) || (after_pwm && (!wiring.enable || !wiring.pwm))) {
    return TimingStatus::missed;
  }
  return spec.range.max ? TimingStatus::unverified : TimingStatus::kept;
}

Findings run_power_on(Workbench& work) {
  if (work.power.is_on()) {
    return {};
  }
  switch_on(work);
  Findings findings{.notes = conditions(work)};
  for (const auto& problem : timing_problems(work.power.timing(), work.panel.timing_table)) {
    findings.notes.push_back({NoteKind::condition, "Video timing", problem});
  }
  for (const auto& [interval, spec] : work.panel.power_sequence) {
    findings.timings.push_back(
        timing_of(interval, spec, status_without_a_scope(interval, spec, work.bench.backlight_of(work.panel))));
  }
  return findings;
}

Step make_power_on(const Fields& /*arguments*/, Setup& setup) {
  std::vector roles{Role::supply, Role::generator};
  if (!setup.panel.timing && setup.bench.find(Role::edid) != nullptr) {
    roles.push_back(Role::edid);
  }
  return {.title = "power_on",
          .needs = Needs::nothing,
          .roles = roles,
          .estimate = 3s,
          .has_side_effects = true,
          .run = run_power_on};
}

}  // namespace

void switch_on(Workbench& work, const Start& start) {
  work.power.on(work.stop, start);
  work.optics.assume(Pattern::white());
  work.optics.set_frame_rate(work.power.timing().frame_rate());
  work.stable = false;
  if (work.power.starts() > 1) {
    work.credit = 0s;
  }
}

StepKind power_on_kind() { return {.name = "power_on", .make = make_power_on}; }

}  // namespace panelqc
