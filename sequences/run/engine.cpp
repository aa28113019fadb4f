#include "sequences/run/engine.hpp"

#include <algorithm>

#include "metrology/limits/limits.hpp"
#include "sequences/run/bench_preparation.hpp"
#include "sequences/run/judge.hpp"
#include "sequences/run/retries.hpp"
#include "sequences/run/second_look_hook.hpp"

namespace panelqc {
namespace {

// A limit failed, in a step after which the run is not to go on.
struct EndsEarly : std::exception {};

class Run final : private StepRunner {
public:
  Run(const Plan& plan, const BenchAccess& around, Observer& observer, const std::stop_token& stop,
      const Foresight& foresee, const Docket& docket)
      : plan_{&plan},
        equipment_{plan.bench, around, [this] { wait_for_turn(); }},
        journal_{observer, around.clock,
                 plan.estimate * (1 - static_cast<double>(plan.endurance.rounds) / std::max(plan.endurance.of, 1)) -
                     plan.credit},
        power_{plan.panel, plan.bench, equipment_, around.clock, plan.credit},
        optics_{plan.panel, plan.bench, equipment_, around.clock, journal_, power_, evidence_, stop, plan.order},
        work_{plan.panel, plan.bench, equipment_, around.clock, around.person, stop,
              journal_,   power_,     optics_,    expressions_, evidence_,     docket},
        judge_{plan, equipment_, journal_} {
    work_.endured = plan.endurance;
    work_.continues = plan.continues;
    work_.variables = docket.numbers;
    work_.texts = docket.texts;
    work_.variables["max_level"] = plan.panel.max_level();
    hooks_.push_back(pattern_hook());
    hooks_.push_back(meter_hook());
    // To read the room switches the backlight off and on, which may hide a fault from a second look.
    hooks_.push_back(second_look_hook(judge_));
    hooks_.push_back(room_light_hook(plan));
    hooks_.push_back(backlight_hook(plan));
    if (const auto looks = foresee ? plan_looks(plan) : std::nullopt) {
      hooks_.push_back(early_look_hook(*looks, judge_, foresee));
    }
  }

  Outcome execute(const std::string& today) {
    Outcome outcome{.verdict = Verdict::pass};
    try {
      inspect(today);
    } catch (const Stopped& stopped) {
      outcome = {Verdict::aborted, in_this_step(joined({stopped.message(), coded("full_stop", ".")}, ""))};
    } catch (const std::exception& fault) {
      outcome = {Verdict::error, in_this_step(message_of(fault))};
    }
    equipment_.end_turn();
    const auto unconfirmed = power_.off();
    record_failures_so_far();
    outcome.safe_to_unplug = unconfirmed.empty();
    if (!outcome.safe_to_unplug) {
      outcome.verdict = Verdict::error;
      outcome.error = joined(
          {outcome.error, coded("power_off_unconfirmed", "Power-off could not be confirmed: do not unplug the panel."),
           joined(unconfirmed)});
    }
    if (judge_.has_failed()) {
      outcome.verdict = Verdict::fail;
    } else if (const auto faults = judge_.faults_of_bench(); outcome.verdict == Verdict::pass && !faults.empty()) {
      outcome.verdict = Verdict::error;
      outcome.error = coded("bench_not_proved", "The bench is not proved. These are outside their limits: {}.",
                            joined(faults, "; "));
    } else if (outcome.verdict == Verdict::pass && !judge_.has_judged()) {
      outcome.verdict = Verdict::error;
      outcome.error = coded("nothing_judged", "No limit was judged, so the panel cannot pass.");
    }
    judge_.note_what_is_missing();
    if (work_.endured.of > 0) {
      journal_.keep(work_.endured);
    }
    outcome.station_time = journal_.elapsed();
    outcome.warm_up_time = work_.warmed_up;
    outcome.basis = judge_.basis();
    outcome.has_unjudged_defect = judge_.has_unjudged_defect() || (optics_.has_seen_jump() && !plan_->proves_bench);
    for (const auto& hook : hooks_) {
      hook->amend(outcome);
    }
    return outcome;
  }

  Message execute_for_station() {
    std::vector<Message> faults;
    for (const auto& item : plan_->items) {
      try {
        run(std::span{&item, 1});
      } catch (const EndsEarly&) {
        if (plan_->stretch == Stretch::before) {
          throw Refusal{last_failure_};
        }
        faults.push_back(last_failure_);
      } catch (const StationFault& fault) {
        if (plan_->stretch == Stretch::before) {
          throw StationFault{in_this_step(fault.message())};
        }
        faults.push_back(in_this_step(fault.message()));
      }
    }
    return joined(faults);
  }

private:
  class Steps final : public Block {
  public:
    Steps(Run& run, const std::vector<PlanItem>& items) : run_{&run}, items_{&items} {}

