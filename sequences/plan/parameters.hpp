#pragma once

#include <map>
#include <string>

#include "core/yaml/yaml.hpp"

namespace panelqc {

// Parameters by their names, in lower case.
using Parameters = std::map<std::string, Node, std::less<>>;

// Counts what a sequence grows to as it is written out.
class Expansion {
public:
  // Before `value` is copied for `user`. Throws InputError past the limit.
  void add(const Node& value, const Node& user);

private:
  std::size_t values_{};
};

// Whether the value under that key is a list of steps.
[[nodiscard]] bool holds_steps(std::string_view key);

// Replaces `$name` and `${name}` in every value but those in a list of steps, which has parameters of their
// own. `$$` is a dollar sign. A value that is nothing but a parameter takes that parameter's place, so errors point to
// where it was set.
[[nodiscard]] Node substitute(Node node, const Parameters& parameters, Expansion& expansion);

}  // namespace panelqc
