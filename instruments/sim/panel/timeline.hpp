#pragma once

#include <condition_variable>
#include <map>
#include <memory>
#include <mutex>

#include "core/base/clock.hpp"

namespace panelqc::sim {

// Simulated time for several threads. One of them runs at a time, so what they simulate needs no lock. When it sleeps,
// the one that is due first goes on, and time jumps to that moment.
class Timeline final : public Clock {
public:
  // With a speed, each jump takes real time, shortened by that factor, so that a run can be watched.
  explicit Timeline(double speed = 0) : speed_{speed} {}

  // A thread uses the clock only between these two. It leaves before it waits for anything else.
  void enter();
  void leave();
  // Enters now, and leaves when the last copy goes.
  [[nodiscard]] std::shared_ptr<void> seat();

  [[nodiscard]] Time now() const override { return now_; }
  void sleep_until(Time moment, const std::stop_token& stop) override;

private:
  void wait_for(Time moment, std::unique_lock<std::mutex>& lock);
  void wake_next();

  double speed_;
  std::mutex mutex_;
  std::multimap<Time, std::condition_variable*> sleepers_;
  bool taken_{};
  Time now_{};
  Seconds owed_{};
};

}  // namespace panelqc::sim