    void run() override { run_->run(*items_); }
    void skip() override { run_->skip(*items_); }
    void try_out() override {
      const bool was_trying = std::exchange(run_->is_trying_out_, true);
      run();
      run_->is_trying_out_ = was_trying;
    }

  private:
    Run* run_;
    const std::vector<PlanItem>* items_;
  };

  [[nodiscard]] Message in_this_step(const Message& cause) const {
    return within(coded("in_step", "In {}", journal_.step()), cause);
  }

  void inspect(const std::string& today) {
    try {
      prepare_bench(*plan_, work_, equipment_, today);
      run_all();
      equipment_.end_turn();
      journal_.begin_step("finishing", 0s);
      confirm_conditions(Policy{});
    } catch (const DeadPanel& dead) {
      record(dead.lit);
    } catch (const OtherModel& other) {
      evidence_.clear();
      record({.key = "edid", .value = 1, .detail = other.message(), .limit = Limit{.max = 0}});
    } catch (const RailFault& fault) {
      evidence_.clear();
      record({.key = "rail_fault", .value = 1, .detail = fault.message(), .limit = Limit{.max = 0}});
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
      for (const auto& hook : hooks_) {
        hook->after_last_step(*this, work_);
      }
    } catch (const StationFault& fault) {
      try {
        if (power_.is_on()) {
          power_.verify(work_.stop);
        }
      } catch (const StationFault& cause) {
        throw StationFault{contains(fault.what(), cause.what()) ? fault.message()
                                                                : joined({fault.message(), cause.message()})};
      }
      throw;
    }
  }

  void wait_for_turn() {
    journal_.tick(true);
    work_.clock.sleep_for(50ms, work_.stop);
  }

  void run(std::span<const PlanItem> items) {
    for (const auto& item : items) {
      if (item.steer) {
        steer(item);
      } else if (!item.stress.empty()) {
        endure(item);
      } else if (item.body.empty()) {
        run(item);
      } else {
        repeat(item.body, item.times);
      }
    }
  }

  void steer(const PlanItem& item) {
    throw_if_stopped(work_.stop);
    journal_.begin_step(item.step.title, 0s, &item.step);
    Steps steps{*this, item.body};
    Steps otherwise{*this, item.otherwise};
    item.steer(work_, steps, otherwise);
  }

