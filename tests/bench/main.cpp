#include <algorithm>
#include <cstdlib>

#include <fmt/format.h>

#include "core/base/text.hpp"
#include "tests/bench/bench.hpp"

namespace panelqc::test {

Cost cost_of(const Arguments& arguments, int repeats) {
  std::vector<Cost> costs;
  for (int i = 0; i < repeats; ++i) {
    const Folder folder;
    const auto start = RealClock{}.now();
    const auto exited = panelqc(folder, arguments);
    if (exited.code != 0) {
      throw std::runtime_error{exited.out + exited.err};
    }
    costs.push_back({RealClock{}.now() - start, static_cast<double>(exited.peak_kilobytes) / 1024,
                     Seconds{exited.processor_seconds}});
  }
  std::ranges::sort(costs, {}, &Cost::time);
  return costs[costs.size() / 2];
}

int panels_wanted(int usual) {
  const auto* const wanted = std::getenv("PANELQC_PANELS");
  return parse_integer(wanted != nullptr ? wanted : "").value_or(usual);
}

Seconds median_time(int repeats, const std::function<void()>& action) {
  std::vector<Seconds> times(repeats);
  for (auto& time : times) {
    const auto start = RealClock{}.now();
    action();
    time = RealClock{}.now() - start;
  }
  std::ranges::sort(times);
  return times[times.size() / 2];
}

}  // namespace panelqc::test

// Those that are named, or else all.
int main(int argc, char** argv) {
  using namespace panelqc::test;
  try {
    const Arguments wanted{argv + 1, argv + argc};
    for (const auto& [name, run] : {std::pair{"incoming", &bench_incoming},
                                    {"files", &bench_files},
                                    {"cycling", &bench_cycling},
                                    {"store", &bench_store},
                                    {"ledger", &bench_ledger},
                                    {"sync", &bench_sync},
                                    {"rejudge", &bench_rejudge},
                                    {"plant", &bench_plant},
                                    {"plans", &bench_plans},
                                    {"shifts", &bench_shifts},
                                    {"real-time", &bench_real_time},
                                    {"early-rates", &bench_early_rates},
                                    {"early-slots", &bench_early_slots},
                                    {"early-risk", &bench_early_risk},
                                    {"early-change", &bench_early_change},
                                    {"round-trip", &bench_round_trip},
                                    {"steps", &bench_steps},
                                    {"programs", &bench_programs},
                                    {"waveform", &bench_waveform},
                                    {"limits", &bench_limits},
                                    {"camera", &bench_camera},
                                    {"pictures", &bench_pictures}}) {
      if (wanted.empty() || std::ranges::count(wanted, name) > 0) {
        run();
      }
    }
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }
}
