#include <fmt/format.h>

#include "tests/bench/bench.hpp"

namespace panelqc::test {

void bench_incoming() {
  const auto idle = cost_of({"--version"}, 9);
  fmt::print("A simulated incoming run, with both reports. The budget is 0.5 s and 60 MB.\n");
  for (const auto* panel : {"B140RTN02.1", "B140RW02-V1", "B101UAT02.2", "B156XTN04.1", "B141EW04-V6"}) {
    const auto cost = cost_of({"run", "incoming", "--panel", panel, "--bench", "sim", "--serial", "S1"}, 9);
    fmt::print("  {}  {:.3f} s  {:.1f} MB  ({:.0f} and {:.1f} times `panelqc --version`)\n", panel, cost.time.count(),
               cost.megabytes, cost.time / idle.time, cost.megabytes / idle.megabytes);
  }
}

void bench_cycling() {
  const auto cycles = [](int count) {
    return cost_of({"run", "on_off", "--panel", "B141EW04-V6", "--bench", "sim", "--serial", "S1", "--set",
                    fmt::format("cycles={}", count)},
                   1);
  };
  const auto few = cycles(3000);
  const auto many = cycles(30'000);
  fmt::print(
      "30,000 simulated on/off cycles. The budget is 60 s, and 1.2 times the memory of 3,000.\n"
      "  {:.1f} s  {:.1f} MB  ({:.1f} and {:.2f} times 3,000 cycles)\n",
      many.time.count(), many.megabytes, many.time / few.time, many.megabytes / few.megabytes);
}

}  // namespace panelqc::test
