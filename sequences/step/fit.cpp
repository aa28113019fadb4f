#include "sequences/step/fit.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "metrology/optics/points.hpp"

namespace panelqc {
namespace {

[[noreturn]] void lacks(const Location& where, std::string_view user, const Message& what, const Bench& bench) {
  throw InputError{
      where, coded("bench_lacks", "{} needs {}, and the bench ({}) has none.", user, what, to_string(bench.where))};
}

void check_point(Position point, const Step& step, const Location& where, const PanelSpec& panel, const Bench& bench) {
  const auto* stage = bench.find(Role::stage);
  const auto offset = Offset::of(point, panel.active_area);
  const auto probe = bench.probe_at(offset);
  const auto* meter = probe ? bench.find(probe->instrument) : nullptr;
  if (bench.has_fixed_probes() && !probe) {
    lacks(where, step.title,
          fmt::format("a probe fixed at [{:.1f} mm, {:.1f} mm]", offset.right.value, offset.down.value), bench);
  }
  if (stage == nullptr && !bench.has_fixed_probes() && point != panel.centre()) {
    lacks(where, step.title, "a stage (with driver: manual, the operator is one)", bench);
  }
  if (stage != nullptr && stage->driver->has_address && !stage->stage.reaches(bench.origin + offset)) {
    throw InputError{stage->where,
                     coded("point_out_of_reach", "this stage's travel does not reach {}, which {} ({}) needs.",
                           to_string(point), step.title, to_string(where))};
  }
  if (meter != nullptr && !spot_fits(panel.active_area, point, meter->spot)) {
    throw InputError{meter->where, coded("spot_overhangs",
                                         "this meter's spot of {} overhangs the active area at {}, which {} ({}) "
                                         "needs.",
                                         to_string(meter->spot), to_string(point), step.title, to_string(where))};
  }
}

bool can_reach(const InstrumentConfig* bus, BusKind kind) {
  return bus != nullptr && (bus->driver->carries.empty() || std::ranges::count(bus->driver->carries, kind) > 0);
}

}  // namespace

void check_step_fits(const Step& step, const Location& where, const PanelSpec& panel, const Bench& bench) {
  for (const auto role : step.roles) {
    if (bench.find(role) == nullptr) {
      lacks(where, step.title, fmt::format("a {}", to_string(role)), bench);
    }
  }
  for (const auto point : step.points) {
    check_point(point, step, where, panel, bench);
  }
}

void check_rail_fits(const Location& where, const RailSpec& rail, const Bench& bench) {
  const auto wired = bench.rails.find(rail.name);
  if (wired == bench.rails.end()) {
    lacks(where, rail.name == signals::touch ? "touch" : "power_on", coded("the_rail", "the rail {}", rail.name),
          bench);
  }
  const auto& terminal = wired->second;
  if (terminal.reversed && !rail.is_negative()) {
    throw InputError{terminal.where, coded("channel_reversed", "this channel is reversed, but {} is {}.", rail.name,
                                           to_string(rail.nominal))};
  }
  if (!terminal.reversed && rail.is_negative()) {
    throw InputError{terminal.where,
                     coded("channel_not_reversed",
                           "{} is {}. Ground this channel's positive terminal, and then write reversed: true.",
                           rail.name, to_string(rail.nominal))};
  }
  check_output_fits(terminal.where, terminal, setting_for(rail, rail.nominal), bench);
}

void check_output_fits(const Location& where, const Terminal& terminal, const RailSetting& setting,
                       const Bench& bench) {
  const auto most = bench.find(terminal.instrument)->driver->outputs[terminal.channel.number - 1];
  if (setting.voltage > most.voltage || setting.current_limit > most.current_limit) {
    throw InputError{where, coded("supply_too_weak",
                                  "this needs {} at {}, protected at {}, but channel {} of {} gives at most {} at {}.",
                                  to_string(setting.voltage), to_string(setting.current_limit),
                                  to_string(setting.over_voltage), terminal.channel.number, quote(terminal.instrument),
                                  to_string(most.voltage), to_string(most.current_limit))};
  }
}

void check_pin_fits(const std::string& signal, const Terminal& terminal, const PanelSpec& panel, const Bench& bench) {
  if (signal != signals::dcr && !panel.high_level(signal).holds(terminal.level)) {
    throw InputError{terminal.where,
                     coded("level_not_high", "{} is not a high level for {}.", to_string(terminal.level), panel.name)};
  }
  if (terminal.role == Role::supply) {
    check_output_fits(terminal.where, terminal, logic_setting(terminal.level), bench);
  }
}

void check_power_fits(const Location& where, const PanelSpec& panel, const Bench& bench) {
  if (panel.is_draft && !bench.in_process()) {
    throw InputError{{panel.sources.front().name},
                     coded("panel_is_a_draft",
                           "this file is a draft, and powers only the simulated bench. Compare each line with the "
                           "datasheet, then take out `draft: true`.")};
  }
  for (const auto& rail : panel.rails) {
    check_rail_fits(where, rail, bench);
  }
  for (const auto& pin : panel.pins) {
    if (!bench.pins.contains(pin.name)) {
      lacks(where, "power_on", coded("the_pin", "the pin {}", pin.name), bench);
    }
  }
  if (!bench.find(Role::generator)->driver->video.switches && !bench.video_relay) {
    lacks(where, "a generator that cannot switch its output off",
          "a video_relay, to keep video from an unpowered panel", bench);
  }
  if (panel.bus && !can_reach(bench.find(Role::bus), panel.bus->kind)) {
    lacks(where, "power_on", "an instrument for this panel's kind of bus", bench);
  }
  if (!panel.timing && bench.edid_reader() == nullptr) {
    lacks(where, "a panel file with no timing", "an instrument that reads the EDID", bench);
  }
  if (!bench.has_backlight_section && panel.backlight.drive == BacklightDrive::led_driver) {
    lacks(where, "this panel's LED driver", "a backlight section with its enable signal", bench);
  }
  for (const auto& [signal, terminal] : bench.wiring_of(panel)) {
    if (bench.pins.contains(signal)) {
      check_pin_fits(signal, terminal, panel, bench);
    }
  }
}

void require_drawable(const Pattern& pattern, const Fields& step, const Bench& bench) {
  require_wiring(bench.can_draw(pattern), coded("generator_for", "a generator that can draw {}", pattern.in_words()),
                 step, bench);
}

void require_wiring(bool present, const Message& what, const Fields& step, const Bench& bench) {
  if (!present) {
    lacks(step.node().where, "this step", what, bench);
  }
}

bool is_beyond_the_bench(const InputError& error) {
  return std::ranges::count(Names{"bench_lacks", "point_out_of_reach", "spot_overhangs"}, error.cause().code) > 0;
}

}  // namespace panelqc
