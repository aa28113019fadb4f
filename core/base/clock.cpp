#include "core/base/clock.hpp"

#include <algorithm>
#include <condition_variable>
#include <ctime>
#include <fstream>
#include <mutex>

#include <fmt/chrono.h>

#include "core/base/errors.hpp"
#include "core/base/text.hpp"

namespace panelqc {
namespace {

std::string& zone_in_use() {
  static std::string name;
  return name;
}

std::time_t moment_of(const std::string& utc) {
  std::tm fields{};
  ::strptime(utc.c_str(), "%Y-%m-%dT%H:%M:%S", &fields);
  return ::timegm(&fields);
}

// Where the clocks change, a day does not have 24 hours, so its end is found as the next one's start.
std::time_t midnight(const std::string& day, int days_later) {
  std::tm fields{};
  ::strptime(day.c_str(), "%Y-%m-%d", &fields);
  fields.tm_mday += days_later;
  fields.tm_isdst = -1;
  return zone_in_use().empty() ? ::timegm(&fields) : std::mktime(&fields);
}

std::string to_the_second(std::time_t moment) { return fmt::format("{:%Y-%m-%dT%H:%M:%S}", fmt::gmtime(moment)); }

}  // namespace

Time RealClock::now() const { return std::chrono::steady_clock::now(); }

void RealClock::sleep_until(Time moment, const std::stop_token& stop) {
  // Even a wait for a moment that has passed costs the kernel's timer some tens of microseconds.
  if (moment > now()) {
    std::mutex mutex;
    std::unique_lock lock{mutex};
    std::condition_variable_any{}.wait_until(lock, stop, std::chrono::ceil<std::chrono::nanoseconds>(moment),
                                             [] { return false; });
  }
  throw_if_stopped(stop);
}

void SimulatedClock::sleep_until(Time moment, const std::stop_token& stop) {
  throw_if_stopped(stop);
  now_ = std::max(now_, moment);
}

void throw_if_stopped(const std::stop_token& stop) {
  if (stop.stop_requested()) {
    throw Stopped{};
  }
}

std::jthread stop_after(Seconds time, std::stop_source stop) {
  return std::jthread{[time, stop = std::move(stop)](const std::stop_token& done) mutable {
    try {
      RealClock{}.sleep_for(time, done);
      stop.request_stop();
    } catch (const Stopped&) {
      return;
    }
  }};
}

std::string utc_now() {
  const auto now = std::chrono::system_clock::now();
  return fmt::format("{:%Y-%m-%dT%H:%M:%S}.{:03}Z", fmt::gmtime(std::chrono::system_clock::to_time_t(now)),
                     now.time_since_epoch() / 1ms % 1000);
}

// The clock's own nanoseconds end in 2262, and a date such as 9999-12-31 often stands for never.
Seconds time_since(const std::string& utc) {
  return Seconds{std::chrono::system_clock::now().time_since_epoch()} - Seconds{static_cast<double>(moment_of(utc))};
}

// The C library takes an unknown zone for UTC in silence, so its file is looked for first.
bool use_time_zone(const std::string& name) {
  std::string magic(4, 0);
  std::ifstream{"/usr/share/zoneinfo/" + name}.read(magic.data(), std::ssize(magic));
  if (magic != "TZif" || contains(name, "..")) {
    return false;
  }
  zone_in_use() = name;
  ::setenv("TZ", name.c_str(), 1);
  ::tzset();
  return true;
}

const std::string& time_zone() { return zone_in_use(); }

std::string day_of(const std::string& utc) {
  const auto moment = moment_of(utc);
  return fmt::format("{:%Y-%m-%d}", time_zone().empty() ? fmt::gmtime(moment) : fmt::localtime(moment));
}

std::string first_second_of(const std::string& day) { return to_the_second(midnight(day, 0)); }

std::string last_second_of(const std::string& day) { return to_the_second(midnight(day, 1) - 1); }

}  // namespace panelqc
