#include "core/panel_file/panel_file.hpp"

#include <algorithm>
#include <functional>

#include <fmt/format.h>

#include "core/panel/panel_shape.hpp"
#include "core/panel_file/panel_sections.hpp"

namespace panelqc {
namespace {

constexpr std::size_t longest_ancestry = 8;

// A key of the engineer's own must state its unit, so that a misspelt key never passes for one.
std::optional<Key> key_of_row(const Node& entry, const PanelSpec& panel) {
  auto key = panel.keys->find(entry.key, panel);
  const auto* const unit = entry.is_map() ? entry.find("unit") : nullptr;
  if (key && unit != nullptr && unit->unit() != key->unit) {
    unit->fail(
        coded("key_unit_differs", "{} is a datasheet key, and this value is not in its unit.", quote(key->name)));
  }
  if (key || unit == nullptr) {
    return key;
  }
  const auto name = Node::of_text(entry.key, entry.key_where).identifier();
  return Key{.name = name, .label = name, .unit = unit->unit(), .step = "exec"};
}

PanelLimit read_row(const Node& entry, const PanelSpec& panel, const Node& rails) {
  const auto key = key_of_row(entry, panel);
  if (!key || (!key->rail.empty() && rails.find(key->rail) == nullptr)) {
    auto advice = suggest(entry.key, names_of(panel.keys->keys()));
    if (advice.code == "choose_from") {
      advice = coded("keys_in_reference", "`panelqc reference` lists the keys.");
    }
    entry.fail_key(joined({coded("unknown_limit", "unknown key {} in the limits. {}", quote(entry.key), advice),
                           coded("own_key_needs_unit", "A key of your own must state its unit.")}));
  }
  const Fields fields{entry, "the limit " + quote(key->name), panel_shape()["limits"]["*"].keys()};
  const auto is_a_percentage = [](const Node& bound) { return contains(bound.scalar, "%"); };
  if (key->points > 0 && key->unit == Unit::none && std::ranges::any_of(entry.children, is_a_percentage)) {
    entry.fail_key(
        coded("uniformity_formula_needed",
              "a percentage needs its formula. Write it under method, as in uniformity: min_over_max_percent."));
  }
  const auto limit = read_limit(fields, key->unit);
  if (limit == Limit{}) {
    entry.fail_key(coded("limit_empty", "the limit {} has no min, typ or max.", quote(key->name)));
  }
  if (key->points > 0 && !panel.has_layout(key->points)) {
    entry.fail_key(
        coded("layout_needed", "this needs a layout of {} points. List their positions under layouts.", key->points));
  }
  if (key->name == "idd_" + key->pattern && panel.method.find_pattern(key->pattern) == nullptr) {
    entry.fail_key(
        coded("pattern_needed", "this needs a pattern called {} under the method's patterns.", quote(key->pattern)));
  }
  return {*key, limit, entry.key_where};
}

// Reads one section after another. What it cannot read keeps a usual value, so that the rest is still checked.
class PanelReader {
public:
  PanelReader(const Node& root, const KeyCatalogue& keys, InputErrors& errors)
      : fields_{root, "the panel", panel_shape().keys(), errors},
        errors_{&errors},
        panel_{.pixels = {1920, 1080}, .active_area = {{2000}, {2000}}, .bits = 8, .keys = &keys} {}

  PanelSpec read() && {
    read_description();
    section("layouts", [&](const Node& node) { panel_.layouts = read_layouts(node, panel_.active_area); });
    section("method", [&](const Node& node) { panel_.method = read_method(node, panel_, *errors_); });
    required("limits", [&](const Node& node) {
      const auto rails = or_empty("rails");
      for (const auto& entry : node.entries()) {
        errors_->attempt([&] { panel_.limits.push_back(read_row(entry, panel_, rails)); });
      }
    });
    read_power();
    read_video();
    optional("pixel_pitch", [&](const Node& node) {
      panel_.pixel_pitch = {node.items(2)[0].positive<Millimetres>(), node.items(2)[1].positive<Millimetres>()};
      panel_.pixel_pitch_where = node.where;
    });
    section("edid_colours", [&](const Node& node) { panel_.edid_colours = read_edid_colours(node); });
    section("pages", [&](const Node& node) {
      for (const auto& page : node.entries()) {
        for (const auto& key : page.items()) {
          panel_.pages[key.identifier()] = page.key;
        }
      }
    });
    optional("environment", [&](const Node& node) { panel_.environment = read_environment(node); });
    section("label", [&](const Node& node) { panel_.label = read_label_rule(node); });
    section("other_rows", [&](const Node& node) { panel_.other_rows = read_other_rows(node); });
    return std::move(panel_);
  }

private:
  using Reader = std::function<void(const Node&)>;

