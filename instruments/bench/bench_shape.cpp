#include "instruments/bench/bench_shape.hpp"

#include <algorithm>

#include "instruments/bench/wiring.hpp"

namespace panelqc {
namespace {

// This shape allows any key of any driver. The reader then refuses the keys that an instrument's own driver lacks.
Shape instruments_shape() {
  const auto axis = Shape::each({"device", "axis", "normal", "reversed"});
  return {
      "instruments",
      "The instruments, by names of your choice. It is required.",
      {{"*",
        "",
        {Shape::choice("driver", "A driver's name, or the path of a driver file.", names_of(drivers())),
         {"at", "Its address. `exec:./bridge.py` starts a program, and talks to that."},
         {"calibration_due", "A date. After it, each run has a deviation."},
         {"accuracy", "From its certificate. The default is the maker's, where that is known."},
         {"pause", "The least time between two commands. The default is the driver's."},
         {"baud", "For a serial port. The default of this and the next four is the driver's."},
         {"data_bits", "5 to 8."},
         {"parity", "`none`, `even` or `odd`."},
         {"stop_bits", "1 or 2."},
         {"flow", "`none`, `rts_cts` or `xon_xoff`."},
         {"refresh",
          "For a supply, the longest that it goes on reporting an old measurement. The default is 1 s. Too small a "
          "value gives wrong currents."},
         {"spot",
          "For a meter, the diameter that it sees, which must fit inside the active area at every point. The default "
          "is 10 mm."},
         {"darkest", "For a meter, the bottom of its range. The default is 0.02 cd/m2."},
         {"fixed_at", "For a meter on a bench with no stage, `[right, down]` from the panel's centre for each probe."},
         {"latency",
          "For a generator, the longest time from acknowledging a pattern to showing it. The default is 100 ms. Too "
          "small a value gives wrong readings."},
         {"travel",
          "For a stage, `[x, y]`. Its coordinates run from minus this to zero, with Y upwards. The default is 400 by "
          "300 mm."},
         {"centre", "For a stage, where the probe is over the middle of the panel. The default is mid-travel."},
         {"speed",
          "For a stage, what its controller is set to. It serves for planning and is not sent. The default is 200 "
          "mm/s."},
         {"acceleration", "The same. The default is 1000 mm/s2."},
         {"horizontal",
          "For a tilt. `normal` is the turn from home to facing the probe, by default 90 deg. A positive turn must "
          "bring the probe to the right of the panel. The default is device 1.",
          axis},
         {"vertical", "The same, but a positive turn must bring the probe above the panel. The default is device 2.",
          axis},
         {"reach", "For a tilt, how far it may turn. The default is 85 deg."},
         {"display_type", "For `spotread`, the letter of its option `-y`. The default is the meter's own."},
         {"spectra", "For `spotread`, an ArgyllCMS `.ccss` file with the spectra of the panel's backlight."},
         {"fitted",
          "For a CS-2000, a PR-655 or a CR meter, the lenses and filters that are on it. The default is none."},
         {"stylus_at", "For a touch controller, `[right, down]` from the meter's probe to the stage's stylus."},
         {"flat_field",
          "For a camera, the picture that `panelqc flat-field` took. It takes the place of `vignetting`."},
         {"vignetting",
          "For a camera, the light that its lens loses in the corners of the picture. The default is none."},
         {"timeout", "For `scpi`, how long it may take to answer. The default is 10 s."},
         {"asks_status", "For `zpl`, `true` to ask the printer whether it is ready before each label."},
         {"box_label", "For `zpl`, the template of a box label. The default is the shipped `box`."},
         {"unit", "For `modbus-io` or a Watlow controller, its Modbus address. The default is 1."},
         {"run_event", "For a Watlow controller, the event output from 1 to 8 that starts the chamber, if one does."},
         {"humidity_event", "The same for its humidity system. Without it, the chamber counts as having none."}}}}};
}

// What a bench and each of its slots may have.
std::vector<Shape> wiring_and(std::vector<Shape> more) {
  const auto keys = [](const Names& names) { return Shape::each(names); };
  const auto each_with = [&](const Names& names) { return Shape::each({"*"}, keys(names)); };
  more.insert(
      more.end(),
      {instruments_shape(),
       {"rails",
        "The supply channel of each rail, by the panel file's name for it. For a negative rail, ground the positive "
        "terminal and write `reversed: true`.",
        each_with({"supply", "channel", "reversed"})},
       {"pins", "The GPIO pin or the supply channel of each of the panel's pins. The default `level` is 3.3 V.",
        each_with({"gpio", "pin", "supply", "channel", "level"})},
       {"load_switch",
        "A switch in VDD that a high level closes, and that discharges its output. `slew` is its time from 10 to 90 %.",
        keys({"gpio", "pin", "slew"})},
       {"backlight",
        "The logic signals of an LED driver or an inverter.",
        {{"enable", "A supply channel, a GPIO pin, or `tied_high`.", keys({"supply", "channel", "gpio", "pin"})},
         {"pwm", "A PWM source, or `with_enable` for full brightness.", keys({"pwm", "channel"})},
         {"dcr", "The pin that turns dynamic contrast on.", keys({"gpio", "pin"})},
         {"load_switch", "A switch in VLED, like that in VDD.", keys({"gpio", "pin", "slew"})},
         {"level", "Their high level. The default is 3.3 V."}}},
       {"photodiode",
        "The scope channel of a photodiode beside the meter's probe, or the word `meter` for a meter that can do its "
        "work.",
        keys({"scope", "channel"})},
       {"probes",
        "The scope channel of any rail or pin, of `video` (a signal that is high while video is valid), of `hpd`, or "
        "of "
        "`vdd_current` or `vled_current`. Those have a `shunt`: 100 mV/A is `100 mohm`.",
        each_with({"scope", "channel", "shunt"})},
       {"video_relay", "A relay that passes video only while it is closed.", keys({"relay", "channel"})},
       {"outputs",
        "Lamps and other signals that are not the panel's, by names of your choice. Each is a Modbus coil, a relay or "
        "a pin.",
        each_with({"io", "relay", "channel", "gpio", "pin"})},
       {"inputs",
        "Inputs for `input` and `wait_for`, by names of your choice. Each is a Modbus discrete input or a pin.",
        each_with({"io", "channel", "gpio", "pin"})},
       {"before", "Steps that run before each panel is powered, and that may refuse it."},
       {"after", "Steps that run once each panel is off and its verdict is stored."},
       {"interlocks", "Inputs that end a run. `safe` is `high` or `low`.",
        Shape::each({"lid", "emergency_stop"}, keys({"gpio", "pin", "safe"}))}});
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
  keys.insert(keys.end(), driver.own_keys.begin(), driver.own_keys.end());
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
  static const Shape shape{
      "bench", "A bench file names the instruments, and says how they are wired.",
      wiring_and({{"bench", "Its name. It is required."},
                  {"simulated", "`true` if its addresses lead to `panelqc sim`."},
                  {"gauges", "The accuracy of the operator's `weight` and `length` gauges."},
                  {"corrections",
                   "For each model, four colours as the meter and as a reference instrument read them, or a `ccmx` "
                   "file of ArgyllCMS.",
                   Shape::each({"*"}, Shape::each({"meter", "reference", "ccmx"}))},
                  {"golden", "By key, how far the golden panel may drift."},
                  {"require",
                   "What must be so before the bench inspects a panel.",
                   {{"commissioning", "`true` if `panelqc commission` must have passed, on the bench as it is now."},
                    {"calibration",
                     "`true` if no calibration may be overdue, and each meter, supply and scope must state one."},
                    {"golden_check", "How long ago the last good golden check may be, as in `12 h`."}}},
                  decision_shape(),
                  Shape::list("slots",
                              "For several panels at a time. Each slot has its own instruments and wiring, and an "
                              "`offset` from the stage's centre.",
                              wiring_and(Shape::each({"offset"})))})};
  return shape;
}

}  // namespace panelqc
