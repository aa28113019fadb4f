#include "station/site/simulated_site.hpp"

#include <algorithm>

#include "instruments/sim/bench/fitting.hpp"
#include "instruments/sim/bench/rack.hpp"
#include "instruments/sim/bench/simulated_bench.hpp"
#include "instruments/sim/fixture/simulated_operator.hpp"
#include "instruments/sim/panel/timeline.hpp"
#include "station/site/visit.hpp"

namespace panelqc {
namespace {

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

// What lasts for one run on a simulated site.
struct SimulatedRun {
  std::shared_ptr<void> seat;
  std::optional<OutsideTheTimeline> person;
  std::optional<sim::SimulatedOperator> stand_in;
};

class SimulatedSite final : public Site {
public:
  SimulatedSite(const Bench& bench, const Simulation& simulation)
      : bench_{&bench},
        simulation_{simulation},
        faults_{faults_of(simulation)},
        next_(bench.each_slot().size(), options_of(simulation)) {}

  BenchAccess access(int slot, const PanelSpec& panel, Operator& person) override {
    const auto run = std::make_shared<SimulatedRun>();
    run->seat = timeline_.seat();
    if (!rack_) {
      rack_.emplace(panel, *bench_, next_[slot - 1]);
      if (bench_->slots) {
        shared_.emplace(*bench_, rack_->connector(1, timeline_));
      }
    }
    auto& simulated = rack_->load(slot, panel, next_[slot - 1]);
    for (const auto& fault : faults_) {
      simulated.inject(fault);
    }
    const auto& bench = simulated.bench();
    Operator* answers = &run->person.emplace(person, timeline_, simulated.fixture());
    if (!simulation_.asks_person) {
      answers = &run->stand_in.emplace(simulated.fixture(), bench, timeline_, *answers);
    }
    return watched(bench, {.connector = rack_->connector(slot, timeline_),
                           .clock = timeline_,
                           .person = *answers,
                           .shared = shared_ ? &*shared_ : nullptr,
                           .kept = run});
  }

  void simulate(int slot, const Specimen& specimen) override { next_[slot - 1] = options_of({specimen}); }

  std::vector<std::string> abuses(int slot) override {
    const auto seat = timeline_.seat();
    return rack_.value().slot(slot).abuses(timeline_.now());
  }

private:
  const Bench* bench_;
  Simulation simulation_;
  std::vector<sim::Fault> faults_;
  std::vector<sim::Options> next_;
  sim::Timeline timeline_{simulation_.speed};
  std::optional<sim::Rack> rack_;
  std::optional<SharedInstruments> shared_;
};

struct RehearsalBench {
  RehearsalBench(const PanelSpec& panel, const Bench& bench, Clock& clock, Operator& real_person)
      : simulated{panel, bench, {}}, person{simulated.fixture(), bench, clock, real_person} {}

  sim::SimulatedBench simulated;
  sim::SimulatedOperator person;
};

// The supply and the meter that are named here have the most channels, so any wiring fits them.
Driver stand_in_for(const Driver& driver) {
  const std::map<Role, std::string_view> preferred{
      {Role::supply, "rs-hmp"},
      {Role::meter, "konica-minolta-ca410"},
      {Role::generator, driver.video.switches ? "quantum-data" : "pgenerator"}};
  const auto found = std::ranges::find_if(drivers(), [&](const Driver& other) {
    return preferred.contains(driver.role) ? other.name == preferred.at(driver.role)
                                           : other.role == driver.role && sim::can_simulate(other);
  });
  return found != drivers().end() ? *found : driver;
}

}  // namespace

TrueValues true_values_of(const Parameters& given, const PanelSpec& panel) {
  std::map<std::string, Unit> of_the_bench{{"ambient_light", Unit::nit},    {"room_temperature", Unit::celsius},
                                           {"vdd_ripple", Unit::millivolt}, {"offset_x", Unit::millimetre},
                                           {"offset_y", Unit::millimetre},  {"lid", Unit::second},
                                           {"emergency_stop", Unit::second}};
  of_the_bench.insert(sim::bench_flaw_units().begin(), sim::bench_flaw_units().end());
  TrueValues values;
  for (const auto& [name, value] : given) {
    const auto unit = of_the_bench.contains(name) ? of_the_bench.at(name) : panel.key(name).value_or(Key{}).unit;
    values[name] = value.number(written_unit(value.text()) == Unit::none ? Unit::none : unit);
  }
  static_cast<void>(sim::build_panel(panel, values, 2ms));
  return values;
}

sim::Options options_of(const Simulation& simulation) {
  const auto& specimen = simulation.specimen;
  return {.true_values = specimen.true_values,
          .seed = specimen.seed,
          .instant = simulation.instant,
          .calibration_errors = simulation.calibration_errors,
          .lit_before = specimen.lit_before,
          .unit = specimen.unit};
}

std::vector<sim::Fault> faults_of(const Simulation& simulation) {
  std::vector<sim::Fault> faults;
  for (const auto& [name, exchange] : simulation.faults) {
    faults.push_back({Node::of_text(name, exchange.where).choice<sim::FaultKind>(sim::fault_names()),
                      exchange.integer(1, 1'000'000'000)});
  }
  return faults;
}

std::unique_ptr<Site> simulated_site(const Bench& bench, const Simulation& simulation) {
  return std::make_unique<SimulatedSite>(bench, simulation);
}

Bench bench_for(const PanelSpec& panel, Bench bench) { return sim::fitted_to(panel, std::move(bench)); }

Bench as_simulated(Bench bench) {
  for (auto& config : bench.instruments) {
    config.shared = false;
    config.is_really_there = false;
    config.address = SimulatedAddress{};
    if (config.driver->has_address && !sim::can_simulate(*config.driver)) {
      auto stand_in = stand_in_for(*config.driver);
      stand_in.own_commands = config.driver->own_commands;
      config.driver = std::make_shared<const Driver>(std::move(stand_in));
    }
  }
  bench.pretence = Pretence::rehearsal;
  bench.slots.reset();
  bench.corrections.clear();
  return bench;
}

BenchAccess rehearsal_access(const PanelSpec& panel, const Bench& bench, Clock& clock, Operator& person) {
  const auto rehearsal = std::make_shared<RehearsalBench>(panel, bench, clock, person);
  return {.connector = rehearsal->simulated.connector(clock),
          .clock = clock,
          .person = rehearsal->person,
          .kept = rehearsal};
}

}  // namespace panelqc
