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
      throw StationFault{coded("output_not_discharged", "{}: channel {} is off, but still measures {}.",
                               terminal.instrument, terminal.channel.number, to_string(left))};
    }
    clock_->sleep_for(poll_interval, {});
  }
}

// An instrument that never opened may be some other device, so it is sent nothing.
void Power::attempt(std::string_view what, const std::string& instrument, const std::function<void()>& action) {
  auto cause = coded("instrument_unreached", "{} could not be reached.", instrument);
  for (int tries = 0; tries < 2 && equipment_->is_open(instrument); ++tries) {
    try {
      return action();
    } catch (const std::exception& fault) {
      cause = message_of(fault);
    }
  }
  unconfirmed_.push_back(coded("may_still_be_on", "{} may still be on. {}", what, cause));
}

void Power::lower_then_wait(std::string_view what, const Terminal& terminal, Seconds delay) {
  const auto doubts = unconfirmed_.size();
  attempt(what, terminal.instrument, [&] { lower(terminal); });
  // An output that cannot be measured may well be falling, so it gets the longest that a fall may take.
  clock_->sleep_for(delay + (unconfirmed_.size() > doubts ? settling_time : 0s), {});
}

// Whether this panel uses it or not, since the last panel on the bench may have been of another kind.
void Power::lower_if_wired(const std::string& signal) {
  for (const auto* wiring : {&bench_->pins, &bench_->rails}) {
    if (const auto found = wiring->find(signal); found != wiring->end()) {
      lower_then_wait(capitalised(signal_label(signal)), found->second, 0s);
    }
  }
}

bool Power::is_aside(std::string_view signal) const {
  return std::ranges::count(signals::aside, signal) > 0 && !panel_->power_order.event(signal, false);
}

// Their order is not known, so pins go before rails.
void Power::lower_strangers() {
  for (const auto* wiring : {&bench_->pins, &bench_->rails}) {
    for (const auto& [signal, terminal] : *wiring) {
      if (!is_aside(signal) && !panel_->power_order.event(signal, false)) {
        lower_if_wired(signal);
      }
    }
  }
}

void Power::lower(const PowerEvent& event) {
  constexpr Seconds release_time = 20ms;  // A relay reads back as off before its contacts have parted.
  await_delays_before(event, {});
  if (event.signal == signals::video) {
    if (const auto& relay = bench_->video_relay) {
      lower_then_wait("The video relay", *relay, release_time);
    }
    if (auto* output = video_switch()) {
      attempt("Video", bench_->find(Role::generator)->name, [&] { output->switch_off(); });
    }
  } else if (is_init(event)) {
    put_to_sleep();
  } else if (event.signal == signals::vdd) {
    lower_strangers();
  }
  if (const auto* load_switch = bench_->load_switch(event.signal)) {
    lower_then_wait("The load switch", load_switch->pin, 2 * load_switch->slew);
  }
  lower_if_wired(event.signal);
  events_.emplace_back(event, clock_->now());
}

std::vector<Message> Power::off() {
  unconfirmed_.clear();
  if (off_since_) {
    return {};
  }
  lit_at_.reset();
  events_.clear();
  for (const auto* signal : signals::aside) {
    if (is_aside(signal)) {
      lower_if_wired(signal);
    }
  }
  for (const auto& event : panel_->power_order.down) {
    lower(event);
  }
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
