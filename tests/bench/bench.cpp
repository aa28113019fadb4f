#include <algorithm>

#include <fmt/format.h>

#include "core/clock.hpp"
#include "tests/support/process.hpp"

namespace panelqc::test {
namespace {

struct Cost {
  Seconds time{};
  double megabytes{};
};

// The median of whole processes, each with a new database.
Cost cost_of(const Arguments& arguments, int repeats) {
  std::vector<Cost> costs;
  for (int i = 0; i < repeats; ++i) {
    const Folder folder;
    const auto start = RealClock{}.now();
    const auto exited = panelqc(folder, arguments);
    if (exited.code != 0) {
      throw std::runtime_error{exited.out + exited.err};
    }
    costs.push_back({RealClock{}.now() - start, static_cast<double>(exited.peak_kilobytes) / 1024});
  }
  std::ranges::sort(costs, {}, &Cost::time);
  return costs[costs.size() / 2];
}

void incoming() {
  const auto idle = cost_of({"--version"}, 9);
  fmt::print("A simulated incoming run, with its report. The budget is 0.5 s and 60 MB.\n");
  for (const auto* panel : {"B140RTN02.1", "B140RW02-V1", "B101UAT02.2", "B156XTN04.1", "B141EW04-V6"}) {
    const auto cost = cost_of({"run", "incoming", "--panel", panel, "--bench", "sim", "--serial", "S1"}, 9);
    fmt::print("  {}  {:.3f} s  {:.1f} MB  ({:.0f} and {:.1f} times `panelqc --version`)\n", panel, cost.time.count(),
               cost.megabytes, cost.time / idle.time, cost.megabytes / idle.megabytes);
  }
}

void cycling() {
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

}  // namespace
}  // namespace panelqc::test

int main() {
  try {
    panelqc::test::incoming();
    panelqc::test::cycling();
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }
}
