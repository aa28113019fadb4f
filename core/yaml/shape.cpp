#include "core/yaml/shape.hpp"

#include <algorithm>

namespace panelqc {

std::vector<Shape> Shape::each(const Names& names, const std::vector<Shape>& inner) {
  std::vector<Shape> shapes;
  std::ranges::transform(names, std::back_inserter(shapes), [&](std::string_view key) {
    return Shape{key, {}, inner};
  });
  return shapes;
}

const Shape& Shape::operator[](std::string_view key) const {
  return children.at(std::ranges::find(children, key, &Shape::name) - children.begin());
}

}  // namespace panelqc
