#include "instruments/sim/device.hpp"

#include <utility>

namespace panelqc::sim {

std::optional<Time> Connection::next_due() const {
  return outgoing.empty() ? std::nullopt : std::optional{outgoing.begin()->first};
}

std::string Connection::take_due(Time now) {
  std::string bytes;
  for (auto next = outgoing.begin(); next != outgoing.end() && next->first <= now; next = outgoing.erase(next)) {
    bytes += next->second;
  }
  return bytes;
}

void Device::receive(Connection& connection, std::string_view bytes, Time arrival, const Interceptor& interceptor) {
  constexpr std::size_t longest_line = 4096;
  fixture_->monitor().advance(arrival);
  for (const char byte : bytes) {
    now_ = is_urgent(byte) ? arrival : std::max(arrival, busy_until_);
    if (auto echoed = echo(byte); !echoed.empty()) {
      connection.outgoing.emplace(now_, std::move(echoed));
    }
    if (is_urgent(byte)) {
      answer(connection, {&byte, 1}, interceptor);
    } else if (byte == terminator_) {
      answer(connection, trim(std::exchange(connection.partial_line, {})), interceptor);
    } else if (connection.partial_line.size() < longest_line) {
      connection.partial_line += byte;
    }
  }
}

void Device::answer(Connection& connection, std::string_view command, const Interceptor& interceptor) {
  const auto carry_out = [&] { return Reply{execute(command)}; };
  auto reply = interceptor ? interceptor(name_, command, carry_out) : carry_out();
  now_ += reply.delay;
  busy_until_ = std::max(busy_until_, now_);
  if (!reply.bytes.empty()) {
    connection.outgoing.emplace(now_, std::move(reply.bytes));
  }
}

}  // namespace panelqc::sim
