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
                   Watts{usual(panel.limit("pdd"))} / panel.vdd().nominal / 5, panel.vdd().current_limit / 50});
}

bool is_near(Volts measured, Volts set) { return abs(measured - set) <= set * 0.01 + Volts{0.03}; }

VideoTiming timing_in_edid(EdidReader& reader, const std::stop_token& stop) {
  const auto edid = decode_edid(reader.read_edid(stop));
  if (!edid.checksum_ok || !edid.timing) {
    throw StationFault{
        coded("no_trusted_timing", "the panel file has no timing, and the panel's EDID has none that can be trusted.")};
  }
  return *edid.timing;
}

}  // namespace

RailSetting setting_for(const RailSpec& rail, Volts voltage) {
  return {.voltage = abs(voltage),
          .current_limit = rail.current_limit_at(voltage),
          .over_voltage = rail.ceiling_is_absolute ? abs(rail.ceiling)
                                                   : std::max(abs(rail.ceiling), abs(voltage) + protection_margin)};
}

RailSetting logic_setting(Volts level) {
  return {.voltage = level, .current_limit = {0.05}, .over_voltage = std::min(level + protection_margin, Volts{5.5})};
}

// Where an absolute maximum is beyond the supply's range, its highest protection is the tighter of the two.
RailSetting Power::within_reach(RailSetting setting, const Terminal& terminal) const {
  const auto most = bench_->find(terminal.instrument)->driver->outputs[terminal.channel.number - 1];
  setting.over_voltage = std::min(setting.over_voltage, most.over_voltage);
  return setting;
}

Power::Output& Power::output_of(const std::string& signal) {
  return outputs_.at(std::ranges::find(outputs_, signal, &Output::signal) - outputs_.begin());
}