  void skip(const std::vector<PlanItem>& items) {
    for (const auto& item : items) {
      for (const auto& key : item.step.yields) {
        judge_.skip(key);
      }
      skip(item.body);
      skip(item.otherwise);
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
    const bool is_midway = work_.endured.rounds > 0 && work_.endured.rounds < item.times;
    if (!item.stays_in_stress || !is_midway) {
      repeat(item.body, 1);
    }
    if (item.stays_in_stress && judge_.has_failed()) {
      throw EndsEarly{};  // No test can say what it did to a panel that was bad before.
    }
    for (auto saved_at = work_.clock.now(); work_.endured.rounds < item.times;) {
      repeat(item.stress, 1);
      ++work_.endured.rounds;
      const bool due = work_.endured.rounds % item.check_every == 0 || work_.endured.rounds == item.times;
      if (due || work_.clock.now() - saved_at >= checkpoint_interval) {
        journal_.keep(work_.endured);
        saved_at = work_.clock.now();
      }
      if (due) {
        repeat(item.body, 1);
      }
    }
    enduring_ = false;
  }

  void run(const PlanItem& planned) override {
    const auto* item = &planned;
    for (const auto& hook : hooks_) {
      item = hook->in_place_of(*item);
      if (item == nullptr) {
        return;
      }
    }
    run_step(*item);
  }

  void run_step(const PlanItem& item) {
    const auto& step = item.step;
    throw_if_stopped(work_.stop);
    if (!step.only_computes()) {
      journal_.commit();
    }
    journal_.begin_step(step.title, step.estimate, &step);
    if (work_.docket.pause) {
      work_.docket.pause(step.title, work_.variables, work_.texts);
    }
    // The station's own steps open each instrument only now, so that a dead printer does not keep a lamp dark.
    for (const auto& name : step.instruments) {
      if (!equipment_.is_open(name)) {
        open_instrument(*plan_->bench.find(name), work_, equipment_, work_.stop);
      }
    }
    evidence_.clear();
    for (const auto& hook : hooks_) {
      hook->before_step(item, work_);
    }
    const bool may_retry = step.freedom != Freedom::once && !step.only_computes();
    Findings findings;
    with_retries(work_, {.retries = may_retry ? item.policy.retries - tries_used_ : 0}, [&] {
      findings = step.run(work_);
      for (const auto& hook : hooks_) {
        hook->after_try(item, findings, work_);
      }
    });
    tries_used_ = 0;
    if (findings.passed_on) {
      tries_used_ = 1;
      journal_.note({NoteKind::retry, step.title, *findings.passed_on});
    }
    if (is_trying_out_) {
      take_variables(step, findings);
    } else {
      conclude(item, findings);
    }
    for (const auto& hook : hooks_) {
      hook->after_step(item, work_);
    }
  }

  void take_variables(const Step& step, const Findings& findings) {
    require_complete(step, findings);
    for (const auto& value : findings.values) {
      assign(value);
    }
  }

  // An expression would take a lower bound for the value itself.
  void assign(const Value& value) {
    if (value.is_lower_bound) {
      work_.variables.erase(value.key);
    } else {
      work_.assign(value.key, value.value);
    }
  }

  void conclude(const PlanItem& item, const Findings& findings) override {
    const auto& step = item.step;
    const auto policy = item.policy;
    for (const auto& trace : findings.traces) {
      journal_.keep(trace);
    }
    for (const auto& note : findings.notes) {
      journal_.note(note);
    }
    for (const auto& attachment : findings.attachments) {
      journal_.keep(attachment);
    }
    for (const auto& timing : findings.timings) {
      journal_.keep(timing);
    }
    require_complete(step, findings);
    const bool fails = std::ranges::any_of(findings.values, [&](const Value& value) {
      return judge_.assess(value, evidence_).verdict == Judgement::fail;
    });
    if (fails) {
      confirm_conditions(policy);
    }
    for (const auto& hook : hooks_) {
      hook->before_recording(item, findings, fails, work_);
    }
    work_.so_far.clear();
    for (const auto& value : findings.values) {
      record(value);
    }
    if (fails && (step.on_fail == OnFail::stop || policy.on_fail == OnFail::stop)) {
      throw EndsEarly{};
    }
  }

  static void require_complete(const Step& step, const Findings& findings) {
    for (const auto& key : step.yields) {
      if (std::ranges::find(findings.values, key, &Value::key) == findings.values.end()) {
        throw StationFault{coded("key_not_given", "it gave no {}.", key)};
      }
    }
    for (const auto& value : findings.values) {
      require_finite(value.key, value.value);
    }
  }

  // A panel is blamed only if the station was still doing its part. A stop must not lose the failure, so it is ignored.
  void confirm_conditions(Policy policy) {
    if (power_.is_on()) {
      journal_.commit();
      with_retries(work_, policy, [&] { power_.verify({}); });
    }
  }

  // What the operator has found stays found, however the run ends. It comes after the power-off, since it is written.
  void record_failures_so_far() {
    evidence_.clear();
    try {
      for (const auto& value : std::exchange(work_.so_far, {})) {
        const auto measurement = judge_.assess(value, evidence_);
        if (measurement.verdict == Judgement::fail || (measurement.verdict == Judgement::info && value.value > 0)) {
          record(value);
        }
      }
    } catch (const StationFault&) {
      return;  // The store gets another chance at the end of the run.
    }
  }

  void record(const Value& value) {
    assign(value);
    const auto m =
        judge_.record(value, evidence_, enduring_ ? std::optional<double>{work_.endured.rounds} : std::nullopt);
    work_.uncertainties[value.key] = m.uncertainty;
    if (m.verdict == Judgement::fail) {
      last_failure_ = joined({coded("station_check_failed", "{} is {}, which is outside its limit.", m.label,
                                    with_unit(format_value(m.value, m.limit), m.unit)),
                              m.detail});
    }
  }

  const Plan* plan_;
  Equipment equipment_;
  Journal journal_;
  Power power_;
  Evidence evidence_;
  Optics optics_;
  Expressions expressions_;
  Workbench work_;
  Judge judge_;
  std::vector<std::unique_ptr<Hook>> hooks_;

  bool enduring_{};
  bool is_trying_out_{};
  Message last_failure_;
  int tries_used_{};  // How many of the next step's tries the last one has used up.
};

}  // namespace

Outcome run_plan(const Plan& plan, const BenchAccess& around, Observer& observer, const std::stop_token& stop,
                 const std::string& today, const Foresight& foresee, const Docket& docket) {
  return Run{plan, around, observer, stop, foresee, docket}.execute(today);
}

Message run_station_steps(const Plan& steps, const BenchAccess& around, Observer& observer, const std::stop_token& stop,
                          const Docket& docket) {
  return Run{steps, around, observer, stop, {}, docket}.execute_for_station();
}

}  // namespace panelqc
