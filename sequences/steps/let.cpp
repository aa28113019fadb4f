
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

Step make_let(const Fields& arguments, Setup& setup) {
  const auto name = arguments.get("name").identifier();
  const auto expression = setup.expressions.compile(arguments.get("value"), setup.declared);
  const auto copied = setup.declared.find(expression);
  setup.declared[name] = copied != setup.declared.end() ? copied->second : std::nullopt;
  return {
      .title = "let " + name, .needs = Needs::nothing, .run = [=, names = setup.expressions.names()](Workbench& work) {
        work.draw_on(names);
        work.assign(name, work.expressions.evaluate(expression, work.variables));
        work.typed.erase(name);
        return Findings{};
      }};
}

}  // namespace

StepKind let_kind() { return {.name = "let", .keys = {"name", "value"}, .make = make_let}; }

}  // namespace panelqc
