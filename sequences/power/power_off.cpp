#include <fmt/format.h>

#include "instruments/roles/gpio.hpp"
#include "instruments/roles/pwm_source.hpp"
#include "instruments/roles/relay.hpp"
#include "sequences/power/power.hpp"

// The way down. Nothing here takes a stop token.
namespace panelqc {

void Power::lower(const Terminal& terminal) {
  constexpr Volts discharged{0.2};
  if (terminal.role == Role::gpio) {
    return equipment_->named<Gpio>(terminal.instrument).clear(terminal.channel);
  }
  if (terminal.role == Role::pwm) {
    return equipment_->named<PwmSource>(terminal.instrument).switch_off(terminal.channel);
  }
  if (terminal.role == Role::relay) {
    return equipment_->named<Relay>(terminal.instrument).release(terminal.channel);
  }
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

// An instrument that never opened may be some other device, so it is sent nothing.
void Power::attempt(std::string_view what, const std::string& instrument, const std::function<void()>& action) {
  std::string cause;
  for (int tries = 0; tries < 2 && equipment_->is_open(instrument); ++tries) {
    try {
      return action();
    } catch (const std::exception& fault) {
      cause = fault.what();
    }
  }
  unconfirmed_.push_back(
      fmt::format("{} may still be on. {}", what, cause.empty() ? instrument + " could not be reached." : cause));
}

void Power::lower_then_wait(std::string_view what, const std::optional<Terminal>& terminal, Seconds delay) {
  if (terminal) {
    const auto doubts = unconfirmed_.size();
    attempt(what, terminal->instrument, [&] { lower(*terminal); });
    // An output that cannot be measured may well be falling, so it gets the longest that a fall may take.
    clock_->sleep_for(delay + (unconfirmed_.size() > doubts ? settling_time : 0s), {});
  }
}

// All that the bench has wired, since the last panel on it may have been of another kind.
void Power::lower_backlight() {
  const auto wiring = bench_->backlight.value_or(BacklightWiring{});
  const auto after_pwm = panel_->least(Interval::pwm_off_to_vled_off);
  lower_then_wait("DCR", wiring.dcr, 0s);
  lower_then_wait("Enable", wiring.enable, panel_->least(Interval::disable_to_pwm_off) + (wiring.pwm ? 0s : after_pwm));
  lower_then_wait("PWM", wiring.pwm, after_pwm);
  lower_then_wait("VLED", bench_->vled, panel_->least(Interval::backlight_to_video_off));
}

void Power::lower_video() {
  constexpr Seconds release_time = 20ms;  // A relay reads back as off before its contacts have parted.
  lower_then_wait("The video relay", bench_->video_relay, release_time);
  if (auto* output = video_switch()) {
    attempt("Video", bench_->find(Role::generator)->name, [&] { output->switch_off(); });
  }
  clock_->sleep_for(panel_->least(Interval::video_off_to_vdd_off), {});
}

std::vector<std::string> Power::off() {
  unconfirmed_.clear();
  if (off_since_) {
    return {};
  }
  lit_at_.reset();
  lower_backlight();
  lower_video();
  if (const auto& load_switch = bench_->load_switch) {
    lower_then_wait("The load switch", load_switch->pin, 2 * load_switch->slew);
  }
  lower_then_wait("VDD", bench_->vdd, 0s);
  if (unconfirmed_.empty()) {
    off_since_ = clock_->now();
  }
  return unconfirmed_;
}

void Power::require_off() {
  if (const auto unconfirmed = off(); !unconfirmed.empty()) {
    throw StationFault{unconfirmed.front()};
  }
}

}  // namespace panelqc
