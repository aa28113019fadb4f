#pragma once

#include "instruments/sim/bench/rack.hpp"
#include "instruments/sim/panel/timeline.hpp"
#include "metrology/warm_up/warm_up_model.hpp"
#include "sequences/plan/plan.hpp"

namespace panelqc::test {

// That many slots in rows of eight, under one meter.
[[nodiscard]] std::string rack_of(int slots);

// Each slot tests one panel after another, in simulated time and with no database.
struct Shift {
  struct Visit {
    int slot{};
    Time began;
    RunRecord run;
    std::vector<std::string> abuses;
    Seconds lit_before_readings{};  // As the simulated panel saw it.
  };

  std::string bench;
  std::vector<std::string> panels{"B140RTN02.1"};  // The slots take them in turn.
  Parameters parameters;
  Seconds length{};  // No panel is loaded after it, but each slot has one.
  Seconds handling{15s};
  // With a first unit, the panels are those of the simulated production, and have early looks. With a model too, they
  // may pass by it. The first and every fiftieth are audits.
  int first_unit{};
  const WarmUpModel* model{};
  // Called as each panel is loaded.
  std::function<sim::TrueValues(int slot)> truth;
  std::function<void(int slot, sim::Rack& rack, const std::stop_source& stop)> loaded;

  // In the order that they ended.
  [[nodiscard]] std::vector<Visit> work() const;
};

}  // namespace panelqc::test
