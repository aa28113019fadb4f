#include "sequences/engine/engine.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "instruments/meter/meter.hpp"
#include "sequences/engine/caveats.hpp"
#include "sequences/engine/judge.hpp"

namespace panelqc {
namespace {

// A limit failed, in a step after which the run is not to go on.
struct EndsEarly : std::exception {};

class Run {
public:
  Run(const Plan& plan, const Connector& connector, Clock& clock, Operator& person, Observer& observer,
      const std::stop_token& stop)
      : plan_{&plan},
        equipment_{plan.bench, connector, clock, person},
        journal_{observer, clock,
                 plan.estimate * (1 - static_cast<double>(plan.endurance.rounds) / std::max(plan.endurance.of, 1))},
        power_{plan.panel, plan.bench, equipment_, clock},
        optics_{plan.panel, plan.bench, equipment_, clock, journal_, stop},
        work_{plan.panel, plan.bench, equipment_, clock, person, stop, journal_, power_, optics_, expressions_},
        judge_{plan, equipment_, journal_},
        endured_{plan.endurance} {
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
      set_up();
      run_all();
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

  // What can switch the panel is opened first, and even after a stop, so that the bench can be made safe.
  void set_up() {
    journal_.begin_step("setting up", 0s);
    for (const auto& note : caveats(*plan_, utc_now())) {
      journal_.note(note);
    }
    std::exception_ptr first_fault;
    for (const auto& config : plan_->bench.instruments) {
      try {
        if (config.switches_panel()) {
          open(config, {});
        }
      } catch (const StationFault&) {
        first_fault = first_fault ? first_fault : std::current_exception();
      }
    }
    if (first_fault) {
      std::rethrow_exception(first_fault);
    }
    power_.require_off();
    for (const auto& config : plan_->bench.instruments) {
      if (!config.switches_panel() && plan_->roles.contains(config.role)) {
        open(config, work_.stop);
      }
    }
    journal_.commit();
    for (auto* meter : equipment_.each<Meter>()) {
      with_retries(Policy{}, [&] {
        if (meter->needs_zero(work_.stop)) {
          meter->zero(work_.stop);
        }
      });
    }
  }

  void open(const InstrumentConfig& config, const std::stop_token& stop) {
    with_retries(Policy{}, [&] {
      journal_.keep(InstrumentUsed{config.name, std::string{to_string(config.role)}, config.driver->name,
                                   to_string(config.address), equipment_.open(config.name, stop),
                                   config.calibration_due});
    });
  }

  template <class Action>
  void with_retries(Policy policy, const Action& action) {
    for (int left = policy.retries; left > 0; --left) {
      try {
        return action();
      } catch (const StationFault& fault) {
        journal_.note({NoteKind::retry, journal_.step(), fault.what()});
        optics_.forget_readings();  // The fault may have begun before it was noticed.
      }
    }
    action();
  }

  void run(const std::vector<PlanItem>& items) {
    for (const auto& item : items) {
      if (!item.stress.empty()) {
        endure(item);
      } else if (item.body.empty()) {
        run(item.step, item.policy);
      } else {
        repeat(item.body, item.times);
      }
    }
  }

  void repeat(const std::vector<PlanItem>& body, int times) {
    for (int round = 0; round < times; ++round) {
      optics_.forget_readings();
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
      run(item.stress);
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

  void run(const Step& step, Policy policy) {
    throw_if_stopped(work_.stop);
    const bool only_computes = step.estimate == 0s && step.roles.empty() && !step.has_side_effects;
    if (!only_computes) {
      journal_.commit();
    }
    journal_.begin_step(step.title, step.estimate);
    // A step that is asked for twice is meant to look twice.
    if (!step.only_reads_light ||
        std::ranges::any_of(step.yields, [&](const auto& key) { return judge_.has_measured(key); })) {
      optics_.forget_readings();
    }
    if (step.needs == Needs::warm_panel) {
      note_departures();
    }
    Findings findings;
    with_retries(step.has_side_effects || only_computes ? Policy{.retries = 0} : policy,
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
      with_retries(policy, [&] { power_.verify({}); });
    }
  }

  void note_departures() {
    const auto& panel = plan_->panel;
    if (power_.lit_for() < panel.method.warm_up && !std::exchange(measured_cold_, true)) {
      journal_.note({NoteKind::deviation, "warm_up",
                     fmt::format("The warm-up was {}. The datasheet asks for {}.",
                                 to_string(std::chrono::floor<std::chrono::seconds>(power_.lit_for())),
                                 to_string(panel.method.warm_up))});
    }
    for (const auto rail : {Rail::vdd, Rail::vled}) {
      if (power_.voltage(rail) != panel.rail(rail).nominal) {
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
};

}  // namespace

Outcome run_plan(const Plan& plan, const Surroundings& around, Observer& observer, const std::stop_token& stop) {
  return Run{plan, around.connector, around.clock, around.person, observer, stop}.execute();
}

}  // namespace panelqc
