#pragma once

#include "instruments/sim/bench/simulated_bench.hpp"

namespace panelqc::sim {

// All the slots of a simulated bench. Its shared instruments see whichever panel the stage has carried them to.
class Rack {
public:
  // Each slot starts with that panel.
  Rack(const PanelSpec& panel, const Bench& bench, const Options& options);

  // A new panel, with new instruments of the slot's own.
  SimulatedBench& load(int slot, const PanelSpec& panel, const Options& options);

  [[nodiscard]] SimulatedBench& slot(int number) { return *slots_.at(number - 1); }
  [[nodiscard]] SimulatedBench& shared() { return shared_; }
  [[nodiscard]] int size() const { return static_cast<int>(slots_.size()); }

  [[nodiscard]] Receiver receiver(int slot, const InstrumentConfig& config);
  [[nodiscard]] Connector connector(int slot, Clock& clock);

private:
  void receive_shared(const InstrumentConfig& config, Connection& connection, std::string_view bytes, Time now);
  [[nodiscard]] Fixture& under_the_probe();

  Bench bench_;
  SimulatedBench shared_;
  std::vector<std::unique_ptr<SimulatedBench>> slots_;
};

}  // namespace panelqc::sim
