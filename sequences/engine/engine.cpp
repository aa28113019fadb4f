#include "sequences/engine/engine.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "instruments/meter/meter.hpp"
#include "sequences/engine/judge.hpp"
#include "sequences/engine/set_up.hpp"

namespace panelqc {
namespace {

// A limit failed, in a step after which the run is not to go on.
struct EndsEarly : std::exception {};

class Run {
public:
  Run(const Plan& plan, const Surroundings& around, Observer& observer, const std::stop_token& stop)
      : plan_{&plan},
        equipment_{plan.bench, around, [this] { wait_for_turn(); }},
        journal_{observer, around.clock,
                 plan.estimate * (1 - static_cast<double>(plan.endurance.rounds) / std::max(plan.endurance.of, 1)) -
                     plan.credit},
        power_{plan.panel, plan.bench, equipment_, around.clock},
        optics_{plan.panel, plan.bench, equipment_, around.clock, journal_, stop, plan.order},
        work_{plan.panel, plan.bench, equipment_, around.clock, around.person,
              stop,       journal_,   power_,     optics_,      expressions_},
        judge_{plan, equipment_, journal_},
        endured_{plan.endurance} {
    work_.credit = plan.credit;
    work_.variables["max_level"] = plan.panel.max_level();
  }

  Outcome execute() {
    Outcome outcome{.verdict = Verdict::pass};
    try {
      inspect();
    } catch (const Stopped& stopped) {
      outcome = {Verdict::aborted, fmt::format("In {}: {}.", journal_.step(), stopped.what())};
    } catch (const std::exception& fault) {
      outcome = {Verdict::error, fmt::format("In {}: {}", journal_.step(), fault.what())};
    }
    equipment_.end_turn();
    const auto unconfirmed = power_.off();
    outcome.safe_to_unplug = unconfirmed.empty();
    if (!outcome.safe_to_unplug) {
      outcome.verdict = Verdict::error;
      outcome.error += fmt::format("{}Power-off could not be confirmed: do not unplug the panel. {}",
                                   outcome.error.empty() ? "" : " ", fmt::join(unconfirmed, " "));
    }
    if (judge_.has_failed()) {
      outcome.verdict = Verdict::fail;
    } else if (outcome.verdict == Verdict::pass && !judge_.has_judged()) {
      outcome.verdict = Verdict::error;
      outcome.error = "No limit was judged, so the panel cannot pass.";
    }
    judge_.note_what_is_missing();
    if (endured_.of > 0) {
      journal_.keep(endured_);
    }
    outcome.station_time = journal_.elapsed();
    outcome.warm_up_time = work_.warmed_up;
    return outcome;
  }

private:
  void inspect() {
    try {
      set_up(*plan_, work_, equipment_);
      run_all();
      equipment_.end_turn();
      journal_.begin_step("finishing", 0s);
      confirm_conditions(Policy{});
    } catch (const RailFault& fault) {
      record({.key = "rail_fault", .value = 1, .detail = fault.what(), .limit = Limit{.max = 0}});
      if (fault.least_vdd_current) {
        record({"idd", milliamperes(*fault.least_vdd_current), "at least this: the supply gave no more"});
      }
    } catch (const EndsEarly&) {
      return;
    }
  }

  // A rail in its current limit can look like any number of station faults.
  void run_all() {
    try {
      run(plan_->items);
    } catch (const StationFault& fault) {
      try {
        confirm_conditions({.retries = 0});
      } catch (const StationFault& cause) {
        throw StationFault{contains(fault.what(), cause.what()) ? fault.what()
                                                                : fmt::format("{} {}", fault.what(), cause.what())};
      }
      throw;
    }
  }

  void wait_for_turn() {
    journal_.tick(true);
    work_.clock.sleep_for(50ms, work_.stop);
  }

  void run(const std::vector<PlanItem>& items) {
    for (const auto& item : items) {
      if (!item.stress.empty()) {
        endure(item);
      } else if (item.body.empty()) {
        run(item);
      } else {
        repeat(item.body, item.times);
      }
    }
  }

  void repeat(const std::vector<PlanItem>& body, int times) {
    for (int round = 0; round < times; ++round) {
      equipment_.end_turn();
      run(body);
    }
  }

  // A commit for each of 30,000 cycles would wear the disk. A crash costs a few minutes of the count, which are done
  // again.
  void endure(const PlanItem& item) {
    constexpr Seconds checkpoint_interval = 10min;
    enduring_ = true;
    repeat(item.body, 1);
    for (auto saved_at = work_.clock.now(); endured_.rounds < item.times;) {
      repeat(item.stress, 1);
      ++endured_.rounds;
      const bool due = endured_.rounds % item.check_every == 0 || endured_.rounds == item.times;
      if (due || work_.clock.now() - saved_at >= checkpoint_interval) {
        journal_.keep(endured_);
        saved_at = work_.clock.now();
      }
      repeat(item.body, due ? 1 : 0);
    }
    enduring_ = false;
  }

