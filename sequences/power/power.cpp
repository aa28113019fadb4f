#include "sequences/power/power.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "instruments/roles/edid_reader.hpp"
#include "instruments/roles/gpio.hpp"
#include "instruments/roles/pwm_source.hpp"
#include "instruments/roles/relay.hpp"

namespace panelqc {
namespace {

constexpr Volts protection_margin{1};  // Over-voltage protection is coarse, and must not act at the set voltage.

// Under this nothing is plugged in. A small panel's logic may need less than the usual 5 mA.
Amperes least_panel_current(const PanelSpec& panel) {
  const auto usual = [](const Limit& limit) {
    return limit.min.value_or(limit.typ.value_or(limit.max.value_or(1e6) / 2));
  };
  return std::min({Amperes{0.005}, Amperes{usual(panel.limit("idd")) / 1000} / 5,
                   Watts{usual(panel.limit("pdd"))} / panel.vdd.nominal / 5});
}

bool is_near(Volts measured, Volts set) { return abs(measured - set) <= set * 0.01 + Volts{0.03}; }

}  // namespace

// A converter takes more current as its voltage falls.
RailSetting setting_for(const RailSpec& rail, Volts voltage) {
  return {
      .voltage = voltage,
      .current_limit = rail.current_limit * std::max(1.0, rail.nominal / voltage),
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

void Power::prepare(const Start& start, const std::stop_token& stop) {
  for (const auto rail : {Rail::vdd, Rail::vled}) {
    const auto& spec = panel_->rail(rail);
    outputs_[rail] = {std::string{to_string(rail)}, bench_->rail(rail).value(), setting_for(spec, spec.nominal), rail};
  }
  auto& vdd_limit = outputs_.at(Rail::vdd).setting.current_limit;
  vdd_limit = std::max(vdd_limit, start.vdd_limit.value_or(vdd_limit));
  if (wiring_.enable && wiring_.enable->role == Role::supply) {
    enable_ = {"enable", *wiring_.enable, logic_setting(wiring_.level)};
  }
  if (wiring_.pwm) {
    set_dimming({}, stop);
  }
  for (const auto& output : all_outputs()) {
    supply(output.terminal).configure(output.terminal.channel, output.setting, stop);
  }
  // Only now, since on some supplies setting one channel changes another.
  for (const auto& output : all_outputs()) {
    supply(output.terminal).verify(output.terminal.channel, output.setting, stop);
  }
  if (const auto& timing = start.timing ? start.timing : panel_->timing) {
    prepare_video(*timing, stop);
  }
}

void Power::prepare_video(const VideoTiming& timing, const std::stop_token& stop) {
  auto& generator = equipment_->the<Generator>();
  if (timing != timing_) {
    generator.set_timing(timing, stop);
    timing_ = timing;
  }
  generator.draw(Pattern::white(), stop);
  if (video_is_on(stop)) {
    throw StationFault{"the generator's output came on with the new timing."};
  }
}

VideoSwitch* Power::video_switch() const {
  const auto* generator = bench_->find(Role::generator);
  return generator != nullptr && generator->driver->video.switches ? &equipment_->named<VideoSwitch>(generator->name)
                                                                   : nullptr;
}

bool Power::video_is_on(const std::stop_token& stop) {
  const auto& relay = bench_->video_relay;
  return (video_switch() == nullptr || video_switch()->is_on(stop)) &&
         (!relay || equipment_->the<Relay>().is_closed(relay->channel, stop));
}

void Power::start_video(bool needs_timing, const std::stop_token& stop) {
  if (needs_timing) {
    const auto edid = decode_edid(equipment_->named<EdidReader>(bench_->edid_reader()->name).read_edid(stop));
    if (!edid.checksum_ok || !edid.timing) {
      throw StationFault{"the panel file has no timing, and the panel's EDID has none that can be trusted."};
    }
    prepare_video(*edid.timing, stop);
  }
  clock_->sleep_for(panel_->least(Interval::vdd_to_video), stop);
  if (auto* output = video_switch()) {
    output->switch_on(stop);
  }
  if (const auto& relay = bench_->video_relay) {
    equipment_->the<Relay>().close(relay->channel, stop);
  }
  clock_->sleep_for(bench_->video_latency() + panel_->least(Interval::video_to_backlight), stop);
}

// Video is due within 50 ms of a load switch closing, so a panel that draws current costs just one query.
void Power::raise_vdd(const std::stop_token& stop) {
  const auto& vdd = outputs_.at(Rail::vdd);
  raise(vdd, stop);
  if (const auto& load_switch = bench_->load_switch) {
    equipment_->named<Gpio>(load_switch->pin.instrument).set(load_switch->pin.channel, stop);
    clock_->sleep_for(2 * load_switch->slew, stop);
  }
  auto load = measure(Rail::vdd, stop);
  for (const auto deadline = clock_->now() + settling_time; load.current < least_panel_current(*panel_);
       load = measure(Rail::vdd, stop)) {
    if (clock_->now() > deadline) {
      throw NoCurrent{};
    }
    clock_->sleep_for(poll_interval, stop);
  }
  if (!is_near(load.voltage, vdd.setting.voltage)) {
    await_regulation(vdd, stop);
  }
}

void Power::raise_backlight(const std::stop_token& stop) {
  raise(outputs_.at(Rail::vled), stop);
  clock_->sleep_for(panel_->least(Interval::vled_to_pwm), stop);
  if (wiring_.pwm) {
    equipment_->the<PwmSource>().switch_on(wiring_.pwm->channel, stop);
  }
  clock_->sleep_for(panel_->least(Interval::pwm_to_enable), stop);
  if (enable_) {
    raise(*enable_, stop);
  } else if (wiring_.enable) {
    equipment_->the<Gpio>().set(wiring_.enable->channel, stop);
  }
  changed_at_ = clock_->now();
}

void Power::on(const std::stop_token& stop, const Start& start) {
  if (is_on()) {
    return;
  }
  require_off();
  // Preparing can switch an output on by itself, so from here nothing is known to be off.
  const auto off_since = std::exchange(off_since_, std::nullopt).value();
  prepare(start, stop);
  clock_->sleep_until(off_since + std::max(start.off_time, panel_->least(Interval::off_time)), stop);
  raise_vdd(stop);
  start_video(!start.timing && !panel_->timing, stop);
  await_regulation(outputs_.at(Rail::vdd), stop);
  raise_backlight(stop);
  const auto lit_at = clock_->now();
  verify(stop);
  lit_at_ = lit_at;
  ++starts_;
}

void Power::with_backlight_off(const std::function<void()>& action, const std::stop_token& stop) {
  unconfirmed_.clear();
  lower_backlight();
  if (!unconfirmed_.empty()) {
    throw StationFault{unconfirmed_.front()};
  }
  action();
  raise_backlight(stop);
  verify(stop);
}

void Power::set_dimming(Dimming dimming, const std::stop_token& stop) {
  if (!panel_->backlight.allows(dimming)) {
    throw StationFault{fmt::format("the panel does not allow a PWM of {} at {}.", to_string(dimming.duty),
                                   to_string(dimming.frequency))};
  }
  equipment_->the<PwmSource>().configure(wiring_.pwm.value().channel, dimming, wiring_.level, stop);
  duty_ = dimming.duty;
  changed_at_ = clock_->now();
}

void Power::set_dcr(bool enabled, const std::stop_token& stop) {
  auto& gpio = equipment_->the<Gpio>();
  enabled ? gpio.set(wiring_.dcr.value().channel, stop) : gpio.clear(wiring_.dcr.value().channel);
  changed_at_ = clock_->now();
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
  if (!video_is_on(stop)) {
    throw StationFault{"the generator's output has gone off."};
  }
  equipment_->the<Generator>().verify(stop);
  if (wiring_.pwm && !equipment_->the<PwmSource>().is_on(wiring_.pwm->channel, stop)) {
    throw StationFault{"the PWM source's output has gone off."};
  }
  for (const auto& output : all_outputs()) {
    await_regulation(output, stop);
    supply(output.terminal).verify(output.terminal.channel, output.setting, stop);
  }
  if (measure(Rail::vdd, stop).current < least_panel_current(*panel_)) {
    throw StationFault{"the panel no longer draws current from VDD. Check its cable, and any load switch."};
  }
}

void Power::set_voltage(Rail rail, Volts voltage, const std::stop_token& stop) {
  if (voltage > panel_->rail(rail).ceiling) {
    throw StationFault{fmt::format("{} is more than {} may have.", to_string(voltage), to_string(rail))};
  }
  auto& output = outputs_.at(rail);
  // Lowering either under a live rail could trip it, or starve the panel.
  auto setting = setting_for(panel_->rail(rail), voltage);
  setting.over_voltage = std::max(setting.over_voltage, output.setting.over_voltage);
  setting.current_limit = std::max(setting.current_limit, output.setting.current_limit);
  change(output, setting, stop);
}

void Power::restore_vdd_limit(const std::stop_token& stop) {
  change(outputs_.at(Rail::vdd), setting_for(panel_->vdd, panel_->vdd.nominal), stop);
}

void Power::change(Output& output, const RailSetting& setting, const std::stop_token& stop) {
  output.setting = setting;
  supply(output.terminal).configure(output.terminal.channel, setting, stop);
  changed_at_ = clock_->now();
  verify(stop);
}

Load Power::measure(Rail rail, const std::stop_token& stop) {
  const auto& terminal = outputs_.at(rail).terminal;
  return supply(terminal).measure(terminal.channel, stop);
}

}  // namespace panelqc
