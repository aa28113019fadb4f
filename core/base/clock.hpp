#pragma once

#include <stop_token>
#include <string>
#include <thread>

#include "core/base/units.hpp"

namespace panelqc {

// A moment on a Clock.
using Time = std::chrono::time_point<std::chrono::steady_clock, Seconds>;

// Nothing sleeps except through a Clock, so a simulated bench can run in simulated time.
class Clock {
public:
  virtual ~Clock() = default;

  [[nodiscard]] virtual Time now() const = 0;

  // Throws Stopped as soon as a stop is requested.
  virtual void sleep_until(Time moment, const std::stop_token& stop) = 0;
  void sleep_for(Seconds time, const std::stop_token& stop) { sleep_until(now() + time, stop); }
};

class RealClock final : public Clock {
public:
  [[nodiscard]] Time now() const override;
  void sleep_until(Time moment, const std::stop_token& stop) override;
};

// Time passes only by sleeping, and then at once.
class SimulatedClock final : public Clock {
public:
  [[nodiscard]] Time now() const override { return now_; }
  void sleep_until(Time moment, const std::stop_token& stop) override;

private:
  Time now_{};
};

void throw_if_stopped(const std::stop_token& stop);

// Requests that stop after that much real time, unless what it returns has gone by then.
[[nodiscard]] std::jthread stop_after(Seconds time, std::stop_source stop);

// The calendar's time, as `2027-06-30T14:05:09.123Z`.
[[nodiscard]] std::string utc_now();
// The time from that moment in UTC until now, to the second.
[[nodiscard]] Seconds time_since(const std::string& utc);

// Makes that zone, such as Asia/Shanghai, the one in which this process prints times and counts days. Until then it
// prints times in the computer's zone, and counts days in UTC. Call it before any thread starts. Returns whether the
// computer knows the zone.
[[nodiscard]] bool use_time_zone(const std::string& name);
// The zone that is in use, or nothing.
[[nodiscard]] const std::string& time_zone();
// The day on which that moment in UTC falls, as `2027-06-30`.
[[nodiscard]] std::string day_of(const std::string& utc);
// The first and the last second of that day in UTC, as `2027-06-29T16:00:00`.
[[nodiscard]] std::string first_second_of(const std::string& day);
[[nodiscard]] std::string last_second_of(const std::string& day);

}  // namespace panelqc
