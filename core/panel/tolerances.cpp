#include <cmath>

#include <fmt/format.h>

#include "core/panel/panel_sections.hpp"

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

}  // namespace

Node with_tolerances_spelt_out(Node root, const KeyCatalogue& keys) {
  for (auto& section : root.children) {
    for (auto& limit : section.children) {
      if (const auto key = same_ignoring_case(section.key, "limits") ? keys.find(limit.key, {}) : std::nullopt) {
        // A uniformity's unit depends on the method, which may be in another file.
        const auto* typical = limit.is_map() ? limit.find("typ") : &limit;
        const bool percent = key->points > 0 && typical != nullptr && contains(typical->scalar, "%");
        spell_out_tolerance(limit, percent ? Unit::percent : key->unit);
      }
    }
  }
  return root;
}

}  // namespace panelqc
