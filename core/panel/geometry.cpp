#include "core/panel/geometry.hpp"

#include <fmt/format.h>

#include "core/yaml/yaml.hpp"

namespace panelqc {
namespace {

Millimetres read_coordinate(const Node& node, Millimetres extent) {
  const bool relative = written_unit(node.text()) == Unit::percent;
  const bool is_fraction = contains(node.text(), "/") && written_unit(node.text()) == Unit::none;
  const auto distance = relative      ? extent * (node.as<Percent>().value / 100)
                        : is_fraction ? extent * node.as<double>()
                                      : node.as<Millimetres>();
  if (abs(distance) > extent) {
    node.fail(coded("off_active_area", "{} is off the active area, which measures {} that way.", quote(node.text()),
                    to_string(extent)));
  }
  return distance < Millimetres{} ? extent + distance : distance;
}

}  // namespace

Position read_position(const Node& node, Size area) {
  if (node.is_scalar()) {
    static_cast<void>(node.index_in({"centre", "center"}));
    return area.centre();
  }
  return {read_coordinate(node.items(2)[0], area.width), read_coordinate(node.items(2)[1], area.height)};
}

std::string to_string(Position position) {
  return fmt::format("({:.1f}, {:.1f}) mm", position.x.value, position.y.value);
}

std::string to_string(Resolution resolution) { return fmt::format("{} x {}", resolution.width, resolution.height); }

}  // namespace panelqc
