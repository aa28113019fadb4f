#pragma once

#include "sequences/plan/plan.hpp"

namespace panelqc {

// Within each stretch of movable steps, their readings are taken first, each once and by a short tour. Those steps of
// it that need no warm panel go into the end of a warm-up just before it.
void reorder(std::vector<PlanItem>& items, const PanelSpec& panel, const Bench& bench);

}  // namespace panelqc
