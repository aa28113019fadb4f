#include "instruments/session/replay.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace panelqc {

class Replay::Played final : public Transport {
public:
  Played(std::string name, Replay& replay) : name_{std::move(name)}, replay_{&replay} {}

  void open(Time /*deadline*/, const std::stop_token& /*stop*/) override { replay_->play(name_, EventKind::opened); }
  void write(std::string_view bytes, Time /*deadline*/) override { replay_->play(name_, EventKind::sent, bytes); }

  std::string read_some(Time /*deadline*/, const std::stop_token& /*stop*/) override {
    return replay_->play(name_, EventKind::received);
  }

  // A question comes next, so only what came unasked can have been recorded as received here.
  std::string read_waiting() override {
    const bool came = replay_->next_is(EventKind::received) && replay_->events_[replay_->next_].instrument == name_;
    return came ? replay_->play(name_, EventKind::received) : "";
  }

private:
  std::string name_;
  Replay* replay_;
};

BenchAccess Replay::access() {
  return {[this](const InstrumentConfig& config) { return std::make_unique<Played>(config.name, *this); }, *this,
          *this};
}

void Replay::sleep_until(Time moment, const std::stop_token& stop) {
  if (next_is(EventKind::interrupted) && events_[next_].instrument.empty() && stop.stop_possible()) {
    play({}, EventKind::woke);
  }
  throw_if_stopped(stop);
  now_ = std::max(now_, moment);
  if (next_is(EventKind::woke)) {
    advance();
  }
}

std::string Replay::ask(const Question& /*question*/, const std::stop_token& /*stop*/) {
  return play({}, EventKind::answered);
}

const Event& Replay::advance() {
  const auto& event = events_[next_++];
  now_ = std::max(now_, Time{event.at});
  if (next_is(EventKind::stop)) {
    ++next_;
    stop_.request_stop();
  }
  return event;
}

// A run may sleep more or less often than it did, and may notice a stop a little sooner.
std::string Replay::play(const std::string& instrument, EventKind kind, std::string_view sent) {
  const bool waits = kind != EventKind::sent && kind != EventKind::opened;
  while (next_is(EventKind::woke) || (next_is(EventKind::interrupted) && !waits && stop_.stop_requested())) {
    advance();
  }
  if (departure_.empty() && (next_ == events_.size() || next_is(EventKind::cut))) {
    departure_ = coded("recording_ends", "the recording {} ends here.", file_);
  }
  if (!departure_.empty()) {
    throw StationFault{departure_};
  }
  const auto& event = advance();
  if (event.instrument == instrument && event.kind == EventKind::fault) {
    throw StationFault{coded("recorded_fault", "{}", event.bytes)};
  }
  if (event.instrument == instrument && event.kind == EventKind::interrupted) {
    throw Stopped{coded("recorded_fault", "{}", event.bytes)};
  }
  // A replay has a serial and a date of its own, and programs and servers are told those.
  const bool is_to_outside = instrument == "exec" || instrument == "http";
  if (event.instrument != instrument || event.kind != kind ||
      (kind == EventKind::sent && event.bytes != sent && !is_to_outside)) {
    departure_ =
        coded("recording_left", "the run left its recording at {}:{}, which has {} {} {} in place of {} {} {}.", file_,
              event.line, event.instrument, to_string(event.kind), quote(event.bytes), instrument, to_string(kind),
              quote(sent));
    throw StationFault{departure_};
  }
  return event.bytes;
}

}  // namespace panelqc
