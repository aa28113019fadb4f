#include "instruments/sim/panel/abuse_monitor.hpp"

#include <array>

#include <fmt/format.h>

namespace panelqc::sim {
namespace {

std::string_view name(Line line) {
  constexpr std::array names{"VDD", "video", "VLED", "PWM", "enable", "DCR"};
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

void AbuseMonitor::require(Line line, Phase phase, Seconds delay, Time at, Event event) {
  const auto state = states_[line];
  if (state.phase == phase && at - state.since >= delay - 1us) {
    return;
  }
  const auto action = fmt::format("{} went {}", name(event.line), event.phase == Phase::rising ? "on" : "off");
  const auto* const wanted = phase == Phase::up ? "on" : "off";
  record(state.phase != phase ? fmt::format("{} while {} was not {}", action, name(line), wanted)
                              : fmt::format("{} {} after {} went {}, and {} are needed", action,
                                            to_string(at - state.since), name(line), wanted, to_string(delay)));
}

void AbuseMonitor::judge(Event event, Time at) {
  // The second line goes on only after the first, and the first goes off only after the second.
  const auto nested = [&](Line outer, Line inner, Seconds on_delay, Seconds off_delay) {
    if (event.line == inner && event.phase == Phase::rising) {
      require(outer, Phase::up, on_delay, at, event);
    } else if (event.line == outer && event.phase == Phase::falling) {
      require(inner, Phase::down, off_delay, at, event);
    }
  };
  const auto least = [&](Interval interval) { return spec_->least(interval); };
  using enum Interval;
  nested(Line::vdd, Line::video, least(vdd_to_video), least(video_off_to_vdd_off));
  nested(Line::vdd, Line::vled, 0s, 0s);
  nested(Line::vdd, Line::dcr, 0s, 0s);
  nested(Line::video, has_enable_ ? Line::enable : Line::vled, least(video_to_backlight),
         least(backlight_to_video_off));
  nested(Line::vled, has_pwm_ ? Line::pwm : Line::enable, least(vled_to_pwm), least(pwm_off_to_vled_off));
  if (has_pwm_) {
    nested(Line::pwm, Line::enable, least(pwm_to_enable), least(disable_to_pwm_off));
  }
  if (event.line == Line::vdd && event.phase == Phase::rising) {
    require(Line::vdd, Phase::down, least(off_time), at, event);
  }
}

}  // namespace panelqc::sim
