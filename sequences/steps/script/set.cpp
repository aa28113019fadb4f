#include <fmt/format.h>

#include "sequences/step/fit.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

Volts read_voltage(const Node& node, const RailSpec& rail) {
  const std::map<std::string, std::optional<Volts>> named{
      {"min", rail.range.min}, {"typ", rail.range.typ}, {"max", rail.range.max}};
  const auto found = named.find(lower(node.text()));
  if (found == named.end()) {
    return node.positive<Volts>();
  }
  const auto& [word, voltage] = *found;
  if (!voltage) {
    node.fail(fmt::format("the panel file gives this rail no {}.", word));
  }
  return *voltage;
}

Step make_set(const Fields& arguments, PlanningContext& planning) {
  const auto rail = arguments.get("rail").choice<Rail>(rail_names());
  const auto& spec = planning.panel.rail(rail);
  const auto& given = arguments.get("voltage");
  const auto voltage = read_voltage(given, spec);
  if (rail == Rail::vled && planning.panel.backlight.drive == BacklightDrive::constant_current) {
    given.fail(
        fmt::format("the backlight of {} is driven by current, so its voltage cannot be set.", planning.panel.name));
  }
  if (voltage > spec.ceiling) {
    given.fail(fmt::format("{} is above the {} of {} ({}).", to_string(voltage),
                           spec.ceiling_is_absolute ? "absolute maximum" : "maximum", to_string(spec.ceiling),
                           to_string(spec.where)));
  }
  if (const auto& terminal = planning.bench.rail(rail)) {
    check_output_fits(given.where, *terminal, setting_for(spec, voltage), planning.bench);
  }
  const auto title = fmt::format("set {} to {}", to_string(rail), to_string(voltage));
  return {.title = title,
          .roles = {Role::supply},
          .estimate = 300ms,
          .has_side_effects = true,
          .run = [=](Workbench& work) {
            work.power.set_voltage(rail, voltage, work.stop);
            Findings findings;
            if (!work.panel.rail(rail).range.holds(voltage)) {
              findings.notes.push_back(
                  {NoteKind::deviation, "rail", fmt::format("The sequence {}, outside its operating range.", title)});
            }
            return findings;
          }};
}

}  // namespace

StepKind set_kind() { return {.name = "set", .keys = {"rail", "voltage"}, .make = make_set}; }

}  // namespace panelqc
