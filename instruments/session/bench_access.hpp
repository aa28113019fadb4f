#pragma once

#include "instruments/bench/drivers.hpp"

namespace panelqc {

class SharedInstruments;

// All of the outside world that a run can reach. Whoever stands between a run and these sees everything that it does.
struct BenchAccess {
  Connector connector;
  Clock& clock;
  Operator& person;
  SharedInstruments* shared{};  // Without shared instruments, a run has drivers of its own for everything.
  // For a wait that goes through none of the above. Throws Stopped once an interlock has opened.
  std::function<void(const std::stop_token&)> check_interlocks{[](const std::stop_token& /*stop*/) {}};
  std::shared_ptr<void> kept;                    // Whatever has to last as long as these.
  std::shared_ptr<const BenchAccess> unwatched;  // The same without the interlocks, where there are any.
};

}  // namespace panelqc