  [[nodiscard]] Node or_empty(const char* key) const {
    return fields_.find(key) != nullptr ? fields_.get(key) : Node{};
  }

  bool required(const char* key, const Reader& read) {
    return errors_->attempt([&] { read(fields_.get(key)); });
  }
  void optional(const char* key, const Reader& read) {
    static_cast<void>(fields_.find(key) != nullptr && required(key, read));
  }
  bool section(const char* key, const Reader& read) {
    return errors_->attempt([&] { read(or_empty(key)); });
  }

  void read_description() {
    required("panel", [&](const Node& node) { panel_.name = node.text(); });
    optional("maker", [&](const Node& /*node*/) { panel_.maker = fields_.text_or("maker", ""); });
    optional("example", [&](const Node& node) { panel_.is_example = node.boolean(); });
    optional("draft", [&](const Node& node) { panel_.is_draft = node.boolean(); });
    optional("unconfirmed", [&](const Node& node) {
      if (!panel_.is_draft && !node.is_null() && !node.items().empty()) {
        node.items().front().fail(
            coded("value_unconfirmed",
                  "{} was read from a picture. Compare it with the datasheet, and then take it off this list.",
                  node.items().front().text()));
      }
    });
    required("pixels", [&](const Node& node) {
      panel_.pixels = {node.items(2)[0].integer(16, 16384), node.items(2)[1].integer(16, 16384)};
    });
    required("active_area", [&](const Node& node) {
      panel_.active_area = {node.items(2)[0].positive<Millimetres>(), node.items(2)[1].positive<Millimetres>()};
    });
    required("bits", [&](const Node& node) {
      panel_.bits = 6 + 2 * static_cast<int>(node.index_in({"6", "8", "10"}));
    });
    section("backlight", [&](const Node& node) { panel_.backlight = read_backlight(node); });
    panel_.mode = DisplayMode::normally_black;
    if (panel_.backlight.drive != BacklightDrive::none) {
      required("mode",
               [&](const Node& node) { panel_.mode = node.choice<DisplayMode>(panel_shape()["mode"].choices); });
    }
    errors_->attempt([&] { panel_.decision = read_decision(fields_); });
  }

  void read_power() {
    optional("bus", [&](const Node& node) {
      panel_.bus.emplace();  // Even a bus with a fault has its place in the order.
      panel_.bus = read_bus(node);
    });
    required("rails", [&](const Node& node) { panel_.rails = read_rails(node, panel_, *errors_); });
    const bool has_pins = section("pins", [&](const Node& node) { panel_.pins = read_pins(node, panel_); });
    // Otherwise each signal that it names would be an error of its own.
    if (has_pins && panel_.find_rail(signals::vdd) != nullptr && panel_.find_rail(signals::vled) != nullptr) {
      section("power_sequence", [&](const Node& node) { panel_.power_order = read_power_order(node, panel_); });
      optional("touch", [&](const Node& node) { panel_.touch = read_touch(node, panel_); });
      optional("self_test", [&](const Node& node) { panel_.self_test = read_self_test(node, panel_); });
    }
  }

  void read_video() {
    optional("interface", [&](const Node& node) {
      enum class Interface { lvds, edp, vbyone, rgb, mipi, spi };
      panel_.has_edid = node.choice<Interface>(panel_shape()["interface"].choices) < Interface::rgb;
    });
    optional("edid", [&](const Node& node) {
      panel_.has_edid = !node.is_scalar() || !same_ignoring_case(node.text(), "none");
      panel_.identities = panel_.has_edid ? read_identities(node) : std::vector<EdidIdentity>{};
    });
    section("timing_table", [&](const Node& node) { panel_.timing_table = read_timing_table(node); });
    panel_.timing = panel_.has_edid ? std::nullopt : std::optional{VideoTiming::usual_for(panel_.pixels)};
    optional("timing", [&](const Node& node) { panel_.timing = read_timing(node, panel_.pixels); });
  }

