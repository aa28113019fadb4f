#pragma once

#include <stop_token>
#include <thread>

namespace panelqc {

// Turns Ctrl-C, a closed terminal and `kill` into a stop request. From then until the process ends, no such signal, nor
// Ctrl-Z or a closed pipe, can interrupt it with a panel powered.
class StopOnSignal {
public:
  StopOnSignal();

  [[nodiscard]] std::stop_source source() const { return source_; }
  [[nodiscard]] std::stop_token token() const { return source_.get_token(); }

private:
  std::stop_source source_;
  std::jthread watcher_;
};

}  // namespace panelqc
