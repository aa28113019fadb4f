#pragma once

#include <functional>
#include <memory>
#include <stop_token>
#include <string>
#include <vector>

#include "core/base/clock.hpp"

namespace panelqc {

// The numeric addresses of a host. Throws StationFault.
using Resolver = std::function<std::vector<std::string>(const std::string& host)>;

[[nodiscard]] std::vector<std::string> resolve_host(const std::string& host);

// Nothing can interrupt the system's resolver, and Asio waits for it when it shuts down. So the resolver runs in a
// thread that is left to itself once the deadline has passed.
class HostLookup {
public:
  explicit HostLookup(std::string host, Resolver resolver = resolve_host)
      : host_{std::move(host)}, resolver_{std::move(resolver)} {}

  // An answer is kept, so that a power-off never depends on a name server. Throws StationFault or Stopped.
  [[nodiscard]] std::vector<std::string> addresses(Time deadline, const std::stop_token& stop);

private:
  struct Answer;

  std::string host_;
  Resolver resolver_;
  std::shared_ptr<Answer> answer_;
};

}  // namespace panelqc
