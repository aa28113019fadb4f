#include "instruments/roles/generator.hpp"

#include <cmath>

namespace panelqc {

Rectangle in_pixels(const Box& box, Resolution screen) {
  const auto left = std::lround(box.left * screen.width);
  const auto top = std::lround(box.top * screen.height);
  return {std::lround(box.right * screen.width) - left, std::lround(box.bottom * screen.height) - top, left, top};
}

std::array<long, 3> in_levels(Colour colour) {
  return {std::lround(colour.red * 255), std::lround(colour.green * 255), std::lround(colour.blue * 255)};
}

}  // namespace panelqc
