#include <algorithm>

#include "metrology/signal/filters.hpp"
#include "sequences/steps/common/captures.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

// The backlight comes on long after its rail, so the record begins when it draws half of its running current.
Capture record_backlight_start(Workbench& work, Amperes running, Amperes range) {
  const auto& probe = work.bench.probes.at(signals::vled_current);
  const auto on_scope = [&](Amperes current) { return Volts{current.value * probe.shunt.value}; };
  work.power.require_off();
  work.equipment.the<Scope>().arm({.views = {view_up_to(on_scope(range), signals::vled_current, work.bench)},
                                   .before_trigger = 20ms,
                                   .after_trigger = 100ms,
                                   .trigger = Trigger{probe.channel, Slope::rising, on_scope(running / 2)},
                                   .depth = Depth::deep},
                                  work.stop);
  switch_on(work);
  return std::move(fetch_triggered(work).front());
}

Findings run_backlight_inrush(Workbench& work) {
  constexpr Seconds briefest_peak = 100us;
  const auto running = work.measure(signals::vled).current;
  const auto range = std::max(Amperes{work.panel.limit("backlight_inrush").max.value_or(0) / 1000} * 1.25, running * 2);
  auto capture = record_backlight_start(work, running, range);
  if (capture.clipped) {
    capture = record_backlight_start(work, running, range * 5);
  }
  if (capture.clipped) {
    throw StationFault{coded("waveform_clipped", "the waveform is clipped: it reaches the end of the scope's range.")};
  }
  const auto& volts = capture.volts;
  const double offset = mean(Samples{volts.samples}.first(volts.samples.size() / 20));
  const double peak = 1000 * (std::ranges::max(moving_mean(volts.samples, briefest_peak / volts.interval)) - offset) /
                      work.bench.probes.at(signals::vled_current).shunt.value;
  return {.values = {{.key = "backlight_inrush",
                      .value = peak,
                      .detail = "in the backlight's first 100 ms",
                      .unit = Unit::milliampere,
                      .budget = {{Term::gain, peak}}}},
          .notes = {{NoteKind::deviation, "backlight_inrush",
                     coded("vled_ramp_slow",
                           "VLED rose at the supply's own pace. A faster ramp may draw more than the inrush that was "
                           "measured.")}}};
}

Step make_backlight_inrush(const Fields& arguments, PlanningContext& planning) {
  require_wiring(planning.bench.probes.contains(signals::vled_current), "a probe on vled_current", arguments,
                 planning.bench);
  return {.title = "backlight_inrush",
          .roles = {Role::scope},
          .yields = {"backlight_inrush"},
          .estimate = 6s,
          .has_side_effects = true,
          .run = run_backlight_inrush};
}

}  // namespace

StepKind backlight_inrush_kind() {
  return {.name = "backlight_inrush",
          .purpose = "Measures the peak of VLED's current as the backlight starts. It switches the panel off and on.",
          .keys = {where_stated({"backlight_inrush", "Backlight inrush current", Unit::milliampere, Nature::electrical,
                                 Better::less, between(0.01, 50000)})},
          .make = make_backlight_inrush,
          .cycles_power = true};
}

}  // namespace panelqc
