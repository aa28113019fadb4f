#pragma once

#include <stop_token>

#include "instruments/bench/bench.hpp"

namespace panelqc {

// The right to drive one real bench from this computer. A child process shares it, so after a crash the next station
// waits until the guardian has finished.
class BenchLock {
public:
  // Throws StationFault if another station goes on holding it.
  BenchLock(const Bench& bench, const std::stop_token& stop);
  ~BenchLock();
  BenchLock(const BenchLock&) = delete;
  BenchLock& operator=(const BenchLock&) = delete;

private:
  int descriptor_{-1};
};

}  // namespace panelqc
