#pragma once

#include <vector>

#include "metrology/signal/pulses.hpp"

namespace panelqc {

// Roughly where an edge is, and the steady stretches that give its two levels.
struct Transition {
  Stretch before;
  Stretch moving;
  Stretch after;
};

struct Transitions {
  std::vector<Transition> complete;
  bool flat{};
};

// In a signal with two levels, from which spikes and pulses have been removed.
[[nodiscard]] Transitions find_transitions(Samples signal);

}  // namespace panelqc
