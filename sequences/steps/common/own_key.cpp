#include "sequences/steps/common/own_key.hpp"

#include "metrology/limits/limits.hpp"
#include "metrology/limits/plausibility.hpp"

namespace panelqc {
namespace {

// Arithmetic does not carry units. So the unit is that of a lone name, or is stated: it is never taken from the limit,
// where 0.4 A beside a sum of milliamperes would pass anything.
Unit unit_of_value(const Fields& arguments, std::optional<Unit> known) {
  if (const auto* stated = arguments.find("unit")) {
    if (known && known != stated->unit()) {
      stated->fail(coded("unit_differs", "this value is in {}.", known == Unit::none ? "no unit" : symbol(*known)));
    }
    return stated->unit();
  }
  for (const auto* bound : {arguments.find("min"), arguments.find("typ"), arguments.find("max")}) {
    if (!known && bound != nullptr && written_unit(bound->text()).value_or(Unit::none) != Unit::none) {
      bound->fail(coded("expression_unit_missing",
                        "this limit has a unit, so say which unit the expression comes out in, as in unit: mA."));
    }
  }
  return known.value_or(Unit::none);
}

std::vector<Note> deviations_of(const Key& key, const Limit& own, const PanelSpec& panel, const Location& where) {
  std::vector<Note> notes;
  if (const auto stated = panel.limit(key.name); is_wider(own, stated)) {
    notes.push_back(
        {NoteKind::deviation, "limits",
         coded("check_wider", "At {}, the sequence judges {} by a wider limit than the panel file's ({}): {}, not {}.",
               to_string(where), key.name, panel.name, describe_limit(own, key.unit),
               describe_limit(stated, key.unit))});
  }
  if (const auto fault = fault_of(key, own)) {
    notes.push_back({NoteKind::deviation, "limits", coded("limit_unsound", "At {}, {}", to_string(where), *fault)});
  }
  return notes;
}

}  // namespace

OwnKey::OwnKey(std::string key, const Fields& arguments, std::optional<Unit> known, PlanningContext& planning)
    : name{std::move(key)} {
  const auto standard = planning.panel.key(name);
  if (standard && known.value_or(standard->unit) != standard->unit) {
    arguments.node().fail(
        coded("key_unit_differs", "{} is a datasheet key, and this value is not in its unit.", quote(name)));
  }
  unit = unit_of_value(arguments, standard ? standard->unit : known);
  if (const auto own = read_limit(arguments, unit); own != Limit{}) {
    limit = own;
    if (standard) {
      deviations = deviations_of(*standard, own, planning.panel, arguments.node().where);
    }
  }
  planning.declared[name] = unit;
}

}  // namespace panelqc
