#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "station/forecast/forecast.hpp"
#include "tests/bench/bench.hpp"
#include "tests/support/shift.hpp"

namespace panelqc::test {

void bench_plans() {
  fmt::print(
      "incoming without its warm-up, on the run's own clock. The budgets are 1.10 times the bound, and 5 % from the "
      "plan.\n");
  for (const auto* panel : {"B140RTN02.1", "B140RW02-V1", "B101UAT02.2", "B156XTN04.1", "B141EW04-V6"}) {
    const auto ask = [&](Arguments arguments) {
      arguments.insert(arguments.end(), {"incoming", "--panel", panel, "--bench", "sim", "--json"});
      return nlohmann::json::parse(panelqc(Folder{}, arguments).out);
    };
    const auto seconds = [](const nlohmann::json& run) {
      return run["station_seconds"].get<double>() - run["warm_up_seconds"].get<double>();
    };
    const auto verdicts = [](const nlohmann::json& run) {
      std::map<std::string, std::string> by_key;
      for (const auto& m : run["measurements"]) {
        by_key[m["key"]] = m["verdict"];
      }
      return by_key;
    };
    const auto plan = ask({"plan"});
    const auto run = ask({"run", "--serial", "S", "--sim-seed", "7"});
    const auto written = ask({"run", "--serial", "S", "--sim-seed", "7", "--written-order"});
    fmt::print("  {}  {:.1f} s: {:.3f} times the bound, {:.3f} the plan, {:.2f} the written order, with {} verdicts\n",
               panel, seconds(run), seconds(run) / plan["bound_seconds"].get<double>(),
               seconds(run) / plan["planned_seconds"].get<double>(), seconds(run) / seconds(written),
               verdicts(run) == verdicts(written) ? "the same" : "OTHER");
  }
}

// The forecast is a dry run in simulated time. This run has the wall's clock, real sockets and a second process.
void bench_real_time() {
  fmt::print("incoming over `panelqc sim` in real time, with a warm-up of 10 s. The budget is 5 % from the plan.\n");
  for (const auto* panel : {"B140RTN02.1", "B141EW04-V6"}) {
    const Folder folder;
    const Process server{folder, program({"sim", "--panel", panel, "--write-bench", "bench.yaml"})};
    server.await("is running");
    const auto ask = [&](Arguments arguments) {
      arguments.insert(arguments.end(),
                       {"incoming", "--panel", panel, "--bench", "bench.yaml", "--set", "warm_up=10s", "--json"});
      return nlohmann::json::parse(panelqc(folder, arguments).out);
    };
    const auto plan = ask({"plan"});
    const auto run = ask({"run", "--serial", "S"});
    const double seconds = run["station_seconds"].get<double>() - run["warm_up_seconds"].get<double>();
    fmt::print("  {}  {} in {:.1f} s: {:.3f} times the plan, and {:.3f} times the bound\n", panel,
               run["verdict"].get<std::string>(), seconds, seconds / plan["planned_seconds"].get<double>(),
               seconds / plan["bound_seconds"].get<double>());
  }
}

// A slot's rate is its panels over the time until it was ready for the next, so that no part of a panel is lost to the
// end of the shift.
void bench_shifts() {
  fmt::print("An eight-hour shift on one meter. The budget is 95 % of what the bottleneck allows.\n");
  for (const int slots : {1, 4, 16, 32}) {
    const Shift shift{.bench = rack_of(slots), .length = 8h};
    const auto said = forecast(open_source(FileKind::sequence, "incoming"),
                               load_panel(open_source(FileKind::panel, shift.panels.front())),
                               load_bench({FileKind::bench, "rack.yaml", rack_of(1)}), {});
    const double allowed =
        1h / std::max((said.warm_up + said.bound - said.cold_start + shift.handling) / slots, said.turn);
    std::map<int, std::pair<int, Time>> by_slot;
    Seconds least_lit = 1h;
    for (const auto& visit : shift.work()) {
      auto& [passed, until] = by_slot[visit.slot];
      passed += visit.run.outcome.verdict == Verdict::pass ? 1 : 0;
      until = visit.began + visit.run.outcome.station_time + shift.handling;
      least_lit = std::min(least_lit, visit.lit_before_readings);
    }
    double rate = 0;
    for (const auto& [slot, done] : by_slot) {
      rate += done.first * (1h / done.second.time_since_epoch());
    }
    fmt::print("  {:>2} slots  {:5.2f} panels an hour, {:.1f} % of {:.2f}. The shortest warm-up was {:.1f} s.\n", slots,
               rate, 100 * rate / allowed, allowed, least_lit.count());
  }
}

}  // namespace panelqc::test