void Power::prepare(const Start& start, const std::stop_token& stop) {
  outputs_.clear();
  for (const auto& event : panel_->power_order.up) {
    const auto wired = wiring_.find(event.signal);
    if (const auto* rail = panel_->find_rail(event.signal)) {
      const auto& terminal = wiring_.at(rail->name);
      outputs_.push_back({rail->name, terminal, within_reach(setting_for(*rail, rail->nominal), terminal), rail});
      voltages_[rail->name] = rail->nominal;
    } else if (wired != wiring_.end() && wired->second.role == Role::supply) {
      outputs_.push_back({event.signal, wired->second, logic_setting(wired->second.level)});
    }
  }
  auto& vdd_limit = output_of(signals::vdd).setting.current_limit;
  vdd_limit = std::max(vdd_limit, start.vdd_limit.value_or(vdd_limit));
  if (wiring_.contains(signals::pwm)) {
    set_dimming({}, stop);
  }
  for (const auto& output : outputs_) {
    supply(output.terminal).configure(output.terminal.channel, output.setting, stop);
  }
  // The settings are read back only now, since on some supplies setting one channel changes another.
  for (const auto& output : outputs_) {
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
    throw StationFault{coded("video_came_on", "the generator's output came on with the new timing.")};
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

void Power::start_video(const std::stop_token& stop) {
  if (auto* output = video_switch()) {
    output->switch_on(stop);
  }
  if (const auto& relay = bench_->video_relay) {
    equipment_->the<Relay>().close(relay->channel, stop);
  }
  clock_->sleep_for(bench_->video_latency(), stop);
}

// Video may be due within 50 ms of a load switch closing, so a panel that draws current costs just one query.
void Power::await_panel(const std::stop_token& stop) {
  const auto& vdd = output_of(signals::vdd);
  auto load = measure(vdd.signal, stop);
  for (const auto deadline = clock_->now() + settling_time; load.current < least_panel_current(*panel_);
       load = measure(vdd.signal, stop)) {
    if (clock_->now() > deadline) {
      throw NoCurrent{};
    }
    clock_->sleep_for(poll_interval, stop);
  }
  if (!is_near(load.voltage, vdd.setting.voltage)) {
    await_regulation(vdd, stop);
  }
}

// The logic takes more current once it has video.
void Power::await_logic(const std::stop_token& stop) {
  for (const auto& [event, at] : events_) {
    if (panel_->find_rail(event.signal) != nullptr) {
      await_regulation(output_of(event.signal), stop);
    }
  }
}

void Power::await_delays_before(const PowerEvent& event, const std::stop_token& stop) {
  for (const auto& delay : panel_->power_order.delays) {
    for (const auto& [earlier, at] : events_) {
      if (delay.interval.from.covers(earlier) && delay.interval.to.covers(event)) {
        clock_->sleep_until(at + delay.least(), stop);
      }
    }
  }
}

void Power::close_load_switch(const std::string& rail, const std::stop_token& stop) {
  if (const auto* load_switch = bench_->load_switch(rail)) {
    equipment_->the<Gpio>().set(load_switch->pin.channel, stop);
    clock_->sleep_for(2 * load_switch->slew, stop);
  }
}

// A signal that the bench ties to another still has its delays waited out.
void Power::raise(const PowerEvent& event, const std::stop_token& stop) {
  await_delays_before(event, stop);
  if (event.signal == signals::vled) {
    await_logic(stop);
  }
  const auto commanded_at = clock_->now();
  const auto wired = wiring_.find(event.signal);
  const auto role = wired != wiring_.end() ? std::optional{wired->second.role} : std::nullopt;
  // Bare LEDs would take all that a supply had stored behind an open switch, so theirs closes first.
  const bool is_bare = event.signal == signals::vled && panel_->vled().sets_current;
  if (is_bare) {
    close_load_switch(event.signal, stop);
  }
  if (event.signal == signals::video) {
    start_video(stop);
  } else if (is_init(event)) {
    initialise(stop);
  } else if (role == Role::supply) {
    supply(wired->second).switch_on(wired->second.channel, stop);
    await_regulation(output_of(event.signal), stop);
  } else if (role == Role::pwm) {
    equipment_->the<PwmSource>().switch_on(wired->second.channel, stop);
  } else if (role == Role::gpio) {
    equipment_->the<Gpio>().set(wired->second.channel, stop);
  }
  if (!is_bare) {
    close_load_switch(event.signal, stop);
  }
  changed_at_ = events_.emplace_back(event, clock_->now()).second;
  raised_[event.signal] = {commanded_at, changed_at_};
}

std::optional<Seconds> Power::least_time_between(const std::string& first, const std::string& second) const {
  const auto from = raised_.find(first);
  const auto to = raised_.find(second);
  if (from == raised_.end() || to == raised_.end() || to->second.first < from->second.second) {
    return std::nullopt;
  }
  return to->second.first - from->second.second;
}

void Power::on(const std::stop_token& stop, const Start& start) {
  if (is_on()) {
    return;
  }
  require_off();
  // Preparing can switch an output on by itself, so from here nothing is known to be off.
  const auto off_since = std::exchange(off_since_, std::nullopt).value();
  prepare(start, stop);
  clock_->sleep_until(off_since + std::max(start.off_time, panel_->power_order.off_time()), stop);
  events_.clear();
  written_since_on_.clear();
  bool has_panel = false;
  for (const auto& event : panel_->power_order.up) {
    const bool is_video = event.signal == signals::video;
    if ((is_video || is_backlight_signal(event.signal)) && !std::exchange(has_panel, true)) {
      await_panel(stop);
    }
    if (is_video && !start.timing && !panel_->timing) {
      prepare_video(timing_in_edid(equipment_->named<EdidReader>(bench_->edid_reader()->name), stop), stop);
    }
    raise(event, stop);
  }
  const auto lit_at = clock_->now();
  verify(stop);
  lit_at_ = lit_at;
  ++starts_;
}

void Power::with_backlight_off(const std::function<void()>& action, const std::stop_token& stop) {
  const auto& order = panel_->power_order;
  unconfirmed_.clear();
  events_.clear();
  lower_if_wired(signals::dcr);
  for (const auto& event : order.down) {
    if (panel_->makes_light(event.signal)) {
      lower(event);
    }
  }
  // By the time that video might go off, the light has died away.
  await_delays_before(order.event(signals::video, false).value(), {});
  if (!unconfirmed_.empty()) {
    throw StationFault{unconfirmed_.front()};
  }
  action();
  events_.clear();
  for (const auto& event : order.up) {
    if (panel_->makes_light(event.signal)) {
      raise(event, stop);
    }
  }
  verify(stop);
}

void Power::set_dimming(Dimming dimming, const std::stop_token& stop) {
  if (!panel_->backlight.allows(dimming)) {
    throw StationFault{coded("pwm_not_allowed", "the panel does not allow a PWM of {} at {}.", to_string(dimming.duty),
                             to_string(dimming.frequency))};
  }
  const auto& pwm = wiring_.at(signals::pwm);
  equipment_->the<PwmSource>().configure(pwm.channel, dimming, pwm.level, stop);
  dimming_ = dimming;
  changed_at_ = clock_->now();
}

void Power::set_dcr(bool enabled, const std::stop_token& stop) {
  auto& gpio = equipment_->the<Gpio>();
  if (enabled) {
    gpio.set(wiring_.at(signals::dcr).channel, stop);
  } else {
    gpio.clear(wiring_.at(signals::dcr).channel);
  }
  changed_at_ = clock_->now();
}

void Power::raise_aside(const std::string& signal, const std::stop_token& stop) {
  const auto* const rail = panel_->find_rail(signal);
  const auto& terminal = (rail != nullptr ? bench_->rails : bench_->pins).at(signal);
  if (terminal.role == Role::gpio) {
    equipment_->the<Gpio>().set(terminal.channel, stop);
  } else if (std::ranges::count(outputs_, signal, &Output::signal) == 0) {
    const Output output{
        signal, terminal,
        rail != nullptr ? within_reach(setting_for(*rail, rail->nominal), terminal) : logic_setting(terminal.level),
        rail};
    supply(terminal).configure(terminal.channel, output.setting, stop);
    supply(terminal).verify(terminal.channel, output.setting, stop);
    supply(terminal).switch_on(terminal.channel, stop);
    await_regulation(outputs_.emplace_back(output), stop);
  }
}

void Power::lower_aside(const std::string& signal) {
  std::erase_if(outputs_, [&](const Output& output) { return output.signal == signal; });
  lower(bench_->pins.at(signal));
}

// A supply errs both in setting a small current and in reading it.
Amperes Power::least_regulated_current(const Output& output) const {
  const auto wanted = output.setting.current_limit;
  auto least = wanted * 0.9;
  for (const auto term : {Term::set_current, Term::current}) {
    const auto bound = equipment_->bound_of({.term = term, .rail = output.signal});
    least = least - Amperes{bound.value_or(Tolerance{}).at(wanted.value)};
  }
  return std::max(least, wanted / 2);
}

void Power::await_regulation(const Output& output, const std::stop_token& stop) {
  auto& source = supply(output.terminal);
  const auto channel = output.terminal.channel;
  const auto& setting = output.setting;
  const bool sets_current = output.rail != nullptr && output.rail->sets_current;
  const auto name = signal_label(output.signal);
  Load load;
  bool limited = false;
  for (const auto deadline = clock_->now() + settling_time; clock_->now() < deadline;) {
    load = source.measure(channel, stop);
    limited = source.regulation(channel, stop) == Regulation::constant_current;
    if (sets_current ? limited && load.current > least_regulated_current(output)
                     : !limited && is_near(load.voltage, setting.voltage)) {
      return;
    }
    clock_->sleep_for(poll_interval, stop);
  }
  // The panel is blamed only if the supply is on, and set as it should be.
  if (!source.is_on(channel, stop)) {
    throw StationFault{coded("output_tripped", "{}: the {} output is off. Its protection may have tripped.",
                             output.terminal.instrument, name)};
  }
  source.verify(channel, setting, stop);
  const bool is_at_its_bound = sets_current ? is_near(load.voltage, setting.voltage) : limited;
  if (output.rail != nullptr && output.rail->is_bound_assumed && is_at_its_bound) {
    throw StationFault{coded("stand_in_too_low",
                             "{} needs more than the {} that stands in. Give its {} in the panel file.", name,
                             sets_current ? to_string(setting.voltage) : to_string(setting.current_limit),
                             sets_current ? "max" : "current_limit")};
  }
  if (output.rail != nullptr && !sets_current && limited) {
    throw RailFault{
        coded("rail_in_current_limit", "{} stays in its current limit of {}", name, to_string(setting.current_limit)),
        output.signal == signals::vdd ? std::optional{load.current} : std::nullopt};
  }
  if (sets_current && is_near(load.voltage, setting.voltage)) {
    throw RailFault{coded("leds_need_more", "the LED strings need more than {} for {}", to_string(setting.voltage),
                          to_string(setting.current_limit)),
                    std::nullopt};
  }
  throw StationFault{coded("rail_off_target", "{}: {} measures {}, but is set to {}.", output.terminal.instrument, name,
                           to_string(load.voltage), to_string(setting.voltage))};
}

void Power::verify(const std::stop_token& stop) {
  if (!video_is_on(stop)) {
    throw StationFault{coded("video_went_off", "the generator's output has gone off.")};
  }
  equipment_->the<Generator>().verify(stop);
  if (const auto pwm = wiring_.find(signals::pwm);
      pwm != wiring_.end() && !equipment_->the<PwmSource>().is_on(pwm->second.channel, stop)) {
    throw StationFault{coded("pwm_went_off", "the PWM source's output has gone off.")};
  }
  for (const auto& output : outputs_) {
    await_regulation(output, stop);
    supply(output.terminal).verify(output.terminal.channel, output.setting, stop);
  }
  if (measure(signals::vdd, stop).current < least_panel_current(*panel_)) {
    throw StationFault{
        coded("current_stopped", "the panel no longer draws current from VDD. Check its cable, and any load switch.")};
  }
}

void Power::set_voltage(const std::string& rail, Volts voltage, const std::stop_token& stop) {
  auto& output = output_of(rail);
  if (!output.rail->survives(voltage)) {
    throw StationFault{
        coded("voltage_refused", "{} is more than {} may have.", to_string(voltage), signal_label(rail))};
  }
  voltages_[rail] = voltage;
  // Lowering either under a live rail could trip it, or starve the panel.
  auto setting = setting_for(*output.rail, voltage);
  setting.over_voltage = std::max(setting.over_voltage, output.setting.over_voltage);
  setting.current_limit = std::max(setting.current_limit, output.setting.current_limit);
  change(output, setting, stop);
}

void Power::restore_vdd_limit(const std::stop_token& stop) {
  change(output_of(signals::vdd), setting_for(panel_->vdd(), panel_->vdd().nominal), stop);
}

void Power::change(Output& output, const RailSetting& setting, const std::stop_token& stop) {
  output.setting = within_reach(setting, output.terminal);
  supply(output.terminal).configure(output.terminal.channel, output.setting, stop);
  changed_at_ = clock_->now();
  verify(stop);
}

Load Power::measure(const std::string& rail, const std::stop_token& stop) {
  const auto& terminal = wiring_.at(rail);
  return supply(terminal).measure(terminal.channel, stop);
}

}  // namespace panelqc
