#pragma once

#include "core/yaml/shape.hpp"
#include "sequences/plan/plan.hpp"

// The ways in which a step can be written.
namespace panelqc {

// This limit counts the steps with for_each and include written out.
inline constexpr std::size_t most_steps = 200'000;

// A step as it was written: `- name`, `- name: value` or `- name: {key: value}`.
struct Call {
  Node name;
  Node arguments;
};

[[nodiscard]] Call read_call(const Node& item);

// With whatever `on_fail` and `retries` the map has.
[[nodiscard]] Policy read_policy(const Node& node, Policy policy);

// A lone value becomes the value of the step's first key.
[[nodiscard]] Node as_map(Node arguments, const StepKind& kind);

// A list, or a range of whole numbers.
[[nodiscard]] std::vector<Node> values_of(const Node& list);

// The steps, and the loops and includes around them.
[[nodiscard]] const std::vector<StepKind>& sequence_words();

// Within it, any key that holds steps has the shape of its own `steps`.
[[nodiscard]] const Shape& sequence_shape();

}  // namespace panelqc
