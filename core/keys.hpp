#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/text.hpp"
#include "core/units.hpp"

namespace panelqc {

// A measurement that a panel file can limit. Its values and limits are always in `unit`.
struct Key {
  std::string name;
  std::string label;
  Unit unit{};
};

[[nodiscard]] std::optional<Key> find_key(std::string_view name);
[[nodiscard]] Names key_names();

// The 9 of `uniformity_9`.
[[nodiscard]] std::optional<int> uniformity_points(std::string_view key);

}  // namespace panelqc
