#include <fmt/format.h>

#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

// Arithmetic does not carry units. So the unit is that of a lone name, or is stated: it is never taken from the limit,
// where 0.4 A beside a sum of milliamperes would pass anything.
Unit unit_of_value(const Fields& arguments, std::optional<Unit> known) {
  if (const auto* stated = arguments.find("unit")) {
    if (known && known != stated->unit()) {
      stated->fail(fmt::format("this value is in {}.", known == Unit::none ? "no unit" : symbol(*known)));
    }
    return stated->unit();
  }
  for (const auto* bound : {arguments.find("min"), arguments.find("typ"), arguments.find("max")}) {
    if (!known && bound != nullptr && written_unit(bound->text()).value_or(Unit::none) != Unit::none) {
      bound->fail("this limit has a unit, so say which unit the expression comes out in, as in unit: mA.");
    }
  }
  return known.value_or(Unit::none);
}

Step make_check(const Fields& arguments, Setup& setup) {
  const auto expression = setup.expressions.compile(arguments.get("value"), setup.declared);
  const auto lone_name = setup.declared.find(expression);
  const bool is_name = lone_name != setup.declared.end();
  const auto key = is_name && arguments.find("key") == nullptr ? expression : arguments.get("key").identifier();
  const auto standard = setup.panel.key(key);
  auto known = is_name ? lone_name->second : std::nullopt;
  if (standard && known.value_or(standard->unit) != standard->unit) {
    arguments.node().fail(fmt::format("{} is a datasheet key, and this value is not in its unit.", quote(key)));
  }
  const auto unit = unit_of_value(arguments, standard ? standard->unit : known);
  const auto own = read_limit(arguments, unit);
  const auto limit = own == Limit{} ? std::nullopt : std::optional{own};
  setup.declared[key] = unit;
  return {.title = "check " + key, .needs = Needs::nothing, .yields = {key}, .run = [=](Workbench& work) {
            return Findings{.values = {{key, work.expressions.evaluate(expression, work.variables), "", limit, unit}}};
          }};
}

}  // namespace

StepKind check_kind() {
  return {.name = "check", .keys = {"value", "key", "unit", "min", "typ", "max"}, .make = make_check};
}

}  // namespace panelqc
