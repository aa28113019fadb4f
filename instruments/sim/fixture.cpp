#include "instruments/sim/fixture.hpp"

#include <fmt/format.h>

#include "instruments/drivers.hpp"

// The fixture's electrical side.
namespace panelqc::sim {
namespace {

constexpr Volts logic_threshold{1.5};
constexpr Ohms logic_input{100'000};

Draw resistive(Volts voltage, Amperes limit, Ohms load) {
  const Amperes current{voltage.value / load.value};
  return current > limit ? Draw{{Volts{limit.value * load.value}, limit}, true} : Draw{{voltage, current}};
}

// A straight ramp spends four fifths of its time between 10 % and 90 %.
Seconds ramp_time(const std::optional<LoadSwitch>& load_switch) { return load_switch ? load_switch->slew / 0.8 : 30ms; }

}  // namespace

Fixture::Fixture(PanelSpec spec, const Bench& bench, const Options& options)
    : spec_{std::move(spec)},
      options_{options},
      wiring_{bench.backlight_of(spec_)},
      load_switch_{bench.load_switch},
      probe_by_hand_{bench.find(Role::stage) != nullptr && !bench.find(Role::stage)->driver->has_address},
      model_{build_panel(spec_, options.true_values, ramp_time(load_switch_))},
      monitor_{spec_, wiring_.enable.has_value(), wiring_.pwm.has_value()},
      closed_{!load_switch_},
      relay_closed_{!bench.video_relay},
      origin_{bench.origin},
      probe_{under({})},
      random_{options.seed} {
  for (const auto line : {Line::vdd, Line::video, Line::vled, Line::pwm, Line::enable, Line::dcr}) {
    sources_[line] = {};
  }
}

Miscalibration Fixture::miscalibrate(const Accuracy& stated) {
  return {options_.calibration_errors ? stated : Accuracy{}, random_()};
}

void Fixture::check_ratings(Line line, Volts voltage, Amperes limit) {
  const bool rail = line == Line::vdd || line == Line::vled;
  const auto most = rail ? spec_.rail(line == Line::vdd ? Rail::vdd : Rail::vled).ceiling
                         : spec_.backlight.logic_high.max.value_or(Volts{5.5});
  if (voltage > most) {
    monitor_.record(fmt::format("{} on a pin that takes {} at most", to_string(voltage), to_string(most)));
  }
  const bool bare_leds = line == Line::vled && spec_.backlight.drive == BacklightDrive::constant_current;
  if (bare_leds && voltage > model_.string_voltage && limit > spec_.vled.current_limit * 1.1) {
    monitor_.record(
        fmt::format("up to {} through LEDs rated for {}", to_string(limit), to_string(spec_.vled.current_limit)));
  }
}

void Fixture::check_dimming() {
  if (const auto dimming = dimming_.latest();
      sources_.at(Line::pwm).voltage.target() > Volts{} && !spec_.backlight.allows(dimming)) {
    monitor_.record(fmt::format("PWM of {} at {}", to_string(dimming.duty), to_string(dimming.frequency)));
  }
}

void Fixture::drive_pin(Line line, Volts voltage, Amperes limit, Time start, Seconds duration) {
  auto& source = sources_.at(line);
  const bool on = voltage > Volts{};
  if (on != (source.voltage.target() > Volts{})) {
    // A line that is switched off before it has risen is under a tenth of its level sooner.
    const double reached = on ? 1 : std::max(source.voltage.at(start) / source.voltage.target(), 0.1);
    monitor_.switched(line, on, start, start + (1 - 0.1 / reached) * duration);
    if (line == (wiring_.enable ? Line::enable : Line::vled)) {
      const double from_the_rack = 1 - std::exp(-std::exchange(options_.lit_before, 0s) / model_.warming);
      heat_.add(start, {std::max(warmth(start), from_the_rack), on});
    }
  }
  check_ratings(line, voltage, limit);
  source.voltage.move(start, voltage, duration);
  source.limit = limit;
  check_dimming();
}

void Fixture::drive(Line line, Volts voltage, Amperes limit, Time start, Seconds duration) {
  if (line == Line::vdd) {
    before_switch_.voltage.move(start, voltage, duration);
    before_switch_.limit = limit;
  }
  if (line != Line::vdd || closed_.latest()) {
    drive_pin(line, voltage, limit, start, duration);
  }
}

void Fixture::exchange_panel() {
  if (!set_aside_) {
    set_aside_ = build_panel(spec_, {}, 2ms);
  }
  std::swap(model_, *set_aside_);
}

void Fixture::set_load_switch(bool closed, Time at) {
  if (closed != closed_.latest()) {
    closed_.add(at, closed);
    drive_pin(Line::vdd, closed ? before_switch_.voltage.target() : Volts{}, before_switch_.limit, at,
              ramp_time(load_switch_));
  }
}

void Fixture::set_dimming(Dimming dimming, Time at) {
  dimming_.add(at, dimming);
  check_dimming();
}

void Fixture::set_video(Time at, bool on, Resolution resolution, Hertz frame_rate) {
  sending_video_ = on;
  resolution_ = resolution;
  frame_rate_ = frame_rate;
  pass_video(at);
}

void Fixture::set_video_relay(bool closed, Time at) {
  relay_closed_ = closed;
  pass_video(at);
}

void Fixture::pass_video(Time at) {
  const bool on = sending_video_ && relay_closed_;
  drive_pin(Line::video, Volts{on ? 2.5 : 0}, {}, at, 0s);
  locked_.add(at, on && resolution_ == spec_.pixels && model_.frame_rates.holds(frame_rate_));
}

bool Fixture::is_high(Line line, Time moment) const { return voltage(line, moment) > logic_threshold; }

// The share of its full current that the LED driver gives.
double Fixture::dimmed(Time moment) const {
  if ((wiring_.enable && !is_high(Line::enable, moment)) || (wiring_.pwm && !is_high(Line::pwm, moment))) {
    return 0;
  }
  const auto [frequency, duty] = wiring_.pwm ? dimming_.at(moment) : Dimming{};
  const bool too_brief = duty < Percent{100} && period_of(frequency) * duty.value / 100 < model_.shortest_pulse;
  const double saving = is_high(Line::dcr, moment) ? model_.dcr_share(pictures_.at(moment)) : 1;
  return too_brief ? 0 : duty.value / 100 * saving;
}

Draw Fixture::draw_backlight(Time moment) const {
  const auto supplied = voltage(Line::vled, moment);
  const auto limit = sources_.at(Line::vled).limit;
  if (spec_.backlight.drive == BacklightDrive::constant_current) {
    // Above their knee, the strings gain a tenth in voltage by the time they reach their rated current.
    const auto knee = model_.string_voltage * 0.9;
    const Ohms slope{(model_.string_voltage - knee).value / spec_.vled.current_limit.value};
    const auto above = resistive(std::max(supplied - knee, Volts{}), limit, slope);
    return {{std::min(supplied, knee) + above.load.voltage, above.load.current}, above.current_limited};
  }
  // A driver takes constant power, so a supply that cannot give it collapses.
  const auto current =
      model_.vled_range.holds(supplied) ? model_.backlight_power * dimmed(moment) / supplied : Amperes{};
  return current > limit ? Draw{{supplied * 0.3, limit}, true} : Draw{{supplied, current}};
}

Draw Fixture::draw_logic(Time moment) const {
  const auto load = locked_.at(moment) ? model_.logic_load(pictures_.at(moment)) : model_.idle_load();
  return resistive(voltage(Line::vdd, moment), sources_.at(Line::vdd).limit, load);
}

Draw Fixture::draw(Line line, Time moment) const {
  if (line == Line::vdd) {
    return closed_.at(moment) ? draw_logic(moment) : Draw{{before_switch_.voltage.at(moment), {}}};
  }
  return line == Line::vled ? draw_backlight(moment)
                            : resistive(voltage(line, moment), sources_.at(line).limit, logic_input);
}

Amperes Fixture::vdd_current(Time moment) const {
  constexpr Seconds instant = 1us;
  const double slope = (voltage(Line::vdd, moment) - voltage(Line::vdd, moment - instant)).value / instant.count();
  return draw_logic(moment).load.current + Amperes{std::max(0.0, slope * model_.farads)};
}

std::optional<Bytes> Fixture::read_edid(Time moment) const {
  return voltage(Line::vdd, moment) > spec_.vdd.nominal * 0.8 ? std::optional{model_.edid} : std::nullopt;
}

}  // namespace panelqc::sim
