#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/base/text.hpp"
#include "core/base/units.hpp"

namespace panelqc {

// Which of a datasheet's conditions a measurement depends on.
enum class Nature { other, optical, electrical, cosmetic };

enum class Better { either, less, more };

// A measurement that a panel file can limit. Its values and limits are always in `unit`.
struct Key {
  std::string name;
  std::string label;
  Unit unit{};
  Nature nature{};
  Better better{};
  Limit real;             // Every real panel, good or bad, lies within these bounds.
  std::string_view step;  // That which measures it with no operator, if there is one.
};

[[nodiscard]] std::optional<Key> find_key(std::string_view name);
[[nodiscard]] Names key_names();

// The 9 of `uniformity_9`.
[[nodiscard]] std::optional<int> uniformity_points(std::string_view key);

}  // namespace panelqc
