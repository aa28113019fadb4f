#pragma once

#include "tests/support/production.hpp"

namespace panelqc::test {

// Takes the values of `incoming` straight from the simulated panel's physics, at the times that a run takes them. That
// is a hundred times faster than the wires. It knows only what B140RTN02.1 limits.
class QuickPanels {
public:
  // Each key's noise, uncertainty and limit are those of real runs of that plan.
  explicit QuickPanels(const Plan& plan);

  // A full run, with its looks.
  [[nodiscard]] RunRecord run(const sim::Options& options) const;

private:
  const Plan* plan_;
  RunRecord typical_;
  std::map<std::string, double> noise_;
};

}  // namespace panelqc::test
