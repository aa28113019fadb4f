#include "core/geometry.hpp"

#include <fmt/format.h>

namespace panelqc {

std::string to_string(Position position) {
  return fmt::format("({:.1f}, {:.1f}) mm", position.x.value, position.y.value);
}

std::string to_string(Resolution resolution) { return fmt::format("{} x {}", resolution.width, resolution.height); }

}  // namespace panelqc
