#pragma once

#include "instruments/session/bench_access.hpp"
#include "instruments/session/recording.hpp"

namespace panelqc {

// Plays the instruments, the clock and the operator of a recorded run. From the moment that the run does anything else
// than it did then, every instrument fails, and the fault names the line.
class Replay final : private Clock, private Operator {
public:
  // A recorded stop is requested through `stop`.
  Replay(std::vector<Event> events, std::string file, std::stop_source stop)
      : events_{std::move(events)}, file_{std::move(file)}, stop_{std::move(stop)} {}

  [[nodiscard]] BenchAccess access();

private:
  class Played;

  [[nodiscard]] Time now() const override { return now_; }
  void sleep_until(Time moment, const std::stop_token& stop) override;
  std::string ask(const Question& question, const std::stop_token& stop) override;

  // Returns the event's bytes, or throws what was thrown then.
  std::string play(const std::string& instrument, EventKind kind, std::string_view sent = {});
  [[nodiscard]] bool next_is(EventKind kind) const { return next_ < events_.size() && events_[next_].kind == kind; }
  const Event& advance();

  std::vector<Event> events_;
  std::string file_;
  std::stop_source stop_;
  std::size_t next_{};
  Time now_{};
  Message departure_;
};

}  // namespace panelqc
