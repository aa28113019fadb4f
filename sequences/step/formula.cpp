#include "sequences/step/formula.hpp"

#include <algorithm>

namespace panelqc {
namespace {

bool is_of_a_name(char c) { return is_letter(c) || is_digit(c) || c == '_'; }

std::string_view take_word(std::string_view& rest) {
  const auto word = rest.substr(0, std::ranges::find_if_not(rest, is_of_a_name) - rest.begin());
  rest.remove_prefix(word.size());
  return word;
}

// A word, or any text between quotes.
std::optional<std::string_view> take_literal(std::string_view& rest) {
  if (!rest.starts_with('"') && !rest.starts_with('\'')) {
    const auto word = take_word(rest);
    return word.empty() ? std::nullopt : std::optional{word};
  }
  const auto close = rest.find(rest.front(), 1);
  if (close == std::string_view::npos) {
    return std::nullopt;
  }
  const auto text = rest.substr(1, close - 1);
  rest.remove_prefix(close + 1);
  return text;
}

}  // namespace

Formula::Formula(const Node& node, PlanningContext& planning) {
  auto arithmetic = node;
  arithmetic.scalar.clear();
  for (std::string_view rest = node.text(); !rest.empty();) {
    const auto word = lower(take_word(rest));
    const bool is_number = planning.declared.contains(word);
    if (word.empty()) {
      arithmetic.scalar += rest.front();
      rest.remove_prefix(1);
    } else if (!is_number && planning.texts.contains(word)) {
      arithmetic.scalar += take_comparison(word, rest, node, planning);
    } else if (!is_number && (word == "and" || word == "or")) {
      arithmetic.scalar += word == "and" ? "&&" : "||";
    } else {
      arithmetic.scalar += word;
    }
  }
  auto declared = comparisons_.empty() ? Declared{} : planning.declared;
  for (const auto& comparison : comparisons_) {
    declared[comparison.stand_in] = Unit::none;
  }
  expression_ = planning.expressions.compile(arithmetic, comparisons_.empty() ? planning.declared : declared);
  if (const auto lone = planning.declared.find(expression_); lone != planning.declared.end()) {
    unit_ = lone->second;
  }
}

std::string Formula::take_comparison(const std::string& name, std::string_view& rest, const Node& node,
                                     const PlanningContext& planning) {
  rest = trim(rest);
  const auto sign = rest.substr(0, 2);
  rest = trim(rest.substr(sign.size()));
  const auto text = take_literal(rest);
  if ((sign != "==" && sign != "!=") || !text) {
    node.fail(coded("text_in_arithmetic", "{0} is a text, which can only be compared, as in {0} == \"word\".", name));
  }
  if (const auto& known = planning.texts.at(name); !known.empty()) {
    auto written = Node::of_text(std::string{*text}, node.where);
    written.key = name;
    static_cast<void>(written.index_in(known));
  }
  const auto& added = comparisons_.emplace_back(
      Comparison{fmt::format("_comparison_{}", comparisons_.size()), name, std::string{*text}});
  return fmt::format("({} {} 1)", added.stand_in, sign);
}

double Formula::value(Workbench& work) const {
  if (comparisons_.empty()) {
    return work.expressions.evaluate(expression_, work.variables);
  }
  auto variables = work.variables;
  for (const auto& [stand_in, name, text] : comparisons_) {
    variables[stand_in] = same_ignoring_case(work.texts[name], text) ? 1 : 0;
  }
  return work.expressions.evaluate(expression_, variables);
}

Phrase::Phrase(const Node& node, const PlanningContext& planning) : text_{node.text()} {
  for (const auto& name : text_.names()) {
    if (!planning.declared.contains(name) && !planning.texts.contains(name)) {
      node.fail(coded("no_such_variable", "no earlier step sets {}. {}", quote(name),
                      suggest(name, variable_names(planning))));
    }
  }
}

std::string Phrase::text(const Workbench& work, const TextTemplate::Escape& escape) const {
  return text_.fill([&](const std::string& name) { return value_of(name, work); }, escape);
}

Names variable_names(const PlanningContext& planning) {
  Names names;
  for (const auto& entry : planning.texts) {
    names.emplace_back(entry.first);
  }
  for (const auto& entry : planning.declared) {
    names.emplace_back(entry.first);
  }
  return names;
}

TextTemplate::Filling value_of(const std::string& name, const Workbench& work) {
  if (const auto number = work.variables.find(name); number != work.variables.end()) {
    return number->second;
  }
  if (const auto text = work.texts.find(name); text != work.texts.end()) {
    return text->second;
  }
  throw StationFault{coded("variable_not_set", "{} has no value in this run.", name)};
}

}  // namespace panelqc
