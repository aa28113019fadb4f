#pragma once

#include <functional>

#include "core/base/clock.hpp"
#include "tests/support/process.hpp"

namespace panelqc::test {

struct Cost {
  Seconds time{};
  double megabytes{};
  Seconds processor{};
};

// The median of whole processes, each in a new folder.
[[nodiscard]] Cost cost_of(const Arguments& arguments, int repeats);

[[nodiscard]] Seconds median_time(int repeats, const std::function<void()>& action);
// That many, unless PANELQC_PANELS says otherwise.
[[nodiscard]] int panels_wanted(int usual);

void bench_incoming();
void bench_cycling();
void bench_store();
void bench_ledger();
void bench_sync();
void bench_rejudge();
void bench_plant();
void bench_plans();
void bench_shifts();
void bench_real_time();
void bench_early_rates();
void bench_early_slots();
void bench_early_risk();
void bench_early_change();
void bench_round_trip();
void bench_steps();
void bench_programs();
void bench_waveform();
void bench_files();
void bench_limits();
void bench_camera();
void bench_pictures();

}  // namespace panelqc::test
