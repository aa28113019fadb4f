#pragma once

#include "sequences/step/step.hpp"

namespace panelqc {

// A key that a sequence gives a value itself, with the `unit`, `min`, `typ` and `max` that it wrote for it.
struct OwnKey {
  std::string name;
  Unit unit{};
  std::optional<Limit> limit;  // Without one, the panel's holds.
  std::vector<Note> deviations;

  // Declares the key as a variable. `known` is the unit that its value has anyway, if any.
  OwnKey(std::string key, const Fields& arguments, std::optional<Unit> known, PlanningContext& planning);

  [[nodiscard]] Value with(double value) const { return {name, value, "", limit, unit, {}, limit.has_value()}; }
};

}  // namespace panelqc
