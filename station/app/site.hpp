#pragma once

#include <memory>
#include <span>

#include "instruments/session/bench_access.hpp"
#include "instruments/session/recording.hpp"
#include "instruments/sim/bench/faults.hpp"
#include "sequences/plan/parameters.hpp"

namespace panelqc {

// Where a bench's instruments are: on real wires, in the simulator, or in a recording.
class Site {
public:
  virtual ~Site() = default;

  // For one run of that panel in that slot. Each slot has one thread, and one of these at a time.
  [[nodiscard]] virtual BenchAccess access(int slot, const PanelSpec& panel, Operator& person) = 0;

  // Then this process holds the bench's fixtures.
  [[nodiscard]] virtual bool is_real() const { return false; }

  // Says what the next panel is like, where it is simulated.
  virtual void simulate(int /*slot*/, const sim::Options& /*options*/) {}

  // What a simulated panel has suffered.
  [[nodiscard]] virtual std::vector<std::string> abuses(int /*slot*/) { return {}; }
};

struct Simulation {
  sim::Options options;
  std::vector<sim::Fault> faults;
  bool asks_person{};  // Even what the simulated operator could answer.
  double speed{};      // If set, waits take real time, shortened by that factor, so that a run can be watched.
};

// From NAME=VALUE, each in its own unit. Throws InputError for a panel that cannot be built.
[[nodiscard]] sim::TrueValues true_values_of(const Parameters& given, const PanelSpec& panel);

// Takes the bench, and starts a guardian for it if there are panels that it may power. Since that forks, call it before
// any port or database is open. The bench must outlive each of these.
[[nodiscard]] std::unique_ptr<Site> real_site(const Bench& bench, std::span<const PanelSpec> panels,
                                              const std::stop_token& stop);

[[nodiscard]] std::unique_ptr<Site> simulated_site(const Bench& bench, Simulation simulation);

[[nodiscard]] std::unique_ptr<Site> replayed_site(std::vector<Event> events, std::string file, std::stop_source stop);

}  // namespace panelqc