  // Which movable step comes last is the planner's choice, so what they leave on the screen must not matter.
  void restore_pattern(const Step& step) {
    if (step.movable) {
      pattern_before_ = pattern_before_.value_or(optics_.wanted());
    } else if (const auto pattern = std::exchange(pattern_before_, std::nullopt);
               pattern && pattern != Pattern::unknown() && power_.is_on()) {
      with_retries(work_, Policy{}, [&] { optics_.show(*pattern); });
    }
  }

  void run(const PlanItem& item) {
    const auto& step = item.step;
    const auto policy = item.policy;
    throw_if_stopped(work_.stop);
    const bool only_computes = step.estimate == 0s && step.roles.empty() && !step.has_side_effects;
    if (!only_computes) {
      journal_.commit();
    }
    journal_.begin_step(step.title, step.estimate, &step);
    if (!only_computes) {
      restore_pattern(step);
    }
    // A turn outlasts a short step, since the stage would have to come back.
    if (step.points.empty() && step.estimate > 3s) {
      equipment_.end_turn();
    }
    if (!item.finds_readings) {
      optics_.forget_readings();
    }
    if (step.needs == Needs::warm_panel) {
      note_departures(step);
    }
    Findings findings;
    const int retries = policy.retries - (std::exchange(work_.tour_failed, false) ? 1 : 0);
    with_retries(work_, {.retries = step.has_side_effects || only_computes ? 0 : retries},
                 [&] { findings = step.run(work_); });
    for (const auto& trace : findings.traces) {
      journal_.keep(trace);
    }
    for (const auto& note : findings.notes) {
      journal_.note(note);
    }
    for (const auto& timing : findings.timings) {
      journal_.keep(timing);
    }
    require_complete(step, findings);
    const bool fails = std::ranges::any_of(
        findings.values, [&](const Value& value) { return judge_.assess(value).verdict == Judgement::fail; });
    if (fails) {
      confirm_conditions(policy);
    }
    if (step.vouch) {
      step.vouch(work_, fails);
    }
    for (const auto& value : findings.values) {
      record(value);
    }
    if (fails && (step.failure_ends_run || policy.on_fail == OnFail::stop)) {
      throw EndsEarly{};
    }
  }

  static void require_complete(const Step& step, const Findings& findings) {
    for (const auto& key : step.yields) {
      if (std::ranges::find(findings.values, key, &Value::key) == findings.values.end()) {
        throw StationFault{fmt::format("it gave no {}.", key)};
      }
    }
    for (const auto& value : findings.values) {
      if (!std::isfinite(value.value)) {
        throw StationFault{fmt::format("{} comes to {}, which is not a value.", value.key, value.value)};
      }
    }
  }

  // A panel is blamed only if the station was still doing its part. A stop must not lose the failure, so it is ignored.
  void confirm_conditions(Policy policy) {
    if (power_.is_on()) {
      journal_.commit();
      with_retries(work_, policy, [&] { power_.verify({}); });
    }
  }

  void note_departures(const Step& step) {
    const auto& panel = plan_->panel;
    if (work_.lit_for() < panel.method.warm_up && !std::exchange(measured_cold_, true)) {
      journal_.note({NoteKind::deviation, "warm_up",
                     fmt::format("The warm-up was {}. The datasheet asks for {}.",
                                 to_string(std::chrono::floor<std::chrono::seconds>(work_.lit_for())),
                                 to_string(panel.method.warm_up))});
    }
    for (const auto rail : {Rail::vdd, Rail::vled}) {
      if (power_.voltage(rail) != panel.rail(rail).nominal && !step.yields.empty()) {
        journal_.note({NoteKind::deviation, "rail",
                       fmt::format("{} ran with {} at {}, not {}.", journal_.step(), to_string(rail),
                                   to_string(power_.voltage(rail)), to_string(panel.rail(rail).nominal))});
      }
    }
  }

  void record(const Value& value) {
    work_.variables[value.key] = value.value;
    judge_.record(value, enduring_ ? std::optional<double>{endured_.rounds} : std::nullopt);
  }

  const Plan* plan_;
  Equipment equipment_;
  Journal journal_;
  Power power_;
  Optics optics_;
  Expressions expressions_;
  Workbench work_;
  Judge judge_;
  Endured endured_;
  bool enduring_{};
  bool measured_cold_{};
  std::optional<Pattern> pattern_before_;
};

}  // namespace

Outcome run_plan(const Plan& plan, const Surroundings& around, Observer& observer, const std::stop_token& stop) {
  return Run{plan, around, observer, stop}.execute();
}

}  // namespace panelqc
