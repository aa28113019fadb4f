#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "core/yaml/yaml.hpp"

namespace panelqc {

using Variables = std::map<std::string, double, std::less<>>;

using Texts = std::map<std::string, std::string, std::less<>>;

// The names that earlier steps will have set, each with its unit if it has a known one.
using Declared = std::map<std::string, std::optional<Unit>, std::less<>>;

// Arithmetic over named values, in muparser's syntax. Letter case is ignored.
class Expressions {
public:
  Expressions();
  ~Expressions();

  // Returns the expression, ready to evaluate. Throws InputError on bad syntax or an undeclared name.
  [[nodiscard]] std::string compile(const Node& node, const Declared& declared);

  // The names in the expression that was compiled last.
  [[nodiscard]] std::vector<std::string> names() const;

  // Throws StationFault unless the result is a finite number.
  [[nodiscard]] double evaluate(const std::string& expression, const Variables& variables);

private:
  struct Parser;
  std::unique_ptr<Parser> parser_;
};

}  // namespace panelqc
