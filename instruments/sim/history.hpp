#pragma once

#include <algorithm>
#include <deque>

#include "core/clock.hpp"

namespace panelqc::sim {

// A state that changes at known moments, some of them still to come. Only the recent past is kept.
template <class State>
class History {
public:
  struct Change {
    Time at;
    State state;
  };

  explicit History(State first = {}) : changes_{{Time{-1000h}, std::move(first)}} {}

  // Changes take effect in the order that they were made.
  void add(Time at, State state) {
    first_change_ = std::min(first_change_, at);
    changes_.push_back({std::max(at, changes_.back().at), std::move(state)});
    if (changes_.size() > most_kept) {
      changes_.pop_front();
    }
  }

  [[nodiscard]] const Change& change_before(Time moment) const {
    return *std::find_if(changes_.rbegin(), changes_.rend() - 1, [&](const Change& c) { return c.at <= moment; });
  }
  [[nodiscard]] const State& at(Time moment) const { return change_before(moment).state; }
  [[nodiscard]] Time first_change() const { return first_change_; }
  [[nodiscard]] const State& latest() const { return changes_.back().state; }
  [[nodiscard]] const std::deque<Change>& changes() const { return changes_; }

private:
  static constexpr std::size_t most_kept = 12;
  std::deque<Change> changes_;
  Time first_change_{Time::max()};
};

// A voltage that moves in straight ramps.
class Ramps {
public:
  void move(Time start, Volts to, Seconds duration) { history_.add(start, {at(start), to, duration}); }

  [[nodiscard]] Volts at(Time moment) const {
    const auto& [start, ramp] = history_.change_before(moment);
    const Seconds since = moment - start;
    return since >= ramp.duration ? ramp.to : ramp.from + (ramp.to - ramp.from) * (since / ramp.duration);
  }
  [[nodiscard]] Volts target() const { return history_.latest().to; }

private:
  struct Ramp {
    Volts from;
    Volts to;
    Seconds duration{};
  };
  History<Ramp> history_;
};

}  // namespace panelqc::sim
