#include <fmt/format.h>

#include "sequences/step/fit.hpp"
#include "sequences/step/formula.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

Volts read_voltage(const Node& node, const RailSpec& rail) {
  const std::map<std::string, std::optional<Volts>> named{
      {"min", rail.range.min}, {"typ", rail.range.typ}, {"max", rail.range.max}};
  const auto found = named.find(lower(node.text()));
  if (found == named.end()) {
    return rail.is_negative() && node.as<Volts>() < Volts{} ? node.as<Volts>() : node.positive<Volts>();
  }
  const auto& [word, voltage] = *found;
  if (!voltage) {
    node.fail(coded("rail_bound_missing", "the panel file gives this rail no {}.", word));
  }
  return *voltage;
}

// A quantity as it is written, or else an expression that comes to one in that unit.
bool is_computed(const Node& node) {
  return !written_unit(node.text()) && std::ranges::count(Names{"min", "typ", "max"}, lower(node.text())) == 0;
}

std::function<double(Workbench&)> computed_in(Unit unit, const Node& node, PlanningContext& planning) {
  const Formula formula{node, planning};
  const auto own = formula.unit().value_or(Unit::none) == Unit::none ? unit : formula.unit().value_or(unit);
  if (!same_dimension(own, unit)) {
    node.fail(coded("unit_differs", "this value is in {}.", symbol(own)));
  }
  return [=](Workbench& work) { return convert(formula.value(work), own, unit); };
}

void require_safe(Volts voltage, const RailSpec& rail, const Location& where, const Bench& bench) {
  if (voltage / rail.nominal <= 0) {
    throw InputError{where,
                     rail.is_negative()
                         ? coded("sign_missing", "{} is a negative rail, so its voltage needs a minus sign.", rail.name)
                         : coded("not_positive", "{} must be above zero.", to_string(voltage))};
  }
  if (!rail.survives(voltage)) {
    throw InputError{
        where, coded("voltage_over_ceiling", "{} is {} the {} of {} ({}).", to_string(voltage),
                     rail.is_negative() ? "beyond" : "above", rail.ceiling_is_absolute ? "absolute maximum" : "maximum",
                     to_string(rail.ceiling), to_string(rail.where))};
  }
  if (bench.rails.contains(rail.name)) {
    check_output_fits(where, bench.rails.at(rail.name), setting_for(rail, voltage), bench);
  }
}

Findings set_rail(const std::string& rail, Volts voltage, Workbench& work) {
  work.power.set_voltage(rail, voltage, work.stop);
  if (!work.panel.find_rail(rail)->range.holds(voltage)) {
    work.journal.note({NoteKind::deviation, "rail",
                       coded("rail_outside_range", "The sequence set {} to {}, outside its operating range.",
                             signal_label(rail), to_string(voltage))});
  }
  return {};
}

Step make_set_rail(const Fields& arguments, PlanningContext& planning) {
  const auto rail = read_rail_name(arguments.get("rail"), planning.panel);
  const auto& spec = *planning.panel.find_rail(rail);
  const auto& given = arguments.get("voltage");
  if (spec.sets_current) {
    given.fail(coded("rail_sets_current", "the backlight of {} is driven by current, so its voltage cannot be set.",
                     planning.panel.name));
  }
  Step step{.title = "set " + signal_label(rail),
            .roles = {Role::supply},
            .estimate = 300ms,
            .freedom = Freedom::once,
            .changes = Changes::drive};
  if (is_computed(given)) {
    step.run = [rail, where = given.where, compute = computed_in(Unit::volt, given, planning)](Workbench& work) {
      const Volts voltage{compute(work)};
      require_safe(voltage, *work.panel.find_rail(rail), where, work.bench);
      return set_rail(rail, voltage, work);
    };
    return step;
  }
  const auto voltage = read_voltage(given, spec);
  require_safe(voltage, spec, given.where, planning.bench);
  step.title += " to " + to_string(voltage);
  step.run = std::bind_front(set_rail, rail, voltage);
  return step;
}

void require_allowed(Dimming dimming, const PanelSpec& panel, const Location& where) {
  if (dimming.duty <= Percent{} || dimming.duty > Percent{100} || !panel.backlight.allows(dimming)) {
    throw InputError{where, coded("pwm_not_allowed", "the panel does not allow a PWM of {} at {}.",
                                  to_string(dimming.duty), to_string(dimming.frequency))};
  }
}

Step make_set_duty(const Fields& arguments, PlanningContext& planning) {
  const auto& given = arguments.get("duty");
  for (const auto* key : {"rail", "voltage"}) {
    if (const auto* stray = arguments.find(key)) {
      stray->fail_key(coded("set_both", "one step sets either a rail or the duty."));
    }
  }
  require_wiring(planning.bench.wiring_of(planning.panel).contains(signals::pwm), "a PWM source on the backlight",
                 arguments, planning.bench);
  const auto& stated = planning.panel.backlight.pwm_frequency;
  const auto usual = stated.typ ? stated.typ : stated.min;
  const auto frequency =
      usual && arguments.find("frequency") == nullptr ? *usual : arguments.get("frequency").positive<Hertz>();
  std::function<double(Workbench&)> duty;
  if (is_computed(given)) {
    duty = computed_in(Unit::percent, given, planning);
  } else {
    require_allowed({frequency, given.as<Percent>()}, planning.panel, given.where);
    duty = [written = given.as<Percent>()](Workbench&) { return written.value; };
  }
  return {.title = "set the duty",
          .roles = {Role::pwm},
          .estimate = 300ms,
          .freedom = Freedom::once,
          .run = [duty, frequency, where = given.where](Workbench& work) {
            const Dimming dimming{frequency, {duty(work)}};
            require_allowed(dimming, work.panel, where);
            work.power.set_dimming(dimming, work.stop);
            work.wait(led_driver_settling_time);
            return Findings{};
          }};
}

Step make_set(const Fields& arguments, PlanningContext& planning) {
  return arguments.find("duty") != nullptr ? make_set_duty(arguments, planning) : make_set_rail(arguments, planning);
}

}  // namespace

StepKind set_kind() {
  return {
      .name = "set",
      .purpose = "Changes a rail's voltage, or the backlight's duty. The panel's maxima hold for a computed value too.",
      .arguments = {{"rail", "The rail."},
                    {"voltage", "A voltage, an expression in volts, or `min`, `typ` or `max`."},
                    {"duty", "In place of those two, a percentage or an expression in percent."},
                    {"frequency", "That of the PWM. The default is the panel's typical one, or else its least."}},
      .make = make_set};
}

}  // namespace panelqc
