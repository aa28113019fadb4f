#include "station/site.hpp"

#include <algorithm>
#include <utility>

#include "instruments/equipment.hpp"
#include "instruments/interlocks.hpp"
#include "instruments/recording/replay.hpp"
#include "instruments/sim/simulated_bench.hpp"
#include "instruments/sim/simulated_operator.hpp"
#include "station/bench_lock.hpp"
#include "station/guardian.hpp"

namespace panelqc {
namespace {

class RealSite final : public Site {
public:
  RealSite(const Bench& bench, std::span<const PanelSpec> panels, const std::stop_token& stop)
      : bench_{&bench}, lock_{bench, stop} {
    if (bench.vdd && !panels.empty()) {
      guardian_.emplace(panels, bench);
    }
  }

  Surroundings surroundings(const PanelSpec& panel, Operator& person) override {
    if (guardian_) {
      guardian_->expect(panel);
    }
    return interlocks_.emplace(*bench_, Surroundings{connect_for_real, clock_, person}).surroundings();
  }

  [[nodiscard]] std::string fixture() const override { return bench_->fixture(); }

private:
  const Bench* bench_;
  BenchLock lock_;
  std::optional<Guardian> guardian_;
  RealClock clock_;
  std::optional<Interlocks> interlocks_;
};

// A warm-up is not worth watching, so no one wait counts for more than half a second.
class PacedClock final : public Clock {
public:
  explicit PacedClock(double speed) : speed_{speed} {}

  [[nodiscard]] Time now() const override { return simulated_.now(); }

  void sleep_until(Time moment, const std::stop_token& stop) override {
    owed_ += speed_ > 0 ? std::clamp<Seconds>(moment - now(), 0s, 500ms) / speed_ : 0s;
    if (owed_ > 5ms) {
      RealClock{}.sleep_for(std::exchange(owed_, 0s), stop);
    }
    simulated_.sleep_until(moment, stop);
  }

private:
  double speed_;
  SimulatedClock simulated_;
  Seconds owed_{};
};

class SimulatedSite final : public Site {
public:
  SimulatedSite(const Bench& bench, Simulation simulation) : bench_{&bench}, simulation_{std::move(simulation)} {}

  Surroundings surroundings(const PanelSpec& panel, Operator& person) override {
    auto& simulated = simulated_.emplace(panel, *bench_, simulation_.options);
    for (const auto& fault : simulation_.faults) {
      simulated.inject(fault);
    }
    auto& stand_in = stand_in_.emplace(simulated.fixture(), *bench_, clock_, person);
    return interlocks_
        .emplace(*bench_,
                 Surroundings{simulated.connector(clock_), clock_, simulation_.asks_person ? person : stand_in})
        .surroundings();
  }

  void simulate(const sim::Options& options) override { simulation_.options = options; }

  std::vector<std::string> abuses() override { return simulated_.value().abuses(clock_.now()); }

private:
  const Bench* bench_;
  Simulation simulation_;
  PacedClock clock_{simulation_.speed};
  std::optional<sim::SimulatedBench> simulated_;
  std::optional<sim::SimulatedOperator> stand_in_;
  std::optional<Interlocks> interlocks_;
};

class ReplayedSite final : public Site {
public:
  explicit ReplayedSite(Replay replay) : replay_{std::move(replay)} {}

  Surroundings surroundings(const PanelSpec& /*panel*/, Operator& /*person*/) override {
    return replay_.surroundings();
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
