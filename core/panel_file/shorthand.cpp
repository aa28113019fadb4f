#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "core/panel_file/panel_sections.hpp"

namespace panelqc {
namespace {

void spell_out_tolerance(Node& limit, Unit unit) {
  const auto text = replace_all(replace_all(limit.scalar, "+/-", "±"), "+-", "±");
  if (const auto sign = text.find("±"); sign != std::string::npos) {
    const auto tolerance =
        Node::of_text(std::string{trim(text.substr(sign + std::string_view{"±"}.size()))}, limit.where);
    auto typical = Node::of_text(std::string{trim(text.substr(0, sign))}, limit.where);
    if (written_unit(typical.scalar) == Unit::none && written_unit(tolerance.scalar) != Unit::percent) {
      typical.scalar = with_unit(typical.scalar, symbol(written_unit(tolerance.scalar).value_or(Unit::none)));
    }
    limit.kind = Node::Kind::map;
    limit.children = {typical, tolerance};
    limit.children[0].key = "typ";
    limit.children[1].key = "tolerance";
  }
  if (!limit.is_map() || limit.find("tolerance") == nullptr) {
    return;
  }
  const Fields fields{limit, "a limit with a tolerance", {"typ", "tolerance"}};
  const double typical = fields.get("typ").number(unit);
  const auto& tolerance = fields.get("tolerance");
  const bool relative = unit != Unit::percent && written_unit(tolerance.text()) == Unit::percent;
  const double width = std::abs(relative ? typical * tolerance.number(Unit::percent) / 100 : tolerance.number(unit));
  std::vector<Node> bounds;
  for (const auto& [name, value] : {std::pair{"min", typical - width}, {"typ", typical}, {"max", typical + width}}) {
    bounds.push_back(Node::of_text(with_unit(fmt::format("{:.12g}", value), symbol(unit)), tolerance.where));
    bounds.back().key = name;
  }
  limit.children = std::move(bounds);
}

// A range may be written as `3.3 V ± 0.3 V`, alone or as the `typ` among other fields.
void spell_out_range(Node& range, Unit unit) {
  const auto is_typical = [](const Node& entry) { return same_ignoring_case(entry.key, "typ"); };
  const auto typical = std::ranges::find_if(range.children, is_typical);
  if (typical == range.children.end() || range.find("tolerance") != nullptr) {
    return spell_out_tolerance(range, unit);
  }
  auto bounds = *typical;
  spell_out_tolerance(bounds, unit);
  if (bounds.is_map() && range.find("min") == nullptr && range.find("max") == nullptr) {
    range.children.erase(typical);
    std::ranges::copy(bounds.children, std::back_inserter(range.children));
  }
}

// Some makers call the voltage that is nearer to zero a negative rail's minimum.
void put_negative_bounds_in_order(Node& rail) {
  const auto bound = [&](const char* key) {
    return std::ranges::find_if(rail.children, [&](const Node& entry) { return same_ignoring_case(entry.key, key); });
  };
  const auto least = bound("min");
  const auto most = bound("max");
  if (least != rail.children.end() && most != rail.children.end() && least->as<Volts>() < Volts{} &&
      most->as<Volts>() < least->as<Volts>()) {
    std::swap(least->key, most->key);
  }
}

void move_method(Node& limit, Node& method) {
  const auto* own = limit.is_map() ? limit.find("method") : nullptr;
  const auto taken = own != nullptr ? *own : Node{};
  std::erase_if(limit.children, [](const Node& entry) { return same_ignoring_case(entry.key, "method"); });
  for (const auto& entry : taken.entries()) {
    if (const auto* other = method.find(entry.key); other == nullptr) {
      method.children.push_back(entry);
    } else if (canonical_text(*other) != canonical_text(entry)) {
      entry.fail(
          coded("method_differs", "a panel has one {}, and line {} gives another.", entry.key, other->where.line));
    }
  }
}

void spell_out_limit(Node& limit, const KeyCatalogue& keys) {
  if (const auto key = keys.find(limit.key, {})) {
    // A uniformity's unit depends on the method, which may be in another file.
    const auto* typical = limit.is_map() ? limit.find("typ") : &limit;
    const bool percent = key->points > 0 && typical != nullptr && contains(typical->scalar, "%");
    spell_out_range(limit, percent ? Unit::percent : key->unit);
  }
}

}  // namespace

Node with_shorthand_spelt_out(Node root, const KeyCatalogue& keys, InputErrors& errors) {
  const auto is = [](const Node& entry, const char* key) { return same_ignoring_case(entry.key, key); };
  Node beside_limits{.kind = Node::Kind::map, .where = root.where, .key = "method", .key_where = root.where};
  const auto own = std::ranges::find_if(root.children, [&](const Node& entry) { return is(entry, "method"); });
  auto& method = own != root.children.end() && own->is_map() ? *own : beside_limits;
  for (auto& section : root.children) {
    for (auto& entry : section.children) {
      errors.attempt([&] {
        if (is(section, "limits")) {
          move_method(entry, method);
          spell_out_limit(entry, keys);
        } else if (is(section, "rails") || is(section, "pins")) {
          spell_out_range(entry, Unit::volt);
          put_negative_bounds_in_order(entry);
        }
      });
    }
  }
  for (auto& entry : method.children) {
    errors.attempt([&] {
      if (is(entry, "room_temperature")) {
        spell_out_range(entry, Unit::celsius);
      }
    });
  }
  if (!beside_limits.children.empty()) {
    std::erase_if(root.children, [&](const Node& entry) { return is(entry, "method") && entry.is_null(); });
    root.children.push_back(beside_limits);
  }
  return root;
}

}  // namespace panelqc
