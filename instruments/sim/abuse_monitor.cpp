#include "instruments/sim/abuse_monitor.hpp"

#include <array>

#include <fmt/format.h>

namespace panelqc::sim {
namespace {

std::string_view name(Line line) {
  constexpr std::array names{"VDD", "video", "VLED", "enable"};
  return names.at(static_cast<std::size_t>(line));
}

}  // namespace

void AbuseMonitor::switched(Line line, bool on, Time start, Time end) {
  std::erase_if(pending_, [&](const auto& entry) { return entry.second.line == line && entry.first > start; });
  pending_.insert({start, {line, on ? Phase::rising : Phase::falling}});
  pending_.insert({end, {line, on ? Phase::up : Phase::down}});
}

void AbuseMonitor::record(std::string abuse) {
  constexpr std::size_t most_kept = 100;
  if (abuses_.size() < most_kept) {
    abuses_.push_back(std::move(abuse));
  }
}

void AbuseMonitor::advance(Time now) {
  while (!pending_.empty() && pending_.begin()->first <= now) {
    const auto [at, event] = *pending_.begin();
    pending_.erase(pending_.begin());
    judge(event, at);
    states_[event.line] = {event.phase, at};
  }
}

void AbuseMonitor::require(Line line, Phase phase, Seconds delay, Time at, std::string_view action) {
  const auto state = states_[line];
  const auto* const wanted = phase == Phase::up ? "on" : "off";
  if (state.phase != phase) {
    record(fmt::format("{} while {} was not {}", action, name(line), wanted));
  } else if (at - state.since < delay - 1us) {
    record(fmt::format("{} {} after {} went {}, and {} are needed", action, to_string(at - state.since), name(line),
                       wanted, to_string(delay)));
  }
}

void AbuseMonitor::judge(Event event, Time at) {
  using enum Interval;
  if (event.phase == Phase::up || event.phase == Phase::down) {
    return;
  }
  const bool on = event.phase == Phase::rising;
  const auto action = fmt::format("{} went {}", name(event.line), on ? "on" : "off");
  const auto after_on = [&](Line line, Seconds delay) { require(line, Phase::up, delay, at, action); };
  const auto after_off = [&](Line line, Seconds delay) { require(line, Phase::down, delay, at, action); };
  const Line light = has_enable_ ? Line::enable : Line::vled;
  if (on && event.line == light) {
    after_on(Line::video, spec_->least(video_to_backlight));
  }
  switch (event.line) {
    case Line::vdd:
      after_off(Line::vled, 0s);
      after_off(Line::video, on ? 0s : spec_->least(video_off_to_vdd_off));
      if (on) {
        after_off(Line::vdd, spec_->least(off_time));
      }
      break;
    case Line::video:
      on ? after_on(Line::vdd, spec_->least(vdd_to_video)) : after_off(light, spec_->least(backlight_to_video_off));
      break;
    case Line::vled:
      on ? after_on(Line::vdd, 0s) : after_off(Line::enable, spec_->least(pwm_off_to_vled_off));
      break;
    case Line::enable:
      if (on) {
        after_on(Line::vled, spec_->least(vled_to_pwm));
      }
      break;
  }
}

}  // namespace panelqc::sim
