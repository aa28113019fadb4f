#include <cmath>

#include <fmt/format.h>

#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

int read_level(const Node& node, int max_level) {
  if (written_unit(node.text()) != Unit::percent) {
    return node.integer(0, max_level);
  }
  if (node.not_negative<Percent>() > Percent{100}) {
    node.fail(coded("level_too_high", "a level can be 100 % at most."));
  }
  return static_cast<int>(std::lround(node.as<Percent>().value / 100 * max_level));
}

Pattern read_field(const Fields& fields, int max_level) {
  const auto* name = fields.find("pattern");
  const auto* grey = fields.find("grey");
  const auto* rgb = fields.find("rgb");
  if (std::ranges::count(std::array{name, grey, rgb}, nullptr) != 2) {
    fields.node().fail(coded("pattern_unclear", "give one of pattern, grey and rgb."));
  }
  if (grey != nullptr) {
    return Pattern::grey(read_level(*grey, max_level), max_level);
  }
  if (rgb != nullptr) {
    const auto level = [&](std::size_t i) { return static_cast<double>(read_level(rgb->items(3)[i], max_level)); };
    return {fmt::format("rgb {} {} {}", level(0), level(1), level(2)),
            {level(0) / max_level, level(1) / max_level, level(2) / max_level}};
  }
  const std::array named{Pattern::white(), Pattern::black(), Pattern::red(), Pattern::green(), Pattern::blue()};
  return named.at(name->index_in(names_of(named)));
}

Pattern read_pattern(const Fields& arguments, const PanelSpec& panel) {
  auto pattern = read_field(arguments, panel.max_level());
  if (const auto* node = arguments.find("box")) {
    const Fields box{*node, "the box", {"pattern", "grey", "rgb", "from", "to"}};
    const auto inside = read_field(box, panel.max_level());
    const auto [width, height] = panel.active_area;
    const auto from = read_position(box.get("from"), panel.active_area);
    const auto to = read_position(box.get("to"), panel.active_area);
    if (to.x <= from.x || to.y <= from.y) {
      box.get("to").fail(coded("box_corners", "a box goes from its top left corner to its bottom right."));
    }
    pattern.name += fmt::format(" with a {} box", inside.name);
    pattern.box = Box{inside.field, from.x / width, from.y / height, to.x / width, to.y / height};
  }
  return pattern;
}

Step make_show(const Fields& arguments, PlanningContext& planning) {
  const auto pattern = read_pattern(arguments, planning.panel);
  planning.declared["shown_level"] = Unit::none;
  planning.shown = pattern;
  return {.title = "show " + pattern.name,
          .roles = {Role::generator},
          .estimate = pattern_settling_time(planning.panel, planning.bench),
          .run = [pattern](Workbench& work) {
            work.optics.show(pattern);
            const auto [red, green, blue] = pattern.field;
            work.variables["shown_level"] = std::round(std::max({red, green, blue}) * work.panel.max_level());
            return Findings{};
          }};
}

}  // namespace

StepKind show_kind() {
  return {.name = "show",
          .purpose = "Puts a pattern on the panel. Give one of the first three arguments.",
          .arguments = {{"pattern", "`white`, `black`, `red`, `green` or `blue`."},
                        {"grey", "A level in the panel's own bits, or a percentage."},
                        {"rgb", "Three such levels."},
                        {"box", "One of the same three, with the corners `from` and `to`."}},
          .make = make_show};
}

}  // namespace panelqc
