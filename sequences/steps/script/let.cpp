
#include "sequences/steps/common/questions.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

Step make_let(const Fields& arguments, PlanningContext& planning) {
  const auto name = arguments.get("name").identifier();
  const auto expression = planning.expressions.compile(arguments.get("value"), planning.declared);
  const auto copied = planning.declared.find(expression);
  planning.declared[name] = copied != planning.declared.end() ? copied->second : std::nullopt;
  return {.title = "let " + name,
          .needs = Needs::nothing,
          .run = [=, names = planning.expressions.names()](Workbench& work) {
            work.draw_on(names);
            work.assign(name, work.expressions.evaluate(expression, work.variables));
            work.memory<UnconfirmedNumbers>().erase(name);
            return Findings{};
          }};
}

}  // namespace

StepKind let_kind() {
  return {.name = "let",
          .purpose = "Sets a variable.",
          .arguments = {{"name", "The variable."}, {"value", "An expression."}},
          .make = make_let,
          .serves_station = true};
}

}  // namespace panelqc
