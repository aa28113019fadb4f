#include <fmt/format.h>

#include "instruments/roles/meter.hpp"
#include "metrology/limits/video_timing.hpp"
#include "sequences/steps/common/questions.hpp"
#include "sequences/steps/common/timings.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

std::vector<Note> conditions(const Workbench& work) {
  const auto& panel = work.panel;
  const auto& timing = work.power.timing();
  const bool sets_current = panel.backlight.drive == BacklightDrive::constant_current;
  const auto& condition = panel.backlight.condition;
  const auto backlight =
      sets_current ? coded("constant_current", "{:.4g} mA constant current", milliamperes(panel.vled().current_limit))
                   : to_string(panel.vled().nominal);
  const bool sets_timing = work.bench.find(Role::generator)->driver->video.sets_timing;
  std::vector<Note> notes;
  for (const auto& rail : panel.rails) {
    if (rail.name != signals::vled) {
      notes.push_back(
          {NoteKind::condition, signal_label(rail.name),
           coded("limited_to", "{}, limited to {:.4g} mA", to_string(rail.nominal), milliamperes(rail.current_limit))});
    }
  }
  notes.insert(notes.end(),
               {{NoteKind::condition, panel.backlight.drive == BacklightDrive::none ? "VLED" : "Backlight",
                 joined({backlight, condition}, "; ")},
                {NoteKind::condition, "Video",
                 coded("video_mode", "{} at {:.2f} Hz, {}", to_string(timing.resolution()), timing.frame_rate().value,
                       sets_timing ? coded("full_range_clock", "{:.2f} MHz, full range", timing.pixel_clock.value / 1e6)
                                   : "within 2 %")}});
  return notes;
}

// Order and minimum delays are always kept. A bench supply cannot promise a ramp, nor a command a maximum delay.
TimingStatus status_without_a_scope(const Delay& delay, const PowerOrder& order, const Wiring& wiring) {
  const auto& [name, from, to] = delay.interval;
  const auto real_place = [&](const PowerEvent& event) {
    return order.event(switched_with(event.signal, wiring), event.on).value().place;
  };
  if (from.place < to.place && real_place(from) >= real_place(to)) {
    return TimingStatus::missed;
  }
  return delay.range.max ? TimingStatus::unverified : TimingStatus::kept;
}

// The station's clock cannot show that a maximum delay was kept, but it can show that it was missed.
void add_timing(const Delay& delay, const Workbench& work, Findings& findings) {
  const auto wiring = work.bench.wiring_of(work.panel);
  auto& timing =
      findings.timings.emplace_back(timing_of(delay, status_without_a_scope(delay, work.panel.power_order, wiring)));
  const auto& [name, from, to] = delay.interval;
  if (timing.status != TimingStatus::unverified || !from.on || !to.on) {
    return;
  }
  const auto least =
      work.power.least_time_between(switched_with(from.signal, wiring), switched_with(to.signal, wiring));
  if (least && least > delay.range.max) {
    timing.status = TimingStatus::missed;
    findings.notes.push_back(
        {NoteKind::deviation, "power_sequence",
         coded("timing_missed_by_clock", "{} took at least {} by the station's clock, which is over its limit.",
               describe(delay.interval), to_string(std::chrono::floor<std::chrono::milliseconds>(*least)))});
  }
}

// Leaves the panel off if it does not.
bool draws_current(Workbench& work, const Start& start) {
  try {
    work.power.on(work.stop, start);
    return true;
  } catch (const NoCurrent&) {
    work.power.require_off();
    return false;
  }
}

void prove_fixture(Workbench& work) {
  if (!ask_yes_or_no(work, {.text = "It still draws no current. To prove the fixture, plug in a good panel of this "
                                    "model in its place. Is one plugged in now?",
                            .topic = topic::fit_good_panel,
                            .power_is_off = true})) {
    throw NoCurrent{};
  }
  try {
    if (!draws_current(work, {})) {
      throw StationFault{
          coded("fixture_dead", "the good panel draws no current either, so the fixture or its cable is at fault.")};
    }
  } catch (const RailFault& fault) {
    throw StationFault{coded("good_panel_fails", "the good panel does not work here either: {}.", fault.message())};
  } catch (const OtherModel& fault) {
    throw StationFault{coded("good_panel_fails", "the good panel does not work here either: {}.", fault.message())};
  }
  work.power.require_off();
  work.journal.note(
      {NoteKind::condition, "Fixture", verbatim("proved with a good panel, after this one drew no current")});
  work.person.ask({.text = "The fixture works. Plug the panel under test in again, then press Enter.",
                   .topic = topic::refit_panel,
                   .power_is_off = true},
                  work.stop);
}

// No current is the panel's fault only once it has been reseated, and a good panel has worked on the same cable.
void find_why_no_current(Workbench& work, const Start& start) {
  work.equipment.end_turn();
  try {
    work.person.ask({.text = "The panel draws no current, and the power is off. Reseat its cable, then press Enter.",
                     .topic = topic::reseat,
                     .power_is_off = true},
                    work.stop);
  } catch (const Stopped&) {
    throw_if_stopped(work.stop);
    throw NoCurrent{};  // Nobody is there to help.
  }
  work.journal.note(
      {NoteKind::retry, work.journal.step(), coded("panel_reseated", "The panel drew no current, and was reseated.")});
  if (!draws_current(work, start)) {
    prove_fixture(work);
    if (!draws_current(work, start)) {
      const auto white = work.panel.limit("white_luminance");
      throw DeadPanel{{.key = "lit",
                       .detail = "dead: it draws no current from VDD, on a fixture that was proved",
                       .limit = Limit{.min = white.typ.value_or(white.min.value_or(4)) / 4}}};
    }
  }
  work.optics.forget_room_light();
}

Findings run_power_on(Workbench& work) {
  if (work.power.is_on()) {
    return {};
  }
  switch_on(work);
  Findings findings{.notes = conditions(work)};
  for (const auto& problem : timing_problems(work.power.timing(), work.panel.timing_table)) {
    findings.notes.push_back({NoteKind::condition, "Video timing", verbatim(problem)});
  }
  for (const auto& delay : work.panel.power_order.delays) {
    if (delay.stated) {
      add_timing(delay, work, findings);
    }
  }
  return findings;
}

Step make_power_on(const Fields& /*arguments*/, PlanningContext& planning) {
  std::vector roles{Role::supply, Role::generator};
  if (!planning.panel.timing && planning.bench.find(Role::edid) != nullptr) {
    roles.push_back(Role::edid);
  }
  if (planning.panel.bus) {
    roles.push_back(Role::bus);
  }
  return {.title = "power_on",
          .needs = Needs::nothing,
          .roles = roles,
          .estimate = 3s,
          .freedom = Freedom::once,
          .changes = Changes::power,
          .run = run_power_on};
}

}  // namespace

void switch_on(Workbench& work, const Start& start) {
  if (!draws_current(work, start)) {
    find_why_no_current(work, start);
  }
  work.optics.assume(Pattern::white());
  work.optics.set_frame_rate(work.power.timing().frame_rate());
  work.memory<WarmUpProgress>().is_stable = false;
}

StepKind power_on_kind() {
  return {.name = "power_on",
          .purpose = "Switches the panel on in its power order, and leaves white on the screen.",
          .keys = {count_key("rail_fault", "Rails out of regulation", DefectClass::critical)},
          .make = make_power_on,
          .addition = Addition::never};
}

}  // namespace panelqc
