#pragma once

#include <string_view>
#include <vector>

#include "core/base/text.hpp"

namespace panelqc {

// The keys that a YAML value may have, or the words that it may be. The readers of a file take theirs from its shape,
// and `panelqc schema` prints it.
struct Shape {
  // `*` stands for any key, and a name that starts with ^ is a pattern.
  template <std::convertible_to<std::string_view> Name>
  Shape(const Name& key, std::vector<Shape> inner = {}) : name{key}, children{std::move(inner)} {}

  [[nodiscard]] static Shape choice(std::string_view key, Names words);
  // Its children's shape is that of each item too.
  [[nodiscard]] static Shape list(std::string_view key, std::vector<Shape> inner);
  // One for each name, all with those children.
  [[nodiscard]] static std::vector<Shape> each(const Names& names, const std::vector<Shape>& inner = {});

  [[nodiscard]] const Shape& operator[](std::string_view key) const;
  [[nodiscard]] Names keys() const { return names_of(children); }

  std::string_view name;
  std::vector<Shape> children;
  Names choices;
  bool is_list{};
};

[[nodiscard]] const Shape& panel_shape();

}  // namespace panelqc
