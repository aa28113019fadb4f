#include "core/yaml/yaml.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace panelqc {
namespace {

std::string subject(const Node& node) { return node.key.empty() ? "this" : quote(node.key); }

void append_canonical(const Node& node, std::string& text) {
  if (node.children.empty()) {
    text.append(std::to_string(node.scalar.size())).append(":").append(node.scalar);
    return;
  }
  char separator = '(';
  if (node.is_map()) {
    std::vector<std::string> entries(node.children.size());
    for (auto entry = entries.begin(); const auto& child : node.children) {
      append_canonical(child, entry->append(lower(child.key)).append("="));
      ++entry;
    }
    std::ranges::sort(entries);
    for (const auto& entry : entries) {
      (text += std::exchange(separator, ',')) += entry;
    }
  } else {
    for (const auto& child : node.children) {
      append_canonical(child, text += std::exchange(separator, ','));
    }
  }
  text += ')';
}

}  // namespace

Node Node::of_text(std::string text, Location where) {
  return {.kind = Kind::scalar, .where = std::move(where), .scalar = std::move(text)};
}

Node Node::as_entry(std::string name) const {
  auto entry = *this;
  entry.key = std::move(name);
  entry.key_where = where;
  return entry;
}

const std::string& Node::text() const {
  if (!is_scalar() || trim(scalar).empty()) {
    fail(children.empty() ? coded("no_value", "{} has no value.", subject(*this))
                          : coded("not_a_single_value", "{} must be a single value.", subject(*this)));
  }
  return scalar;
}

std::string Node::date() const {
  const auto parts = split(text(), '-');
  const auto part = [&](std::size_t i) { return parts.size() == 3 ? parse_integer(parts[i]).value_or(0) : 0; };
  if (part(0) < 1000 || part(0) > 9999 || part(1) > 12 || part(2) > 31 ||
      !(std::chrono::year{part(0)} / part(1) / part(2)).ok()) {
    fail(coded("not_a_date", "{} is not a date. Write year-month-day, as in 2027-06-30.", quote(text())));
  }
  return fmt::format("{}-{:02}-{:02}", part(0), part(1), part(2));
}

std::string Node::identifier() const {
  if (!is_identifier(text())) {
    fail(
        coded("not_a_name", "{} cannot be a name. Use letters, digits and _, and begin with a letter.", quote(scalar)));
  }
  return lower(scalar);
}

bool Node::boolean() const { return index_in({"false", "true", "no", "yes"}) % 2 == 1; }

int Node::integer(int least, int most) const {
  const auto value = parse_integer(text());
  if (!value || *value < least || *value > most) {
    fail(coded("not_a_whole_number", "{} must be a whole number from {} to {}, not {}.", subject(*this), least, most,
               quote(scalar)));
  }
  return *value;
}

Unit Node::unit() const {
  const auto found = same_ignoring_case(text(), "none") ? Unit::none : find_unit(text());
  if (!found) {
    fail(coded("unknown_unit", "{} is not a unit that panelqc knows.", quote(scalar)));
  }
  return *found;
}

double Node::number(Unit unit) const {
  return parsed([unit](const std::string& written) { return parse_quantity(written, unit); });
}

const std::vector<Node>& Node::items() const {
  if (!is_list() || children.empty()) {
    fail(coded("not_a_list", "{} must be a list with something in it.", subject(*this)));
  }
  return children;
}

const std::vector<Node>& Node::items(std::size_t count) const {
  if (items().size() != count) {
    fail(coded("wrong_list_length", "{} must be a list of {} values, not {}. Between [ ], write decimals with a point.",
               subject(*this), count, children.size()));
  }
  return children;
}

const std::vector<Node>& Node::entries() const {
  if (!is_map() && !is_null()) {
    fail(coded("not_a_map", "{} must be a map of key: value pairs.", subject(*this)));
  }
  return children;
}

const Node* Node::find(std::string_view name) const {
  const auto found = std::ranges::find_if(entries(), [&](const Node& n) { return same_ignoring_case(n.key, name); });
  return found == children.end() ? nullptr : &*found;
}

std::size_t Node::index_in(const Names& choices) const {
  const auto& written = text();
  const auto found = std::ranges::find_if(choices, [&](auto choice) { return same_ignoring_case(choice, written); });
  if (found == choices.end()) {
    fail(coded("not_a_choice", "{} cannot be {}. {}", subject(*this), quote(scalar), suggest(scalar, choices)));
  }
  return found - choices.begin();
}

Fields::Fields(const Node& node, std::string what, const Names& keys) : node_{&node}, what_{std::move(what)} {
  InputErrors errors;
  refuse_unknown(keys, errors);
  errors.throw_if_any();
}

Fields::Fields(const Node& node, std::string what, const Names& keys, InputErrors& errors)
    : node_{&node}, what_{std::move(what)} {
  errors.attempt([&] { refuse_unknown(keys, errors); });
}

void Fields::refuse_unknown(const Names& keys, InputErrors& errors) const {
  for (const auto& entry : node_->entries()) {
    if (std::ranges::none_of(keys, [&](auto key) { return same_ignoring_case(key, entry.key); })) {
      const bool half_a_number = entry.is_null() && !entry.key.empty() && is_digit(entry.key.front());
      errors.add(
          {entry.key_where, coded("unknown_key", "unknown key {} in {}. {}", quote(entry.key), what_,
                                  half_a_number ? "Between { }, a comma ends a value: write decimals with a point."
                                                : suggest(entry.key, keys))});
    }
  }
}

const Node& Fields::get(std::string_view key) const {
  const auto* found = find(key);
  if (found == nullptr) {
    throw InputError{node_->key.empty() ? node_->where : node_->key_where,
                     coded("key_missing", "{} needs the key {}.", what_, quote(key))};
  }
  return *found;
}

std::string Fields::text_or(std::string_view key, std::string_view fallback) const {
  const auto* found = find(key);
  return found != nullptr ? found->text() : std::string{fallback};
}

Extent extent_of(const Node& node) {
  Extent extent{.values = 1 + (node.scalar.size() + node.key.size()) / 64};
  for (const auto& child : node.children) {
    const auto inner = extent_of(child);
    extent = {extent.values + inner.values, std::max(extent.depth, inner.depth + 1)};
  }
  return extent;
}

std::string canonical_text(const Node& node) {
  std::string text;
  append_canonical(node, text);
  return text;
}

Limit read_limit(const Fields& fields, Unit unit) {
  const auto read = [&](std::string_view key) {
    const auto* found = fields.find(key);
    return found != nullptr ? std::optional{found->number(unit)} : std::nullopt;
  };
  const Limit limit{.min = read("min"), .typ = read("typ"), .max = read("max")};
  if (limit.min && limit.max && *limit.min > *limit.max) {
    // With `extends` the two can be in different files, and the one to mend is in the file of the map itself.
    const auto& min = fields.get("min");
    const auto& at_fault = min.where.file.text() == fields.node().where.file.text() ? min : fields.get("max");
    at_fault.fail(coded("min_above_max", "the minimum, {}, is above the maximum, {}.", to_string(*limit.min, unit),
                        to_string(*limit.max, unit)));
  }
  return limit;
}

}  // namespace panelqc
