#include <algorithm>

#include <fmt/format.h>

#include "core/panel.hpp"
#include "core/panel_sections.hpp"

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

std::vector<PanelLimit> read_limits(const Node& node) {
  std::vector<PanelLimit> limits;
  for (const auto& entry : node.entries()) {
    const auto key = find_key(entry.key);
    if (!key) {
      entry.fail_key(
          fmt::format("unknown key {} in the limits. {}", quote(entry.key), suggest(entry.key, key_names())));
    }
    const Fields fields{entry, "the limit " + quote(key->name), {"min", "typ", "max"}};
    const auto limit = read_limit(fields, key->unit);
    if (limit == Limit{}) {
      entry.fail_key(fmt::format("the limit {} has no min, typ or max.", quote(key->name)));
    }
    limits.push_back({*key, limit});
  }
  return limits;
}

Method read_method(const Node& node, const PanelSpec& panel) {
  const Fields fields{node, "the method", {"warm_up", "edge_margin", "crosstalk_level", "rise", "worst_pattern"}};
  Method method;
  method.warm_up = fields.positive<Seconds>("warm_up").value_or(method.warm_up);
  method.edge_margin = fields.positive<Millimetres>("edge_margin").value_or(method.edge_margin);
  const auto* level = fields.find("crosstalk_level");
  method.crosstalk_level = level != nullptr ? level->integer(1, panel.max_level()) : (panel.max_level() + 1) / 2;
  if (const auto* rise = fields.find("rise")) {
    method.rise = rise->choice<Edge>({"white_to_black", "black_to_white"});
  }
  // A panel draws most where its liquid crystal is driven hardest.
  const auto* worst = fields.find("worst_pattern");
  const bool black =
      worst != nullptr ? worst->index_in({"black", "white"}) == 0 : panel.mode == DisplayMode::normally_white;
  method.worst_pattern = black ? Pattern::black() : Pattern::white();
  return method;
}

PanelSpec read_panel(const Node& root) {
  const Fields fields{root,
                      "the panel",
                      {"panel", "extends", "maker", "pixels", "active_area", "bits", "mode", "limits", "method",
                       "rails", "backlight", "power_sequence", "timing", "timing_table", "edid"}};
  const auto section = [&](std::string_view key) { return fields.find(key) != nullptr ? fields.get(key) : Node{}; };
  const auto& pixels = fields.get("pixels").items(2);
  const auto& area = fields.get("active_area").items(2);
  PanelSpec panel{
      .name = fields.get("panel").text(),
      .maker = fields.text_or("maker", ""),
      .pixels = {pixels[0].integer(16, 16384), pixels[1].integer(16, 16384)},
      .active_area = {area[0].positive<Millimetres>(), area[1].positive<Millimetres>()},
      .bits = fields.get("bits").index_in({"6", "8"}) == 0 ? 6 : 8,
      .mode = fields.get("mode").choice<DisplayMode>({"normally_white", "normally_black"}),
      .limits = read_limits(fields.get("limits")),
  };
  panel.method = read_method(section("method"), panel);
  read_supplies(fields.get("rails"), section("backlight"), panel);
  panel.power_sequence = read_power_sequence(section("power_sequence"));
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
  for (const auto& [key, before] : base.limits) {
    const auto after = panel.limit(key.name);
    if ((before.min && after.min < before.min) || (before.max && after.max > before.max)) {
      keys.push_back(key.name);
    }
  }
  return keys;
}

}  // namespace

PanelSpec load_panel(const Source& source) {
  std::vector sources{source};
  std::vector trees{parse_source(source)};
  while (const auto* parent = trees.back().find("extends")) {
    auto next = open_source(*parent, sources.back());
    if (std::ranges::any_of(sources, [&](const Source& seen) { return same_file(seen, next); })) {
      parent->fail(fmt::format("{} ends up extending itself.", next.name));
    }
    if (sources.size() == longest_ancestry) {
      parent->fail(fmt::format("panels extend each other deeper than the limit of {} files.", longest_ancestry));
    }
    trees.push_back(parse_source(next));
    sources.push_back(std::move(next));
  }
  auto merged = trees.back();
  const auto base = read_panel(merged);
  std::for_each(trees.rbegin() + 1, trees.rend(), [&](const Node& changes) { overlay(merged, changes); });
  auto panel = read_panel(merged);
  panel.loosened = loosened_keys(base, panel);
  panel.sources = std::move(sources);
  return panel;
}

}  // namespace panelqc
