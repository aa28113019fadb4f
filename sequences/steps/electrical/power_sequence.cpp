#include <array>

#include "metrology/signal/crossings.hpp"
#include "sequences/step/fit.hpp"
#include "sequences/steps/common/captures.hpp"
#include "sequences/steps/common/photodiode.hpp"
#include "sequences/steps/common/timings.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

struct Moment {
  Signal signal;
  Slope slope;
  double fraction;
};

struct Definition {
  Interval interval;
  Moment from;
  Moment to;
};

constexpr Moment up(Signal signal, double fraction = 0.5) { return {signal, Slope::rising, fraction}; }
constexpr Moment down(Signal signal, double fraction = 0.5) { return {signal, Slope::falling, fraction}; }

constexpr std::array definitions = std::to_array<Definition>({
    {Interval::vdd_rise, up(Signal::vdd, 0.1), up(Signal::vdd, 0.9)},
    {Interval::vdd_to_video, up(Signal::vdd, 0.9), up(Signal::video)},
    {Interval::video_to_backlight, up(Signal::video), up(Signal::light, 0.1)},
    {Interval::backlight_to_video_off, down(Signal::light, 0.1), down(Signal::video)},
    {Interval::video_off_to_vdd_off, down(Signal::video), down(Signal::vdd, 0.9)},
    {Interval::vdd_fall, down(Signal::vdd, 0.9), down(Signal::vdd, 0.1)},
    {Interval::off_time, down(Signal::vdd, 0.1), up(Signal::vdd, 0.1)},
    {Interval::vled_rise, up(Signal::vled, 0.1), up(Signal::vled, 0.9)},
    {Interval::vled_to_pwm, up(Signal::vled, 0.9), up(Signal::pwm)},
    {Interval::pwm_to_enable, up(Signal::pwm), up(Signal::enable)},
    {Interval::disable_to_pwm_off, down(Signal::enable), down(Signal::pwm)},
    {Interval::pwm_off_to_vled_off, down(Signal::pwm), down(Signal::vled, 0.9)},
    {Interval::vled_fall, down(Signal::vled, 0.9), down(Signal::vled, 0.1)},
});

// One record holds a whole power-off, and the power-on after it.
std::map<Signal, Capture> record_a_cycle(Workbench& work) {
  const auto& panel = work.panel;
  CaptureRequest request{
      .before_trigger = 1.5s + panel.least(Interval::backlight_to_video_off),
      .after_trigger = 2.5s + panel.least(Interval::off_time) + panel.least(Interval::video_to_backlight) +
                       work.bench.video_latency(),
      .trigger = Trigger{work.bench.probes.at(Signal::vdd).channel, Slope::falling, panel.vdd.nominal / 2},
      .depth = Depth::deep};
  std::vector<Signal> signals;
  bool inverted = false;
  for (const auto& [signal, terminal] : work.bench.probes) {
    if (signal == Signal::light) {
      const auto swing = find_swing(work, Pattern::black(), Pattern::white());
      inverted = swing.brightening() == Slope::falling;
      request.views.push_back(swing.view);
    } else if (signal != Signal::vdd_current) {
      const auto rail = signal == Signal::vdd ? panel.vdd.nominal : panel.vled.nominal;
      request.views.push_back(
          view_up_to(signal == Signal::vdd || signal == Signal::vled ? rail : Volts{5.5}, signal, work.bench));
    }
    signals.resize(request.views.size(), signal);
  }
  work.optics.show(Pattern::white());
  work.equipment.the<Scope>().arm(request, work.stop);
  work.power.require_off();
  switch_on(work);
  std::map<Signal, Capture> captures;
  for (auto& capture : fetch_unclipped(work)) {
    const auto signal = signals.at(captures.size());
    if (signal == Signal::light && inverted) {
      std::ranges::transform(capture.volts.samples, capture.volts.samples.begin(), std::negate{});
    }
    captures.emplace(signal, std::move(capture));
  }
  return captures;
}

Findings run_power_sequence(Workbench& work) {
  constexpr double least_codes = 20;
  const auto captures = record_a_cycle(work);
  const auto when = [&](const Moment& moment) {
    const auto found = captures.find(moment.signal);
    return found == captures.end() ? std::nullopt
                                   : first_crossing(found->second.volts, moment.slope, moment.fraction,
                                                    least_codes * found->second.resolution.value);
  };
  Findings findings;
  for (const auto& definition : definitions) {
    const auto from = when(definition.from);
    const auto to = when(definition.to);
    // What is over within two samples has not been seen.
    if (from && to && std::chrono::abs(*to - *from) > 2 * captures.begin()->second.volts.interval) {
      add_seen_timing(definition.interval, *to - *from, work.panel, findings);
    }
  }
  return findings;
}

Step make_power_sequence(const Fields& arguments, PlanningContext& planning) {
  require_wiring(planning.bench.probes.contains(Signal::vdd), "a probe on vdd", arguments, planning.bench);
  return {.title = "power_sequence",
          .roles = {Role::scope},
          .points = {planning.panel.centre()},
          .estimate = 9s,
          .has_side_effects = true,
          .run = run_power_sequence};
}

}  // namespace

StepKind power_sequence_kind() { return {.name = "power_sequence", .make = make_power_sequence}; }

}  // namespace panelqc
