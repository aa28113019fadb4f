#include "sequences/plan/parameters.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace panelqc {
namespace {

constexpr std::size_t longest_value = 4096;
constexpr std::size_t most_expanded_values = 1'000'000;
constexpr std::size_t deepest_value = 40;

// Takes the name that follows a dollar sign off the front of `rest`.
const Node& take_parameter(std::string_view& rest, const Node& user, const Parameters& parameters) {
  const bool braced = rest.starts_with('{') && contains(rest, "}");
  const auto in_name = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
  const auto name = braced ? rest.substr(1, rest.find('}') - 1)
                           : rest.substr(0, std::ranges::find_if_not(rest, in_name) - rest.begin());
  rest.remove_prefix(name.size() + (braced ? 2 : 0));
  const auto found = parameters.find(lower(name));
  if (found == parameters.end()) {
    Names known;
    for (const auto& entry : parameters) {
      known.emplace_back(entry.first);
    }
    user.fail(coded("no_such_parameter", "there is no parameter {}. {} For a plain dollar sign, write $$.", quote(name),
                    suggest(name, known)));
  }
  return found->second;
}

Node substitute_scalar(Node node, const Parameters& parameters, Expansion& expansion) {
  std::string result;
  std::string_view rest = node.scalar;
  for (auto dollar = rest.find('$'); dollar != std::string_view::npos; dollar = rest.find('$')) {
    result += rest.substr(0, dollar);
    rest.remove_prefix(dollar + 1);
    if (rest.starts_with('$')) {
      result += '$';
      rest.remove_prefix(1);
      continue;
    }
    const auto& value = take_parameter(rest, node, parameters);
    expansion.add(value, node);
    if (result.empty() && rest.empty()) {
      auto whole = value;
      whole.key = node.key;
      whole.key_where = node.key_where;
      return whole;
    }
    result += value.text();
    if (result.size() > longest_value) {
      node.fail(coded("value_too_long", "with its parameters, this value is over the limit of {} characters.",
                      longest_value));
    }
  }
  node.scalar = result.append(rest);
  return node;
}

}  // namespace

void Expansion::add(const Node& value, const Node& user) {
  const auto extent = extent_of(value);
  values_ += extent.values;
  if (values_ > most_expanded_values || extent.depth > deepest_value) {
    user.fail(coded("too_many_values", "written out, this sequence is over the limit of {} values, or {} levels.",
                    most_expanded_values, deepest_value));
  }
}

bool holds_steps(std::string_view key) {
  const auto is = [&](std::string_view word) { return same_ignoring_case(key, word); };
  return is("steps") || is("stress") || is("then") || is("else");
}

Node substitute(Node node, const Parameters& parameters, Expansion& expansion) {
  for (auto& child : node.children) {
    if (!holds_steps(child.key)) {
      child = substitute(std::move(child), parameters, expansion);
    }
  }
  return contains(node.scalar, "$") ? substitute_scalar(std::move(node), parameters, expansion) : std::move(node);
}

}  // namespace panelqc
