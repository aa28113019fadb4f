#include <algorithm>

#include <fmt/format.h>

#include "sequences/step/fit.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

Percent least_duty(const BacklightSpec& backlight, Hertz frequency) {
  const auto least = backlight.pwm_duty.min.value_or(Percent{5});
  return backlight.low_duty && !backlight.allows({frequency, least}) ? backlight.low_duty->duty : least;
}

Reading dimmed_white(Workbench& work, Dimming dimming) {
  work.power.set_dimming(dimming, work.stop);
  work.wait(led_driver_settling_time);
  return work.optics.read(centre_white(work.panel));
}

// No datasheet limits the shape of the curve. So a corner works if it gives light, on the right side of half duty.
void try_frequency(Workbench& work, Hertz frequency, std::vector<std::string>& problems) {
  const auto& backlight = work.panel.backlight;
  const auto least = least_duty(backlight, frequency);
  const auto most = backlight.pwm_duty.max.value_or(Percent{100});
  const auto middle = dimmed_white(work, {frequency, (least + most) / 2}).light.luminance;
  for (const auto duty : {least, most}) {
    const auto reading = dimmed_white(work, {frequency, duty});
    const bool dark =
        reading.under_range || reading.light.luminance < work.optics.room_light().value_or(Luminance{}) * 2;
    const bool dims = duty == least ? reading.light.luminance < middle * 0.9 : reading.light.luminance > middle * 1.1;
    if (dark || !dims) {
      problems.push_back(
          fmt::format("{} at {} and {}", dark ? "dark" : "no dimming", to_string(frequency), to_string(duty)));
    }
  }
}

// At the lowest frequency, where every duty is allowed.
Trace duty_curve(Workbench& work, Hertz frequency) {
  const auto& backlight = work.panel.backlight;
  Trace curve{.kind = TraceKind::curve,
              .title = coded("dimming_at", "Dimming at {}", to_string(frequency)),
              .x_label = "PWM duty (%)",
              .y_label = "Luminance (cd/m²)"};
  for (const double duty : {1, 2, 5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100}) {
    if (Percent{duty} >= least_duty(backlight, frequency) && backlight.allows({frequency, {duty}})) {
      curve.x.push_back(duty);
      curve.y.push_back(dimmed_white(work, {frequency, {duty}}).light.luminance.value);
    }
  }
  return curve;
}

Findings try_dimming(Hertz slowest, Hertz fastest, Workbench& work) {
  std::vector<std::string> problems;
  try_frequency(work, slowest, problems);
  try_frequency(work, fastest, problems);
  auto curve = duty_curve(work, slowest);
  work.power.set_dimming({}, work.stop);
  work.wait(led_driver_settling_time);
  const auto corner = [&](Hertz frequency) {
    return fmt::format("{} at {}", to_string(least_duty(work.panel.backlight, frequency)), to_string(frequency));
  };
  return {.values = {count_of("dimming_corners", problems,
                              fmt::format("dims to {} and {}", corner(slowest), corner(fastest)))},
          .traces = {std::move(curve)}};
}

Step make_dimming(const Fields& arguments, PlanningContext& planning) {
  const auto& backlight = planning.panel.backlight;
  const auto [slowest, typical, fastest] = backlight.pwm_frequency;
  if (backlight.drive != BacklightDrive::led_driver || !slowest || !fastest) {
    return omitted_step("dimming", {{NoteKind::not_measured, "dimming_corners",
                                     backlight.drive != BacklightDrive::led_driver
                                         ? coded("no_led_driver", "the panel has no LED driver")
                                         : coded("no_pwm_range", "the panel file has no range of PWM frequency")}});
  }
  require_wiring(planning.bench.wiring_of(planning.panel).contains(signals::pwm), "a PWM source on the backlight",
                 arguments, planning.bench);
  return {.title = "dimming",
          .roles = {Role::meter},
          .points = {planning.panel.centre()},
          .yields = {"dimming_corners"},
          .estimate = 7s,
          .freedom = Freedom::once,
          .run = std::bind_front(try_dimming, *slowest, *fastest)};
}

}  // namespace

StepKind dimming_kind() {
  return {.name = "dimming",
          .purpose = "Checks that the backlight dims at the corners of its PWM range, and draws the dimming curve.",
          .keys = {count_key("dimming_corners", "Faults at dimming corners")},
          .make = make_dimming};
}

}  // namespace panelqc
