#include "station/safety/bench_lock.hpp"

#include <algorithm>
#include <cerrno>

#include <fmt/format.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "core/base/files.hpp"

namespace panelqc {

// The lock is a name in Linux's abstract socket namespace. Unlike a file it works across users, and leaves nothing
// behind.
BenchLock::BenchLock(const Bench& bench, const std::stop_token& stop) {
  constexpr Seconds guardians_time = 10s;
  const auto vdd = bench.fixture();
  if (vdd.empty()) {
    return;
  }
  const auto name = "panelqc " + vdd;
  sockaddr_un address{.sun_family = AF_UNIX};
  const auto room = std::span{address.sun_path}.subspan(1);
  std::copy_n(name.rbegin(), std::min(name.size(), room.size()), room.begin());

  RealClock clock;
  for (const auto deadline = clock.now() + guardians_time;; clock.sleep_for(50ms, stop)) {
    descriptor_ = ::socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (::bind(descriptor_, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0) {
      return;
    }
    const auto cause = errno == EADDRINUSE ? "another panelqc is using it" : last_system_error();
    ::close(descriptor_);
    if (clock.now() > deadline) {
      throw StationFault{coded("bench_taken", "cannot take the bench whose VDD is {}: {}.", vdd, cause)};
    }
  }
}

BenchLock::~BenchLock() {
  if (descriptor_ >= 0) {
    ::close(descriptor_);
  }
}

}  // namespace panelqc
