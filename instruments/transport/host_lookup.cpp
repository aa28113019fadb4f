#include "instruments/transport/host_lookup.hpp"

#include <condition_variable>
#include <mutex>
#include <thread>

#include <fmt/format.h>

#include "core/base/errors.hpp"
#include "instruments/transport/asio.hpp"

namespace panelqc {

struct HostLookup::Answer {
  std::mutex mutex;
  std::condition_variable_any arrived;
  std::vector<std::string> addresses;
  std::string error;
};

std::vector<std::string> resolve_host(const std::string& host) {
  asio::io_context io;
  error_code error;
  std::vector<std::string> addresses;
  for (const auto& entry :
       asio::ip::tcp::resolver{io}.resolve(host, "0", asio::ip::resolver_base::numeric_service, error)) {
    addresses.push_back(entry.endpoint().address().to_string());
  }
  if (addresses.empty()) {
    throw StationFault{verbatim(error.message())};
  }
  return addresses;
}

std::vector<std::string> HostLookup::addresses(Time deadline, const std::stop_token& stop) {
  error_code not_numeric;
  if (asio::ip::make_address(host_, not_numeric); !not_numeric) {
    return {host_};
  }
  if (!answer_) {
    answer_ = std::make_shared<Answer>();
    std::thread{[answer = answer_, host = host_, resolver = resolver_] {
      std::vector<std::string> found;
      std::string error;
      try {
        found = resolver(host);
      } catch (const std::exception& fault) {
        error = fault.what();
      }
      const std::scoped_lock lock{answer->mutex};
      answer->addresses = std::move(found);
      answer->error = std::move(error);
      answer->arrived.notify_all();
    }}.detach();
  }
  const auto answer = answer_;
  std::unique_lock lock{answer->mutex};
  const bool answered = answer->arrived.wait_for(lock, stop, deadline - RealClock{}.now(),
                                                 [&] { return !answer->addresses.empty() || !answer->error.empty(); });
  if (!answer->addresses.empty()) {
    return answer->addresses;
  }
  throw_if_stopped(stop);
  answer_ = answered ? nullptr : answer;
  throw StationFault{coded("cannot_connect", "cannot connect: {}. Check its address, cable and power.",
                           answered ? answer->error : "the name server did not answer in time")};
}

}  // namespace panelqc
