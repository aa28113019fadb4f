#include "instruments/bench/bench_shape.hpp"

#include <algorithm>

#include "instruments/bench/wiring.hpp"

namespace panelqc {
namespace {

// Any key of any driver. The reader then refuses those that its own does not have.
Shape instruments_shape() {
  const auto axis = Shape::each({"device", "axis", "normal", "reversed"});
  std::vector<Shape> keys{Shape::choice("driver", names_of(drivers())), {"horizontal", axis}, {"vertical", axis}};
  for (const auto& driver : drivers()) {
    for (const auto key : keys_for(driver)) {
      if (std::ranges::count(keys, key, &Shape::name) == 0) {
        keys.emplace_back(key);
      }
    }
  }
  return {"instruments", Shape::each({"*"}, keys)};
}

// What a bench and each of its slots may have.
std::vector<Shape> wiring_and(std::vector<Shape> more) {
  const auto keys = [](const Names& names) { return Shape::each(names); };
  more.insert(more.end(), {instruments_shape(),
                           {"rails", Shape::each(rail_names(), keys({"supply", "channel"}))},
                           {"load_switch", keys({"gpio", "pin", "slew"})},
                           {"backlight",
                            {{"enable", keys({"supply", "channel", "gpio", "pin"})},
                             {"pwm", keys({"pwm", "channel"})},
                             {"dcr", keys({"gpio", "pin"})},
                             "level"}},
                           {"photodiode", keys({"scope", "channel"})},
                           {"probes", Shape::each({"vdd", "vdd_current", "video", "vled", "pwm", "enable"},
                                                  keys({"scope", "channel", "shunt"}))},
                           {"video_relay", keys({"relay", "channel"})},
                           {"interlocks", Shape::each({"lid", "emergency_stop"}, keys({"gpio", "pin", "safe"}))}});
  return more;
}

}  // namespace

Names keys_for(const Driver& driver) {
  Names keys{"driver"};
  if (!driver.has_address) {
    return keys;
  }
  keys.insert(keys.end(), {"at", "calibration_due", "accuracy", "pause"});
  keys.insert(keys.end(), serial_keys().begin(), serial_keys().end());
  if (driver.role == Role::meter) {
    keys.insert(keys.end(), {"spot", "darkest", "fixed_at"});
  } else if (driver.role == Role::supply) {
    keys.emplace_back("refresh");
  } else if (driver.role == Role::generator) {
    keys.emplace_back("latency");
  } else if (driver.role == Role::stage) {
    keys.insert(keys.end(), {"travel", "centre", "speed", "acceleration"});
  } else if (driver.role == Role::tilt) {
    keys.insert(keys.end(), {"horizontal", "vertical", "reach"});
  }
  return keys;
}

const Shape& bench_shape() {
  static const Shape shape{"bench",
                           wiring_and({"bench",
                                       "simulated",
                                       "gauges",
                                       {"corrections", Shape::each({"*"}, Shape::each({"meter", "reference"}))},
                                       "golden",
                                       Shape::choice("decision", decision_names()),
                                       Shape::list("slots", wiring_and(Shape::each({"offset"})))})};
  return shape;
}

}  // namespace panelqc
