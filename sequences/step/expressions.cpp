#include "sequences/step/expressions.hpp"

#include <charconv>
#include <cmath>

#include <fmt/format.h>
#include <muParser.h>

namespace panelqc {
namespace {

constexpr std::size_t longest_expression = 1000;

// muparser would take `a = 1` as an assignment, which is always true.
bool assigns(std::string text) {
  for (const auto* comparison : {"==", "<=", ">=", "!="}) {
    text = replace_all(text, comparison, "");
  }
  return contains(text, "=");
}

// muparser's own way makes a stream for each number.
int read_number(const char* text, int* position, double* value) {
  const std::string_view rest{text};
  const auto [end, error] = std::from_chars(rest.begin(), rest.end(), *value);
  const bool is_read = is_digit(*text) && error == std::errc{} && !is_letter(*end);
  *position += is_read ? static_cast<int>(end - text) : 0;
  return is_read ? 1 : 0;
}

// An instrument says 9.9e37 where it has no value.
bool is_a_value(double number) { return std::abs(number) < 9e37; }

}  // namespace

// Making a parser costs far more than using one, so all expressions share it.
struct Expressions::Parser {
  mu::Parser parser;
  Variables used;
  double result{};  // The expression's value with every name at zero.

  Parser() {
    parser.AddValIdent(read_number);
    parser.SetVarFactory([](const char* name, void* self) { return &static_cast<Parser*>(self)->used[name]; }, this);
  }

  void parse(const std::string& expression) {
    parser.ClearVar();
    used.clear();
    parser.SetExpr(expression);
    result = parser.Eval();
  }

  double evaluate(const std::string& expression, const Variables& variables) {
    double number{};
    if (int length = 0; read_number(expression.c_str(), &length, &number) != 0 && length == std::ssize(expression)) {
      return number;
    }
    parse(expression);
    for (auto& [name, value] : used) {
      const auto found = variables.find(name);
      if (found == variables.end()) {
        throw StationFault{coded("variable_not_set", "{} has no value in this run.", name)};
      }
      value = found->second;
    }
    return parser.Eval();
  }
};

Expressions::Expressions() : parser_{std::make_unique<Parser>()} {}
Expressions::~Expressions() = default;

std::string Expressions::compile(const Node& node, const Declared& declared) {
  auto expression = lower(node.text());
  if (expression.size() > longest_expression) {
    node.fail(coded("expression_too_long", "this expression is over the limit of {} characters.", longest_expression));
  }
  if (assigns(expression)) {
    node.fail(coded("expression_assigns", "an expression cannot assign. To compare, write ==."));
  }
  try {
    parser_->parse(expression);
  } catch (const mu::Parser::exception_type& error) {
    node.fail(coded("not_an_expression", "{} is not an expression: {}", quote(node.text()), error.GetMsg()));
  }
  if (parser_->parser.GetNumResults() != 1) {
    node.fail(
        coded("expression_is_list", "{} is a list, not one value. Write decimals with a point.", quote(node.text())));
  }
  for (const auto& [name, value] : parser_->used) {
    if (!declared.contains(name)) {
      Names known;
      for (const auto& entry : declared) {
        known.emplace_back(entry.first);
      }
      node.fail(coded("no_such_variable", "no earlier step sets {}. {}", quote(name), suggest(name, known)));
    }
  }
  // One with no names needs no second parse.
  return parser_->used.empty() && is_a_value(parser_->result) ? fmt::to_string(parser_->result) : expression;
}

std::vector<std::string> Expressions::names() const {
  std::vector<std::string> found;
  for (const auto& entry : parser_->used) {
    found.push_back(entry.first);
  }
  return found;
}

double Expressions::evaluate(const std::string& expression, const Variables& variables) {
  const double result = parser_->evaluate(expression, variables);
  if (!is_a_value(result)) {
    throw StationFault{coded("value_not_finite", "{} comes to {}, which is not a value.", quote(expression), result)};
  }
  return result;
}

}  // namespace panelqc
