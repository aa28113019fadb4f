#pragma once

#include "core/yaml/shape.hpp"
#include "core/yaml/yaml.hpp"

namespace panelqc {

// What becomes of a value that is nearer to its limit than its uncertainty. The stricter rule is the greater.
enum class Decision { simple, guarded };

[[nodiscard]] inline const Names& decision_names() {
  static const Names names{"simple", "guarded"};
  return names;
}

// A panel, a sequence and a bench can each ask for a rule.
[[nodiscard]] inline Decision read_decision(const Fields& file) {
  const auto* rule = file.find("decision");
  return rule != nullptr ? rule->choice<Decision>(decision_names()) : Decision::simple;
}

[[nodiscard]] inline Shape decision_shape() {
  return Shape::choice("decision", "With `guarded`, a value that is nearer to a limit than its uncertainty fails.",
                       decision_names());
}

}  // namespace panelqc
