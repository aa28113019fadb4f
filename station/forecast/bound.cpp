#include <algorithm>

#include "instruments/roles/meter.hpp"
#include "instruments/sim/bench/simulated_bench.hpp"
#include "instruments/sim/fixture/simulated_operator.hpp"
#include "metrology/optics/tour.hpp"
#include "sequences/plan/planner.hpp"
#include "sequences/steps/steps.hpp"
#include "station/forecast/dry_run.hpp"

namespace panelqc {
namespace {

// From cold until the slowest of them is ready, as if each had a thread of its own.
Seconds least_set_up(const Plan& plan) {
  Seconds slowest{};
  for (const auto& config : plan.bench.instruments) {
    if (!config.driver->has_address || (!config.switches_panel() && !plan.roles.contains(config.role))) {
      continue;
    }
    SimulatedClock clock;
    Nobody nobody;
    sim::SimulatedBench simulated{plan.panel, plan.bench, {}};
    sim::SimulatedOperator person{simulated.fixture(), plan.bench, clock, nobody};
    Equipment equipment{plan.bench, {simulated.connector(clock), clock, person}};
    equipment.open(config.name, {});
    if (config.role == Role::meter) {
      equipment.named<Meter>(config.name).zero({});
    } else if (config.role == Role::stage) {
      equipment.the<Stage>().start_move(plan.bench.origin, {});
      equipment.the<Stage>().wait_until_still({});
    } else if (config.role == Role::tilt) {
      equipment.the<Tilt>().turn_to({}, {});
    }
    slowest = std::max(slowest, clock.now().time_since_epoch());
  }
  return slowest;
}

// Each of these is timed by itself.
struct InstrumentTimes {
  Seconds readings{};                      // Of all the shots.
  Seconds move_overhead{};                 // Beyond the travel.
  std::map<std::string, Seconds> changes;  // The quickest to each pattern, from any other.

  InstrumentTimes(Workbench& work, const std::vector<Shot>& shots) {
    const auto time_of = [&](const auto& action) {
      const auto start = work.clock.now();
      action();
      return work.clock.now() - start;
    };
    std::map<std::string, Pattern> patterns;
    for (const auto& shot : shots) {
      static_cast<void>(work.optics.read_unrecorded(shot));
      readings += time_of([&] { static_cast<void>(work.optics.read_unrecorded(shot)); });
      patterns.emplace(shot.pattern.name, shot.pattern);
    }
    for (const auto& to : patterns) {
      for (const auto& from : patterns) {
        work.optics.show(from.second);
        if (const auto time = time_of([&] { work.optics.show(to.second); }); from.first != to.first) {
          changes[to.first] = std::min(changes.try_emplace(to.first, time).first->second, time);
        }
      }
    }
    const auto here = shots.back().position;
    if (const auto other = std::ranges::find_if(shots, [&](const Shot& shot) { return shot.position != here; });
        other != shots.end()) {
      work.optics.show(other->pattern);
      move_overhead = time_of([&] { work.optics.aim(*other); }) - travel_time(work.bench, here, other->position);
    }
  }

  [[nodiscard]] Seconds move(const Bench& bench, Position from, Position to) const {
    return from == to ? 0s : travel_time(bench, from, to) + move_overhead;
  }
};

InstrumentTimes time_instruments(const Plan& plan, const std::vector<Shot>& shots) {
  std::optional<InstrumentTimes> times;
  Plan trial{.panel = plan.panel, .bench = plan.bench, .roles = plan.roles, .order = Order::written};
  trial.items.push_back({.step = {.estimate = 1s, .run = [&](Workbench& work) {
                                    switch_on(work);
                                    times.emplace(work, shots);
                                    return Findings{};
                                  }}});
  static_cast<void>(dry_run(trial));
  return times.value();
}

// What the best order of one stretch of optical steps would save, beside the time that they took as written.
class Savings {
public:
  explicit Savings(const Plan& plan) : plan_{&plan} {}

  void add(const TimedStep& timed) {
    const auto& step = *timed.step;
    if (!step.shots.empty()) {
      first_ = shots_.empty() ? &step : first_;
      std::ranges::copy_if(step.shots, std::back_inserter(shots_),
                           [this](const Shot& shot) { return std::ranges::count(shots_, shot) == 0; });
      left_at_ = step.shots.back().position;
      saved_ += timed.length;
    } else if (!step.points.empty() && left_at_) {
      // The best tour might have ended where this step begins.
      saved_ += (shots_.empty() ? 0s : times().move(plan_->bench, *left_at_, step.points.front()));
      left_at_.reset();
    } else if (fits_into_warm_up(step) && after_warm_up_) {
      saved_ += timed.length;
    }
  }

  void end_stretch(bool after_warm_up) {
    after_warm_up_ = after_warm_up;
    if (!shots_.empty()) {
      const auto& known = times();
      const auto seconds = [&](std::size_t a, std::size_t b) {
        const auto& from = shots_[a];
        const auto& to = shots_[b];
        const auto change = from.pattern == to.pattern
                                ? 0s
                                : std::min(known.changes.at(from.pattern.name), known.changes.at(to.pattern.name));
        return std::max(known.move(plan_->bench, from.position, to.position), change).count();
      };
      saved_ -= known.readings + Seconds{least_path_length(shots_.size(), seconds)};
    }
    shots_.clear();
  }

  [[nodiscard]] Seconds total() const { return saved_; }

private:
  // A loop comes to the same stretch again.
  const InstrumentTimes& times() {
    const std::pair key{first_, shots_.size()};
    return timed_.contains(key) ? timed_.at(key) : timed_.emplace(key, time_instruments(*plan_, shots_)).first->second;
  }

  const Plan* plan_;
  std::vector<Shot> shots_;
  const Step* first_{};
  std::optional<Position> left_at_;
  bool after_warm_up_{};
  std::map<std::pair<const Step*, std::size_t>, InstrumentTimes> timed_;
  Seconds saved_{};
};

}  // namespace

Seconds time_bound(const Plan& written, const DryRun& literal) {
  Savings savings{written};
  StepStretch stretch;
  const Step* before = nullptr;
  for (const auto& timed : std::span{literal.steps}.subspan(1, literal.steps.size() - 2)) {
    if (!stretch.goes_on_with(*timed.step)) {
      savings.end_stretch(before != nullptr && before->ending_sooner);
    }
    savings.add(timed);
    before = timed.step;
  }
  savings.end_stretch(false);
  return literal.without_warm_up() - literal.steps.front().length + least_set_up(written) - savings.total();
}

}  // namespace panelqc