  Fields fields_;
  InputErrors* errors_;
  PanelSpec panel_;
};

bool is_marked_as_draft(const Node& root) {
  const auto* mark = root.find("draft");
  return mark != nullptr && mark->is_scalar() && mark->boolean();
}

PanelSpec read_panel(const Node& root, const KeyCatalogue& keys, InputErrors& errors) {
  std::vector<Message> stand_ins;
  const auto whole = is_marked_as_draft(root) ? with_stand_ins(root, stand_ins) : root;
  auto panel = PanelReader{whole, keys, errors}.read();
  std::ranges::move(stand_ins_of_rails(panel), std::back_inserter(stand_ins));
  panel.stand_ins = std::move(stand_ins);
  return panel;
}

void add_standard(const Node& reference, PanelSpec& panel) {
  const auto naming = std::ranges::find(panel.sources, reference.where.file.text(), &Source::name);
  auto source = open_source(FileKind::standard, reference, naming != panel.sources.end() ? *naming : panel.sources[0]);
  const auto root = parse_source(source);
  panel.standard = read_standard(root, panel.active_area, panel.pixels);
  for (const auto& rule : panel.standard.rules) {
    const auto other = panel.key(rule.key.name);
    if (panel.states(rule.key.name) || (other && other->nature != Nature::cosmetic)) {
      throw InputError{rule.where, coded("rule_name_taken", "the panel has a key called {} already.", rule.key.name)};
    }
    if (rule.most) {
      panel.limits.push_back({rule.key, {.max = *rule.most}, rule.where});
    }
  }
  panel.content += canonical_text(root);
  panel.sources.insert(panel.sources.begin() + 1, std::move(source));
}

// They come last, since they may limit the counts of the standard.
void add_ranks(const Node& root, PanelSpec& panel, InputErrors& errors) {
  errors.attempt([&] {
    if (const auto* grades = root.find("grades")) {
      panel.grades = read_ranks(*grades, panel);
    }
  });
  errors.attempt([&] {
    if (const auto* bins = root.find("bins")) {
      for (const auto& set : bins->entries()) {
        panel.bins[Node::of_text(set.key, set.key_where).identifier()] = read_ranks(set, panel);
      }
    }
  });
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

void overlay(Node& base, const Node& changes) {
  const bool are_ranks = same_ignoring_case(changes.key, "grades") || same_ignoring_case(changes.key, "bins");
  if (!base.is_map() || !changes.is_map() || are_ranks) {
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

PanelSpec load_panel(const Source& source, const KeyCatalogue& keys) {
  InputErrors errors;
  auto panel = load_panel(source, keys, errors);
  errors.throw_if_any();
  return panel;
}

PanelSpec load_panel(const Source& source, const KeyCatalogue& keys, InputErrors& errors) {
  std::vector sources{source};
  std::vector trees{with_shorthand_spelt_out(parse_source(source), keys, errors)};
  while (const auto* parent = trees.back().find("extends")) {
    auto next = open_source(FileKind::panel, *parent, sources.back());
    if (std::ranges::any_of(sources, [&](const Source& seen) { return same_file(seen, next); })) {
      parent->fail(coded("extends_itself", "{} ends up extending itself.", next.name));
    }
    if (sources.size() == longest_ancestry) {
      parent->fail(
          coded("extends_too_deep", "panels extend each other deeper than the limit of {} files.", longest_ancestry));
    }
    trees.push_back(with_shorthand_spelt_out(parse_source(next), keys, errors));
    sources.push_back(std::move(next));
  }
  auto merged = trees.back();
  // A file that is extended need not be whole by itself. Any fault that stays is found again in the whole.
  InputErrors of_the_base_alone;
  const auto base = read_panel(merged, keys, trees.size() == 1 ? errors : of_the_base_alone);
  std::for_each(trees.rbegin() + 1, trees.rend(), [&](const Node& changes) { overlay(merged, changes); });
  auto panel = trees.size() == 1 ? base : read_panel(merged, keys, errors);
  panel.is_draft = panel.is_draft || base.is_draft;
  panel.loosened = loosened_keys(base, panel);
  panel.base_name = base.name;
  // A citation changes no method.
  std::erase_if(merged.children, [](const Node& section) { return same_ignoring_case(section.key, "pages"); });
  panel.content = canonical_text(merged) + order_of_ranks(merged);
  panel.sources = std::move(sources);
  if (const auto* standard = merged.find("standard")) {
    errors.attempt([&] { add_standard(*standard, panel); });
  }
  add_ranks(merged, panel, errors);
  panel.tree = std::make_shared<const Node>(std::move(merged));
  return panel;
}

PanelSpec load_kept_panel(std::vector<Source> sources, const KeyCatalogue& keys) {
  const auto bundle = std::make_shared<const std::vector<Source>>(std::move(sources));
  const auto first = std::ranges::find(*bundle, FileKind::panel, &Source::kind);
  if (first == bundle->end()) {
    throw InputError{coded("panel_file_not_kept", "its panel file was not kept.")};
  }
  return load_panel({.kind = FileKind::panel, .name = first->name, .text = first->text, .bundle = bundle}, keys);
}

}  // namespace panelqc
