#include <algorithm>

#include <fmt/format.h>

#include "core/panel/panel.hpp"
#include "core/panel/panel_sections.hpp"
#include "core/panel/panel_shape.hpp"

namespace panelqc {
namespace {

constexpr std::size_t longest_ancestry = 8;

// Maps merge key by key; anything else replaces what was there.
void overlay(Node& base, const Node& changes) {
  if (!base.is_map() || !changes.is_map()) {
    base = changes;
    return;
  }
  base.where = changes.where;
  base.key_where = changes.key_where;
  for (const auto& change : changes.children) {
    const auto same_key = [&](const Node& entry) { return same_ignoring_case(entry.key, change.key); };
    if (const auto entry = std::ranges::find_if(base.children, same_key); entry != base.children.end()) {
      overlay(*entry, change);
    } else {
      base.children.push_back(change);
    }
  }
}

bool has_layout(const PanelSpec& panel, int points) {
  return points == 1 || points == 5 || points == 13 || panel.layouts.contains(points);
}

std::map<int, std::vector<Position>> read_layouts(const Node& node, Size area) {
  std::map<int, std::vector<Position>> layouts;
  for (const auto& entry : node.entries()) {
    const int count = Node::of_text(entry.key, entry.key_where).integer(1, 1000);
    auto& points = layouts[count];
    for (const auto& item : entry.items(count)) {
      const auto point = read_position(item, area);
      if (std::ranges::count(points, point) > 0) {
        item.fail(coded("point_twice", "this point is in the layout twice."));
      }
      points.push_back(point);
    }
  }
  return layouts;
}

std::vector<PanelLimit> read_limits(const Node& node, const PanelSpec& panel) {
  std::vector<PanelLimit> limits;
  for (const auto& entry : node.entries()) {
    const auto key = panel.key(entry.key);
    if (!key) {
      entry.fail_key(coded("unknown_limit", "unknown key {} in the limits. {}", quote(entry.key),
                           suggest(entry.key, names_of(panel.keys->keys()))));
    }
    const Fields fields{entry, "the limit " + quote(key->name), panel_shape()["limits"]["*"].keys()};
    const auto limit = read_limit(fields, key->unit);
    if (limit == Limit{}) {
      entry.fail_key(coded("limit_empty", "the limit {} has no min, typ or max.", quote(key->name)));
    }
    if (key->points > 0 && !has_layout(panel, key->points)) {
      entry.fail_key(
          coded("layout_needed", "this needs a layout of {} points. List their positions under layouts.", key->points));
    }
    limits.push_back({*key, limit, entry.key_where});
  }
  return limits;
}

Method read_method(const Node& node, const PanelSpec& panel) {
  const Fields fields{node, "the method", panel_shape()["method"].keys()};
  Method method;
  method.warm_up = fields.positive<Seconds>("warm_up").value_or(method.warm_up);
  method.edge_margin = fields.positive<Millimetres>("edge_margin").value_or(method.edge_margin);
  const auto* level = fields.find("crosstalk_level");
  method.crosstalk_level = level != nullptr ? level->integer(1, panel.max_level()) : (panel.max_level() + 1) / 2;
  if (const auto* rise = fields.find("rise")) {
    method.rise = rise->choice<Edge>(panel_shape()["method"]["rise"].choices);
  }
  if (const auto* points = fields.find("luminance_points")) {
    method.luminance_points = points->integer(1, 1000);
    if (!has_layout(panel, method.luminance_points)) {
      points->fail(
          coded("no_such_layout", "there is no layout of that many points. List their positions under layouts."));
    }
  }
  if (const auto* form = fields.find("uniformity")) {
    method.uniformity = form->choice<UniformityForm>(panel_shape()["method"]["uniformity"].choices);
  }
  method.view_contrast = fields.positive<double>("view_contrast").value_or(method.view_contrast);
  if (const auto* room = fields.find("room_temperature")) {
    method.room_temperature =
        read_range<Celsius>({*room, "the room temperature", panel_shape()["method"]["room_temperature"].keys()});
  }
  // A panel draws most where its liquid crystal is driven hardest.
  const auto* worst = fields.find("worst_pattern");
  const bool black = worst != nullptr ? worst->index_in(panel_shape()["method"]["worst_pattern"].choices) == 0
                                      : panel.mode == DisplayMode::normally_white;
  method.worst_pattern = black ? Pattern::black() : Pattern::white();
  return method;
}

PanelSpec read_panel(const Node& root, const KeyCatalogue& keys) {
  const Fields fields{root, "the panel", panel_shape().keys()};
  const auto section = [&](std::string_view key) { return fields.find(key) != nullptr ? fields.get(key) : Node{}; };
  const auto& pixels = fields.get("pixels").items(2);
  const auto& area = fields.get("active_area").items(2);
  PanelSpec panel{
      .name = fields.get("panel").text(),
      .maker = fields.text_or("maker", ""),
      .pixels = {pixels[0].integer(16, 16384), pixels[1].integer(16, 16384)},
      .active_area = {area[0].positive<Millimetres>(), area[1].positive<Millimetres>()},
      .bits = fields.get("bits").index_in({"6", "8"}) == 0 ? 6 : 8,
      .mode = fields.get("mode").choice<DisplayMode>(panel_shape()["mode"].choices),
      .keys = &keys,
      .is_example = fields.find("example") != nullptr && fields.get("example").boolean(),
      .decision = read_decision(fields),
  };
  panel.layouts = read_layouts(section("layouts"), panel.active_area);
  panel.method = read_method(section("method"), panel);
  panel.limits = read_limits(fields.get("limits"), panel);
  if (const auto* pitch = fields.find("pixel_pitch")) {
    panel.pixel_pitch = {pitch->items(2)[0].positive<Millimetres>(), pitch->items(2)[1].positive<Millimetres>()};
    panel.pixel_pitch_where = pitch->where;
  }
  panel.edid_colours = read_edid_colours(section("edid_colours"));
  panel.label = read_label_rule(section("label"));
  panel.other_rows = read_other_rows(section("other_rows"));
  panel.backlight = read_backlight(section("backlight"));
  panel.rails = read_rails(fields.get("rails"), panel);
  panel.pins = read_pins(section("pins"), panel);
  panel.power_order = read_power_order(section("power_sequence"), panel);
  panel.timing_table = read_timing_table(section("timing_table"));
  if (const auto* timing = fields.find("timing")) {
    panel.timing = read_timing(*timing, panel.pixels);
  }
  if (const auto* edid = fields.find("edid")) {
    panel.identities = read_identities(*edid);
  }
  return panel;
}

std::vector<std::string> loosened_keys(const PanelSpec& base, const PanelSpec& panel) {
  std::vector<std::string> keys;
  for (const auto& [key, before, where] : base.limits) {
    const auto after = panel.limit(key.name);
    if ((before.min && after.min < before.min) || (before.max && after.max > before.max)) {
      keys.push_back(key.name);
    }
  }
  return keys;
}

}  // namespace

PanelSpec load_panel(const Source& source, const KeyCatalogue& keys) {
  std::vector sources{source};
  std::vector trees{with_tolerances_spelt_out(parse_source(source), keys)};
  while (const auto* parent = trees.back().find("extends")) {
    auto next = open_source(FileKind::panel, *parent, sources.back());
    if (std::ranges::any_of(sources, [&](const Source& seen) { return same_file(seen, next); })) {
      parent->fail(coded("extends_itself", "{} ends up extending itself.", next.name));
    }
    if (sources.size() == longest_ancestry) {
      parent->fail(
          coded("extends_too_deep", "panels extend each other deeper than the limit of {} files.", longest_ancestry));
    }
    trees.push_back(with_tolerances_spelt_out(parse_source(next), keys));
    sources.push_back(std::move(next));
  }
  auto merged = trees.back();
  const auto base = read_panel(merged, keys);
  std::for_each(trees.rbegin() + 1, trees.rend(), [&](const Node& changes) { overlay(merged, changes); });
  auto panel = read_panel(merged, keys);
  panel.loosened = loosened_keys(base, panel);
  panel.base_name = base.name;
  panel.content = canonical_text(merged);
  panel.sources = std::move(sources);
  return panel;
}

}  // namespace panelqc
