#include "station/forecast/dry_run.hpp"

#include "instruments/sim/bench/simulated_bench.hpp"
#include "instruments/sim/fixture/simulated_operator.hpp"
#include "sequences/run/engine.hpp"

namespace panelqc {
namespace {

class Stopwatch final : public Observer, public Operator {
public:
  void keep(const Entry& /*entry*/) override {}
  void commit() override {}
  void show(const Progress& /*progress*/) override {}

  void begin(const Step* step, Seconds elapsed) override {
    end_step(elapsed);
    steps.push_back({step, elapsed});
  }

  void end_step(Seconds elapsed) {
    if (!steps.empty()) {
      steps.back().length = elapsed - steps.back().start;
    }
  }

  std::string ask(const Question& question, const std::stop_token& stop) override {
    clock.sleep_for(5s, stop);
    return std::array{"", "yes", "1", ""}.at(static_cast<std::size_t>(question.answer));
  }

  SimulatedClock clock;
  std::vector<TimedStep> steps;
};

// For a driver file that names no simulator.
Driver stand_in_for(const Driver& driver) {
  const auto named = [](std::string_view name) { return *std::ranges::find(drivers(), name, &Driver::name); };
  if (driver.role == Role::generator) {
    return named(driver.video.switches ? "quantum-data" : "pgenerator");
  }
  return named(driver.role == Role::supply ? "rs-hmp" : "konica-minolta-ca410");
}

}  // namespace

Bench as_simulated(Bench bench) {
  for (auto& config : bench.instruments) {
    config.shared = false;
    config.address = SimulatedAddress{};
    if (config.driver->described && config.driver->like.empty()) {
      config.driver = std::make_shared<const Driver>(stand_in_for(*config.driver));
    }
  }
  bench.slots.reset();
  bench.corrections.clear();
  return bench;
}

DryRun dry_run(const Plan& plan) {
  Stopwatch watch;
  sim::SimulatedBench simulated{plan.panel, plan.bench, {}};
  sim::SimulatedOperator person{simulated.fixture(), plan.bench, watch.clock, watch};
  const auto outcome = run_plan(plan, {simulated.connector(watch.clock), watch.clock, person}, watch, {});
  if (watch.steps.size() < 2 || watch.steps.back().step != nullptr) {
    throw StationFault{coded("dry_run_failed", "a typical simulated panel does not get to the end of this sequence. {}",
                             outcome.error)};
  }
  watch.end_step(outcome.station_time);
  return {std::move(watch.steps), outcome.warm_up_time, outcome.station_time};
}

}  // namespace panelqc
