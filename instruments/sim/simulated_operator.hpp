#pragma once

#include "core/operator.hpp"
#include "instruments/sim/fixture.hpp"

namespace panelqc::sim {

// What the operator's hands do to the fixture in answer to that question: they change the panel for a good one, or
// back.
void handle_panel(Fixture& fixture, const Question& question);

// Weighs and measures the simulated panel, reports the defects that show on its picture, turns a probe's ring, and
// proves the fixture. Any other question goes on to a person.
class SimulatedOperator final : public Operator {
public:
  SimulatedOperator(Fixture& fixture, const Bench& bench, Clock& clock, Operator& person)
      : fixture_{&fixture}, clock_{&clock}, person_{&person}, gauges_{fixture.miscalibrate(bench.gauges)} {}

  std::string ask(const Question& question, const std::stop_token& stop) override;

private:
  std::string next_defect();

  Fixture* fixture_;
  Clock* clock_;
  Operator* person_;
  Miscalibration gauges_;
  std::size_t looked_at_{};
};

}  // namespace panelqc::sim
