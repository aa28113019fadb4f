#include "instruments/sim/panel/timeline.hpp"

#include <algorithm>
#include <utility>

namespace panelqc::sim {

void Timeline::wake_next() {
  taken_ = false;
  if (!sleepers_.empty()) {
    sleepers_.begin()->second->notify_one();
  }
}

void Timeline::wait_for(Time moment, std::unique_lock<std::mutex>& lock) {
  const auto asked_at = now_;
  std::condition_variable bell;
  const auto place = sleepers_.emplace(std::max(moment, now_), &bell);
  if (!taken_) {
    wake_next();
  }
  bell.wait(lock, [&] { return !taken_ && place == sleepers_.begin(); });
  taken_ = true;
  // A warm-up, which waits by whole seconds, is not worth watching.
  constexpr double hurry = 50;
  const bool dull = moment - asked_at > 999ms;
  owed_ += speed_ > 0 ? (place->first - now_) / speed_ / (dull ? hurry : 1) : 0s;
  now_ = place->first;
  sleepers_.erase(place);
}

void Timeline::enter() {
  std::unique_lock lock{mutex_};
  wait_for(now_, lock);
}

void Timeline::leave() {
  const std::scoped_lock lock{mutex_};
  wake_next();
}

std::shared_ptr<void> Timeline::seat() {
  enter();
  return {this, [](Timeline* timeline) { timeline->leave(); }};
}

void Timeline::sleep_until(Time moment, const std::stop_token& stop) {
  throw_if_stopped(stop);
  {
    std::unique_lock lock{mutex_};
    taken_ = false;
    wait_for(moment, lock);
  }
  if (owed_ > 5ms) {
    RealClock{}.sleep_for(std::exchange(owed_, 0s), {});
  }
}

}  // namespace panelqc::sim
