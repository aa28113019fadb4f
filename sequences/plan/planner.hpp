#pragma once

#include "sequences/plan/plan.hpp"

namespace panelqc {

// Within each stretch of movable steps, their readings are taken first, each once and by a short tour. Those steps of
// it that need no warm panel go into the end of a warm-up just before it.
void reorder(std::vector<PlanItem>& items, const PanelSpec& panel, const Bench& bench);

// Steps can share readings until a barrier, or until one is asked for again, which is meant to look again.
class StepStretch {
public:
  // Returns whether that step can be in the same stretch as the one before.
  [[nodiscard]] bool goes_on_with(const Step& step);

private:
  std::set<std::string> keys_;
  bool open_{};
};

[[nodiscard]] inline bool fits_into_warm_up(const Step& step) { return step.movable && step.needs == Needs::power; }

// How long the probe takes from one point to another.
[[nodiscard]] Seconds travel_time(const Bench& bench, Position from, Position to);

}  // namespace panelqc
