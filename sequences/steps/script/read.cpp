#include <array>
#include <cmath>

#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

enum class What { luminance, x, y, voltage, current, power };

constexpr std::array units{Unit::nit, Unit::none, Unit::none, Unit::volt, Unit::milliampere, Unit::watt};

double read_light(Workbench& work, What what, Position position) {
  const auto light = work.optics.measure_at(position);
  work.optics.require_in_step();
  return std::array{light.luminance.value, light.colour.x, light.colour.y}.at(static_cast<std::size_t>(what));
}

// A true black may be under the meter's range, whose bottom then stands for it.
double read_black(Workbench& work, Position position) {
  if (work.optics.wanted() != Pattern::black()) {
    return read_light(work, What::luminance, position);
  }
  const auto black = work.optics.measure_black(position);
  work.optics.require_in_step();
  return black.luminance.value;
}

double read_rail(Workbench& work, What what, const std::string& rail) {
  const auto load = work.measure(rail);
  work.power.verify(work.stop);
  if (what == What::voltage) {
    return std::copysign(load.voltage.value, work.panel.find_rail(rail)->nominal.value);
  }
  return what == What::current ? milliamperes(load.current) : load.power().value;
}

Step make_read(const Fields& arguments, PlanningContext& planning) {
  const auto name = arguments.get("name").identifier();
  const auto* given = arguments.find("what");
  const auto what =
      given != nullptr ? given->choice<What>({"luminance", "x", "y", "voltage", "current", "power"}) : What::luminance;
  const bool optical = what <= What::y;
  if (const auto* stray = arguments.find(optical ? "rail" : "at")) {
    stray->fail_key(optical ? coded("rail_with_light", "a rail goes with what: voltage, current or power.")
                            : coded("point_with_rail", "a rail is not read at a point."));
  }
  const auto* at = arguments.find("at");
  const auto position = at != nullptr ? read_position(*at, planning.panel.active_area) : planning.panel.centre();
  const auto rail = optical ? "" : read_rail_name(arguments.get("rail"), planning.panel);
  const bool takes_floor = arguments.flag("or_floor") && what == What::luminance;
  planning.declared[name] = units.at(static_cast<std::size_t>(what));
  return {.title = "read " + name,
          .roles = {optical ? Role::meter : Role::supply},
          .points = optical ? std::vector{position} : std::vector<Position>{},
          .estimate = 200ms,
          .patterns = optical ? std::vector{planning.shown} : std::vector<Pattern>{},
          .run = [=](Workbench& work) {
            if (takes_floor) {
              work.assign(name, read_black(work, position));
            } else {
              work.assign(name, optical ? read_light(work, what, position) : read_rail(work, what, rail));
            }
            return Findings{};
          }};
}

}  // namespace

StepKind read_kind() {
  return {.name = "read",
          .purpose = "Reads the meter or a supply into a variable, in cd/m2, V, mA or W.",
          .arguments =
              {{"name", "The variable."},
               {"what", "`luminance` (the default), `x`, `y`, `voltage`, `current` or `power`."},
               {"at", "A position, for the first three. The default is the centre."},
               {"rail", "A rail, for the last three."},
               {"or_floor",
                "With `true`, an OLED's black that is under the meter's range reads as the bottom of that range."}},
          .make = make_read};
}

}  // namespace panelqc
