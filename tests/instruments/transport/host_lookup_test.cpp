#include "instruments/transport/host_lookup.hpp"

#include <atomic>
#include <future>

#include "tests/support/checks.hpp"

namespace panelqc::test {

TEST_CASE("a silent name server ends at the deadline, and its late answer is kept") {
  std::promise<void> release;
  const auto asked = std::make_shared<std::atomic<int>>();
  HostLookup lookup{"meter", [asked, released = release.get_future().share()](const std::string&) {
                      ++*asked;
                      released.wait();
                      return std::vector<std::string>{"127.0.0.1"};
                    }};
  const auto within = [&](Seconds time, const std::stop_token& stop = {}) {
    return lookup.addresses(RealClock{}.now() + time, stop);
  };
  CHECK_MENTIONS(error_of<StationFault>([&] { return within(10ms); }), "did not answer in time");
  const std::stop_source stop;
  stop.request_stop();
  CHECK_MENTIONS(error_of<Stopped>([&] { return within(1h, stop.get_token()); }), "stopped");
  release.set_value();
  CHECK(within(1min).at(0) == "127.0.0.1");
  CHECK(within(0s).at(0) == "127.0.0.1");
  CHECK(*asked == 1);
}

TEST_CASE("a name that was not found is looked up again") {
  const auto asked = std::make_shared<std::atomic<int>>();
  HostLookup lookup{"meter", [asked](const std::string&) {
                      return ++*asked > 1 ? std::vector<std::string>{"::1"}
                                          : throw StationFault{verbatim("Host not found")};
                    }};
  CHECK_MENTIONS(error_of<StationFault>([&] { return lookup.addresses(RealClock{}.now() + 1min, {}); }),
                 "Host not found");
  CHECK(lookup.addresses(RealClock{}.now() + 1min, {}).at(0) == "::1");
}

}  // namespace panelqc::test
