#pragma once

#include "sequences/step/formula.hpp"

// The words of a sequence that decide, while it runs, which steps come next.
namespace panelqc {

// Some steps, as the engine offers them to the word that they stand in.
class Block {
public:
  virtual ~Block() = default;

  virtual void run() = 0;
  // The steps set their variables, but none of their values is judged or recorded.
  virtual void try_out() = 0;
  // Their keys are then listed as not measured, unless another step gives them.
  virtual void skip() = 0;
};

using Steering = std::function<void(Workbench& work, Block& steps, Block& otherwise)>;

[[nodiscard]] Steering branch_on(Formula condition);
[[nodiscard]] Steering loop_while(Formula condition, int most_rounds);

// The settings that a search may try. They are evenly spaced, and `last` is the number of the highest.
struct SearchRange {
  std::string name;
  Unit unit{};
  double from{};
  double resolution{};
  int last{};

  explicit SearchRange(const Fields& search);

  [[nodiscard]] double setting(int number) const { return from + number * resolution; }
  // It may need that many rounds of its steps.
  [[nodiscard]] int most_rounds() const;
};

// Call this once the steps inside the search have been planned, since its value comes from them.
[[nodiscard]] Steering search_over(SearchRange range, const Fields& search, PlanningContext& planning);

}  // namespace panelqc
