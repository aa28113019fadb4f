#pragma once

#include <map>
#include <string>

#include "core/yaml.hpp"

namespace panelqc {

// By name in lower case.
using Parameters = std::map<std::string, Node, std::less<>>;

// Replaces `$name` and `${name}` in every value but those under `steps` or `stress`, which have parameters of their
// own. `$$` is a dollar sign. A value that is nothing but a parameter takes that parameter's place, so errors point to
// where it was set.
[[nodiscard]] Node substitute(Node node, const Parameters& parameters);

}  // namespace panelqc
