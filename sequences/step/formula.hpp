#pragma once

#include "core/base/text_template.hpp"
#include "sequences/step/step.hpp"

// What a sequence writes with variables in it. Each constructor throws InputError for a name that no earlier step sets.
namespace panelqc {

// An expression that may also compare a text, as in `verdict == PASS`, and say `and` and `or`.
class Formula {
public:
  Formula(const Node& node, PlanningContext& planning);

  // Only a lone name keeps its unit.
  [[nodiscard]] std::optional<Unit> unit() const { return unit_; }
  [[nodiscard]] double value(Workbench& work) const;
  [[nodiscard]] bool holds(Workbench& work) const { return value(work) != 0; }

private:
  // The expression has a variable of that `stand_in` in its place.
  struct Comparison {
    std::string stand_in;
    std::string name;
    std::string text;
  };

  [[nodiscard]] std::string take_comparison(const std::string& name, std::string_view& rest, const Node& node,
                                            const PlanningContext& planning);

  std::string expression_;
  std::vector<Comparison> comparisons_;
  std::optional<Unit> unit_;
};

// A text with gaps such as `{serial}`.
class Phrase {
public:
  Phrase(const Node& node, const PlanningContext& planning);

  [[nodiscard]] std::string text(const Workbench& work, const TextTemplate::Escape& escape = std::identity{}) const;

private:
  TextTemplate text_;
};

[[nodiscard]] Names variable_names(const PlanningContext& planning);
// Throws StationFault if the variable has no value in this run.
[[nodiscard]] TextTemplate::Filling value_of(const std::string& name, const Workbench& work);

}  // namespace panelqc
