#include "instruments/sim/panel/abuse_monitor.hpp"

#include <fmt/format.h>

namespace panelqc::sim {
namespace {

// The signal that really brings that event about, as this bench is wired.
std::string cause_of(const PowerEvent& event, const PowerOrder& order, const Wiring& wiring) {
  if (event.signal != signals::light) {
    return switched_with(event.signal, wiring);
  }
  const auto place = [&](const char* signal) { return order.event(signal, event.on).value().place; };
  const bool enable_is_innermost = (place(signals::enable) > place(signals::vled)) == event.on;
  return enable_is_innermost ? switched_with(signals::enable, wiring) : signals::vled;
}

}  // namespace

AbuseMonitor::AbuseMonitor(const PanelSpec& panel, const Wiring& wiring) {
  const auto& order = panel.power_order;
  const auto add = [&](const PowerEvent& from, const PowerEvent& to, Seconds delay) {
    const auto first = cause_of(from, order, wiring);
    const auto second = cause_of(to, order, wiring);
    const auto place = [&](const std::string& signal) { return order.event(signal, to.on).value_or(to).place; };
    // Where the bench ties two signals together, the run's report says that their delay is not kept.
    if (from.on != to.on || place(first) < place(second) || !order.event(first, true)) {
      rules_.push_back(
          {{second, to.on ? Phase::rising : Phase::falling}, {first, from.on ? Phase::up : Phase::down}, delay});
    }
  };
  for (const auto& delay : order.delays) {
    // A bus has no level, so only the time until its first command can be watched.
    const auto& [name, from, to] = delay.interval;
    if (!panel.bus || (from.signal != signals::init && (to.signal != signals::init || to.on))) {
      add(from, to, delay.least());
    }
  }
  const auto past_the_end = static_cast<int>(order.up.size());
  for (const auto* signal : {signals::vled, signals::dcr, signals::self_test}) {
    add(order.event(signals::vdd, true).value(), {signal, true, past_the_end}, 0s);
    add({signal, false}, order.event(signals::vdd, false).value(), 0s);
  }
}

void AbuseMonitor::switched(const std::string& signal, bool on, Time start, Time end) {
  std::erase_if(pending_, [&](const auto& entry) { return entry.second.signal == signal && entry.first > start; });
  pending_.insert({start, {signal, on ? Phase::rising : Phase::falling}});
  pending_.insert({end, {signal, on ? Phase::up : Phase::down}});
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
    for (const auto& rule : rules_) {
      if (rule.begins.signal == event.signal && rule.begins.phase == event.phase) {
        require(rule, at);
      }
    }
    states_[event.signal] = {event.phase, at};
  }
}

void AbuseMonitor::require(const Rule& rule, Time at) {
  const auto& [begins, holds, delay] = rule;
  const auto state = states_[holds.signal];
  if (state.phase == holds.phase && at - state.since >= delay - 1us) {
    return;
  }
  const auto action =
      fmt::format("{} went {}", signal_label(begins.signal), begins.phase == Phase::rising ? "on" : "off");
  const auto other = signal_label(holds.signal);
  const auto* const wanted = holds.phase == Phase::up ? "on" : "off";
  record(state.phase != holds.phase ? fmt::format("{} while {} was not {}", action, other, wanted)
                                    : fmt::format("{} {} after {} went {}, and {} are needed", action,
                                                  to_string(at - state.since), other, wanted, to_string(delay)));
}

}  // namespace panelqc::sim
