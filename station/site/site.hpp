#pragma once

#include <memory>
#include <span>

#include "instruments/session/bench_access.hpp"
#include "instruments/session/recording.hpp"
#include "sequences/plan/parameters.hpp"

namespace panelqc {

// The true value of each measurement of a simulated panel that is not typical, by its key.
using TrueValues = std::map<std::string, double>;

// What the panel on a simulated bench is like.
struct Specimen {
  TrueValues true_values;
  unsigned seed{1};
  Seconds lit_before{};  // How long it has just been lit on an ageing rack.
  int unit{};            // Its number in the simulated production, from 1. With 0 it is a typical panel.
};

// Where a bench's instruments are: on real wires, in the simulator, or in a recording.
class Site {
public:
  virtual ~Site() = default;

  // Gives one run of that panel its instruments. Each slot has one thread, and one such access at a time.
  [[nodiscard]] virtual BenchAccess access(int slot, const PanelSpec& panel, Operator& person) = 0;
  // The same for the station's own steps. The panel is off then, so an open lid stops nothing.
  [[nodiscard]] BenchAccess access_while_off(int slot, const PanelSpec& panel, Operator& person) {
    auto around = access(slot, panel, person);
    if (!around.unwatched) {
      return around;
    }
    auto unwatched = *around.unwatched;
    unwatched.kept = around.kept;
    return unwatched;
  }

  // On a real site, this process holds the bench's fixtures.
  [[nodiscard]] virtual bool is_real() const { return false; }

  // Says what the next panel in that slot is like. Only a simulated site takes any notice.
  virtual void simulate(int /*slot*/, const Specimen& /*specimen*/) {}

  // What a simulated panel has suffered.
  [[nodiscard]] virtual std::vector<std::string> abuses(int /*slot*/) { return {}; }
};

// How a simulated bench behaves.
struct Simulation {
  Specimen specimen;
  Parameters faults;  // By the kind of fault, the number of the exchange that suffers it.
  bool calibration_errors{};
  bool instant{};      // No instrument takes any time, and the panel is warm at once.
  bool asks_person{};  // The person gets even the questions that the simulated operator could answer.
  double speed{};      // If this is set, waits take real time, shortened by this factor, so that a run can be watched.
};

// Reads each NAME=VALUE in its own unit. Throws InputError if no such panel can be simulated.
[[nodiscard]] TrueValues true_values_of(const Parameters& given, const PanelSpec& panel);

// Opens the simulated or the real site, as the bench file says. A real one takes the bench. Given a panel that it may
// power, it also forks a guardian, so call this before any port or database is open. The bench must outlive the site.
[[nodiscard]] std::unique_ptr<Site> open_site(const Bench& bench, const PanelSpec* first_panel,
                                              const Simulation& simulation = {}, const std::stop_token& stop = {});

[[nodiscard]] std::unique_ptr<Site> replayed_site(std::vector<Event> events, std::string file, std::stop_source stop);

}  // namespace panelqc
