#include "sequences/engine/power.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "instruments/generator/generator.hpp"

namespace panelqc {
namespace {

constexpr Seconds settling_time = 2s;  // Long after any inrush, and any supply's ramp.
constexpr Seconds poll_interval = 5ms;
constexpr Volts discharged{0.2};
constexpr Volts protection_margin{1};  // Over-voltage protection is coarse, and must not act at the set voltage.
constexpr Amperes least_panel_current{0.005};

bool is_near(Volts measured, Volts set) { return abs(measured - set) <= set * 0.01 + Volts{0.03}; }

}  // namespace

RailSetting setting_for(const RailSpec& rail, Volts voltage) {
  return {
      .voltage = voltage,
      .current_limit = rail.current_limit,
      .over_voltage = rail.ceiling_is_absolute ? rail.ceiling : std::max(rail.ceiling, voltage + protection_margin)};
}

RailSetting logic_setting(Volts level) {
  return {.voltage = level, .current_limit = {0.05}, .over_voltage = std::min(level + protection_margin, Volts{5.5})};
}

std::vector<Power::Output> Power::all_outputs() const {
  std::vector all{outputs_.at(Rail::vdd), outputs_.at(Rail::vled)};
  if (enable_) {
    all.push_back(*enable_);
  }
  return all;
}

void Power::prepare(const std::stop_token& stop) {
  for (const auto rail : {Rail::vdd, Rail::vled}) {
    const auto& spec = panel_->rail(rail);
    outputs_[rail] = {std::string{to_string(rail)}, bench_->rail(rail).value(), setting_for(spec, spec.nominal), rail};
  }
  const auto& wiring = bench_->backlight;
  if (wiring && wiring->enable && panel_->backlight.drive != BacklightDrive::constant_current) {
    enable_ = {"enable", *wiring->enable, logic_setting(wiring->enable_level)};
  }
  for (const auto& output : all_outputs()) {
    supply(output.terminal).configure(output.terminal.channel, output.setting, stop);
  }
  // Only now, since on some supplies setting one channel changes another.
  for (const auto& output : all_outputs()) {
    supply(output.terminal).verify(output.terminal.channel, output.setting, stop);
  }
  if (panel_->timing) {
    prepare_video(*panel_->timing, stop);
  }
}

void Power::prepare_video(const VideoTiming& timing, const std::stop_token& stop) {
  auto& generator = equipment_->the<Generator>();
  if (timing != timing_) {
    generator.set_timing(timing, stop);
    timing_ = timing;
  }
  generator.draw(Pattern::white(), stop);
  if (generator.is_on(stop)) {
    throw StationFault{"the generator's output came on with the new timing."};
  }
}

void Power::start_video(const std::stop_token& stop) {
  auto& generator = equipment_->the<Generator>();
  if (!panel_->timing) {
    const auto edid = decode_edid(generator.read_edid(stop));
    if (!edid.checksum_ok || !edid.timing) {
      throw StationFault{"the panel file has no timing, and the panel's EDID has none that can be trusted."};
    }
    prepare_video(*edid.timing, stop);
  }
  clock_->sleep_for(panel_->least(Interval::vdd_to_video), stop);
  generator.switch_on(stop);
  clock_->sleep_for(bench_->video_latency() + panel_->least(Interval::video_to_backlight), stop);
}

void Power::on(const std::stop_token& stop) {
  if (is_on()) {
    return;
  }
  require_off();
  prepare(stop);
  clock_->sleep_until(off_since_.value() + panel_->least(Interval::off_time), stop);
  off_since_.reset();
  raise(outputs_.at(Rail::vdd), stop);
  if (measure(Rail::vdd, stop).current < least_panel_current) {
    throw StationFault{"nothing draws current from VDD. Check that the panel is plugged in."};
  }
  start_video(stop);
  await_regulation(outputs_.at(Rail::vdd), stop);
  raise(outputs_.at(Rail::vled), stop);
  if (enable_) {
    clock_->sleep_for(panel_->least(Interval::vled_to_pwm) + panel_->least(Interval::pwm_to_enable), stop);
    raise(*enable_, stop);
  }
  const auto lit_at = clock_->now();
  verify(stop);
  lit_at_ = lit_at;
}

void Power::raise(const Output& output, const std::stop_token& stop) {
  supply(output.terminal).switch_on(output.terminal.channel, stop);
  await_regulation(output, stop);
}

void Power::await_regulation(const Output& output, const std::stop_token& stop) {
  auto& source = supply(output.terminal);
  const auto channel = output.terminal.channel;
  const auto& setting = output.setting;
  const bool sets_current = output.rail == Rail::vled && panel_->backlight.drive == BacklightDrive::constant_current;
  Load load;
  bool limited = false;
  for (const auto deadline = clock_->now() + settling_time; clock_->now() < deadline;) {
    load = source.measure(channel, stop);
    limited = source.regulation(channel, stop) == Regulation::constant_current;
    if (sets_current ? limited && load.current > setting.current_limit * 0.9
                     : !limited && is_near(load.voltage, setting.voltage)) {
      return;
    }
    clock_->sleep_for(poll_interval, stop);
  }
  // The panel is blamed only if the supply is on, and set as it should be.
  if (!source.is_on(channel, stop)) {
    throw StationFault{fmt::format("{}: the {} output is off. Its protection may have tripped.",
                                   output.terminal.instrument, output.name)};
  }
  source.verify(channel, setting, stop);
  if (output.rail && !sets_current && limited) {
    throw RailFault{fmt::format("{} stays in its current limit of {}", output.name, to_string(setting.current_limit)),
                    output.rail == Rail::vdd ? std::optional{load.current} : std::nullopt};
  }
  if (sets_current && is_near(load.voltage, setting.voltage)) {
    throw RailFault{fmt::format("the LED strings need more than {} for {}", to_string(setting.voltage),
                                to_string(setting.current_limit)),
                    std::nullopt};
  }
  throw StationFault{fmt::format("{}: {} measures {}, but is set to {}.", output.terminal.instrument, output.name,
                                 to_string(load.voltage), to_string(setting.voltage))};
}

void Power::verify(const std::stop_token& stop) {
  if (!equipment_->the<Generator>().is_on(stop)) {
    throw StationFault{"the generator's output has gone off."};
  }
  for (const auto& output : all_outputs()) {
    await_regulation(output, stop);
    supply(output.terminal).verify(output.terminal.channel, output.setting, stop);
  }
}

void Power::set_voltage(Rail rail, Volts voltage, const std::stop_token& stop) {
  if (voltage > panel_->rail(rail).ceiling) {
    throw StationFault{fmt::format("{} is more than {} may have.", to_string(voltage), to_string(rail))};
  }
  auto& output = outputs_.at(rail);
  // Protection is never lowered under a live rail, which would trip it.
  const auto protection = output.setting.over_voltage;
  output.setting = setting_for(panel_->rail(rail), voltage);
  output.setting.over_voltage = std::max(output.setting.over_voltage, protection);
  supply(output.terminal).configure(output.terminal.channel, output.setting, stop);
  await_regulation(output, stop);
  verify(stop);
}

Load Power::measure(Rail rail, const std::stop_token& stop) {
  const auto& terminal = outputs_.at(rail).terminal;
  return supply(terminal).measure(terminal.channel, stop);
}

void Power::lower(const Terminal& terminal) {
  auto& source = supply(terminal);
  source.switch_off(terminal.channel);
  const auto deadline = clock_->now() + settling_time;
  for (Volts left; (left = source.measure(terminal.channel, {}).voltage) > discharged;) {
    if (clock_->now() > deadline) {
      throw StationFault{fmt::format("{}: channel {} is off, but still measures {}.", terminal.instrument,
                                     terminal.channel.number, to_string(left))};
    }
    clock_->sleep_for(poll_interval, {});
  }
}

std::vector<std::string> Power::off() {
  std::vector<std::string> unconfirmed;
  if (off_since_) {
    return unconfirmed;
  }
  lit_at_.reset();
  // An instrument that never opened may be some other device, so it is sent nothing.
  const auto attempt = [&](std::string_view what, const std::string& instrument, const auto& action) {
    std::string cause = instrument + " could not be reached.";
    for (int tries = 0; tries < 2 && equipment_->is_open(instrument); ++tries) {
      try {
        return action();
      } catch (const std::exception& fault) {
        cause = fault.what();
      }
    }
    unconfirmed.push_back(fmt::format("{} may still be on. {}", what, cause));
  };
  const auto lower_then_wait = [&](std::string_view what, const std::optional<Terminal>& terminal, Seconds delay) {
    if (terminal) {
      attempt(what, terminal->instrument, [&] { lower(*terminal); });
      clock_->sleep_for(delay, {});
    }
  };
  using enum Interval;
  lower_then_wait("Enable", bench_->backlight ? bench_->backlight->enable : std::nullopt,
                  panel_->least(disable_to_pwm_off) + panel_->least(pwm_off_to_vled_off));
  lower_then_wait("VLED", bench_->vled, panel_->least(backlight_to_video_off));
  if (const auto* generator = bench_->find(Role::generator)) {
    attempt("Video", generator->name, [&] { equipment_->the<Generator>().switch_off(); });
    clock_->sleep_for(panel_->least(video_off_to_vdd_off), {});
  }
  lower_then_wait("VDD", bench_->vdd, 0s);
  if (unconfirmed.empty()) {
    off_since_ = clock_->now();
  }
  return unconfirmed;
}

void Power::require_off() {
  if (const auto unconfirmed = off(); !unconfirmed.empty()) {
    throw StationFault{unconfirmed.front()};
  }
}

}  // namespace panelqc
