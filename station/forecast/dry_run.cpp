#include "station/forecast/dry_run.hpp"

#include "sequences/plan/station_facts.hpp"
#include "sequences/run/engine.hpp"
#include "station/site/simulated_site.hpp"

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

}  // namespace

DryRun dry_run(const Plan& plan) {
  Stopwatch watch;
  const auto outcome = run_plan(plan, rehearsal_access(plan.panel, plan.bench, watch.clock, watch), watch, {},
                                utc_now(), {}, docket_of({.started_at = utc_now()}));
  if (watch.steps.size() < 2 || watch.steps.back().step != nullptr) {
    throw StationFault{coded("dry_run_failed", "a typical simulated panel does not get to the end of this sequence. {}",
                             outcome.error)};
  }
  watch.end_step(outcome.station_time);
  return {std::move(watch.steps), outcome.warm_up_time, outcome.station_time};
}

}  // namespace panelqc
