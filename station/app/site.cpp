#include "station/app/site.hpp"

#include <algorithm>
#include <deque>
#include <utility>

#include "instruments/session/equipment.hpp"
#include "instruments/session/interlocks.hpp"
#include "instruments/session/replay.hpp"
#include "instruments/session/sharing.hpp"
#include "instruments/sim/bench/rack.hpp"
#include "instruments/sim/bench/simulated_bench.hpp"
#include "instruments/sim/fixture/simulated_operator.hpp"
#include "instruments/sim/panel/timeline.hpp"
#include "station/safety/bench_lock.hpp"
#include "station/safety/guardian.hpp"

namespace panelqc {
namespace {

// What one run has of a site.
struct Visit {
  std::shared_ptr<void> seat;
  std::unique_ptr<Operator> person;
  std::optional<sim::SimulatedOperator> stand_in;
  std::optional<Interlocks> interlocks;
};

BenchAccess watched(const Bench& slot, BenchAccess around, const std::shared_ptr<Visit>& visit) {
  if (around.shared != nullptr) {
    around.connector = around.shared->lend(around.connector);
  }
  auto result = visit->interlocks.emplace(slot, around).access();
  result.kept = visit;
  return result;
}

class RealSite final : public Site {
public:
  RealSite(const Bench& bench, std::span<const PanelSpec> panels, const std::stop_token& stop)
      : slots_{bench.each_slot()} {
    for (const auto& slot : slots_) {
      locks_.emplace_back(slot, stop);
    }
    for (const auto& slot : slots_.first(panels.empty() ? 0 : slots_.size())) {
      guardians_.emplace_back(panels, slot, guardians_);
    }
    if (bench.slots) {
      shared_.emplace(bench, connect_for_real);
    }
  }

  BenchAccess access(int slot, const PanelSpec& panel, Operator& person) override {
    if (!guardians_.empty()) {
      guardians_[slot - 1].expect(panel);
    }
    return watched(slots_[slot - 1], {connect_for_real, clock_, person, shared_ ? &*shared_ : nullptr},
                   std::make_shared<Visit>());
  }

  [[nodiscard]] bool is_real() const override { return true; }

private:
  std::span<const Bench> slots_;
  std::deque<BenchLock> locks_;
  std::deque<Guardian> guardians_;
  RealClock clock_;
  std::optional<SharedInstruments> shared_;
};

// A real person takes real time, and the other slots go on meanwhile.
class OutsideTheTimeline final : public Operator {
public:
  OutsideTheTimeline(Operator& person, sim::Timeline& timeline, sim::Fixture& fixture)
      : person_{&person}, timeline_{&timeline}, fixture_{&fixture} {}

  std::string ask(const Question& question, const std::stop_token& stop) override {
    auto unwatched = question;
    unwatched.meanwhile = {};
    sim::handle_panel(*fixture_, question);
    timeline_->leave();
    const std::shared_ptr<sim::Timeline> comes_back{timeline_, std::mem_fn(&sim::Timeline::enter)};
    return person_->ask(unwatched, stop);
  }

private:
  Operator* person_;
  sim::Timeline* timeline_;
  sim::Fixture* fixture_;
};

class SimulatedSite final : public Site {
public:
  SimulatedSite(const Bench& bench, Simulation simulation)
      : bench_{&bench}, simulation_{std::move(simulation)}, next_(bench.each_slot().size(), simulation_.options) {}

  BenchAccess access(int slot, const PanelSpec& panel, Operator& person) override {
    const auto visit = std::make_shared<Visit>();
    visit->seat = timeline_.seat();
    if (!rack_) {
      rack_.emplace(panel, *bench_, next_[slot - 1]);
      if (bench_->slots) {
        shared_.emplace(*bench_, rack_->connector(1, timeline_));
      }
    }
    auto& simulated = rack_->load(slot, panel, next_[slot - 1]);
    for (const auto& fault : simulation_.faults) {
      simulated.inject(fault);
    }
    const auto& bench = simulated.bench();
    visit->person = std::make_unique<OutsideTheTimeline>(person, timeline_, simulated.fixture());
    auto& answers = simulation_.asks_person
                        ? *visit->person
                        : visit->stand_in.emplace(simulated.fixture(), bench, timeline_, *visit->person);
    return watched(bench, {rack_->connector(slot, timeline_), timeline_, answers, shared_ ? &*shared_ : nullptr},
                   visit);
  }

  void simulate(int slot, const sim::Options& options) override { next_[slot - 1] = options; }

  std::vector<std::string> abuses(int slot) override {
    const auto seat = timeline_.seat();
    return rack_.value().slot(slot).abuses(timeline_.now());
  }

private:
  const Bench* bench_;
  Simulation simulation_;
  std::vector<sim::Options> next_;
  sim::Timeline timeline_{simulation_.speed};
  std::optional<sim::Rack> rack_;
  std::optional<SharedInstruments> shared_;
};

class ReplayedSite final : public Site {
public:
  explicit ReplayedSite(Replay replay) : replay_{std::move(replay)} {}

  BenchAccess access(int /*slot*/, const PanelSpec& /*panel*/, Operator& /*person*/) override {
    return replay_.access();
  }

private:
  Replay replay_;
};

}  // namespace

sim::TrueValues true_values_of(const Parameters& given, const PanelSpec& panel) {
  const std::map<std::string, Unit> of_the_bench{{"ambient_light", Unit::nit},    {"room_temperature", Unit::celsius},
                                                 {"vdd_ripple", Unit::millivolt}, {"offset_x", Unit::millimetre},
                                                 {"offset_y", Unit::millimetre},  {"lid", Unit::second},
                                                 {"emergency_stop", Unit::second}};
  sim::TrueValues values;
  for (const auto& [name, value] : given) {
    const auto unit = of_the_bench.contains(name) ? of_the_bench.at(name) : panel.key(name).value_or(Key{}).unit;
    values[name] = value.number(written_unit(value.text()) == Unit::none ? Unit::none : unit);
  }
  static_cast<void>(sim::build_panel(panel, values, 2ms));
  return values;
}

std::unique_ptr<Site> real_site(const Bench& bench, std::span<const PanelSpec> panels, const std::stop_token& stop) {
  return std::make_unique<RealSite>(bench, panels, stop);
}

std::unique_ptr<Site> simulated_site(const Bench& bench, Simulation simulation) {
  return std::make_unique<SimulatedSite>(bench, std::move(simulation));
}

std::unique_ptr<Site> replayed_site(std::vector<Event> events, std::string file, std::stop_source stop) {
  return std::make_unique<ReplayedSite>(Replay{std::move(events), std::move(file), std::move(stop)});
}

}  // namespace panelqc
