#include "tests/support/driving.hpp"

#include <fmt/format.h>

#include "instruments/roles/aux_channel.hpp"
#include "instruments/roles/camera.hpp"
#include "instruments/roles/climate.hpp"
#include "instruments/roles/digital_io.hpp"
#include "instruments/roles/edid_reader.hpp"
#include "instruments/roles/generator.hpp"
#include "instruments/roles/gpio.hpp"
#include "instruments/roles/meter.hpp"
#include "instruments/roles/pwm_source.hpp"
#include "instruments/roles/relay.hpp"
#include "instruments/roles/scope.hpp"
#include "instruments/roles/supply.hpp"
#include "instruments/roles/touch.hpp"

namespace panelqc::test {
namespace {

void drive_supply(Supply& supply, ChannelRange most, Understood& found) {
  const Channel first{1};
  found.values["output"] = supply.is_on(first, {}) ? 1 : 0;
  found.mode = std::array{"CV", "CC", "unregulated"}.at(static_cast<std::size_t>(supply.regulation(first, {})));
  const auto load = supply.measure(first, {});
  found.values.insert({{"volts", load.voltage.value}, {"amps", load.current.value}, {"watts", load.power().value}});
  const RailSetting setting{{3.3}, {0.5}, std::min(Volts{8.8}, most.over_voltage)};
  supply.configure(first, setting, {});
  supply.verify(first, setting, {});
  found.values.insert({{"set_amps", 0.5}, {"ovp_volts", setting.over_voltage.value}});
}

void drive_meter(Meter& meter, Understood& found) {
  found.mode = meter.needs_zero({}) ? "not done" : "done";
  meter.zero({});
  meter.synchronise(Hertz{60}, {});
  const auto [light, under_range, drifted] = meter.read(Channel{1}, {});
  const auto [x, y] = light.colour;
  const double nits = light.luminance.value;
  found.values = {{"x", x}, {"y", y}, {"Lv", nits}, {"Y", nits}, {"X", nits * x / y}, {"Z", nits * (1 - x - y) / y}};
  found.values.insert({{"under_range", under_range ? 1 : 0}, {"drifted", drifted ? 1 : 0}});
}

void drive_scope(Scope& scope, Understood& found) {
  scope.arm({.views = {{Channel{1}, {-1.2}, {4.24}}}, .after_trigger = 2ms}, {});
  const auto captures = scope.fetch(1s, {});
  found.fault = captures.empty() ? "it never finished" : "";
  for (const auto& capture : captures) {
    found.values["clipped"] = capture.clipped ? 1 : 0;
    for (std::size_t i = 0; i < 4; ++i) {
      found.values[fmt::format("volts{}", i)] = capture.volts.samples.at(i);
    }
  }
}

void drive_role(Solo& solo, Understood& found) {
  switch (solo.bench.find(solo.name)->role) {
    case Role::supply:
      return drive_supply(solo.the<Supply>(), solo.bench.find(solo.name)->driver->outputs.front(), found);
    case Role::meter:
      return drive_meter(solo.the<Meter>(), found);
    case Role::scope:
      return drive_scope(solo.the<Scope>(), found);
    case Role::generator:
      solo.the<Generator>().set_timing(solo.simulated.fixture().spec().timing.value(), {});
      return solo.the<Generator>().draw(Pattern::white(), {});
    case Role::stage:
      solo.the<Stage>().start_move({}, {});
      return solo.the<Stage>().wait_until_still({});
    case Role::tilt:
      return solo.the<Tilt>().turn_to({}, {});
    case Role::pwm:
      return solo.the<PwmSource>().configure(Channel{1}, {Hertz{1000}, Percent{50}}, Volts{3.3}, {});
    case Role::gpio:
      found.values["level"] = solo.the<Gpio>().is_high(Channel{0}, {}) ? 1 : 0;
      return;
    case Role::relay:
      found.values["closed"] = solo.the<Relay>().is_closed(Channel{0}, {}) ? 1 : 0;
      return solo.the<Relay>().close(Channel{0}, {});
    case Role::edid:
      found.values["bytes"] = static_cast<double>(solo.the<EdidReader>().read_edid({}).size());
      return;
    case Role::touch:
      solo.the<Touch>().attach({});
      found.values["events"] = static_cast<double>(solo.the<Touch>().events({}).size());
      return;
    case Role::aux:
      found.values["revision"] = solo.the<AuxChannel>().read_dpcd(0, 1, {}).front();
      return;
    case Role::io:
      found.values["input"] = solo.the<DigitalIo>().is_input_on({1}, {}) ? 1 : 0;
      return;
    case Role::bus:
    case Role::printer:
    case Role::instrument:
      return;
    case Role::camera:
      found.values["width"] = solo.the<Camera>().sensor().width;
      return;
    case Role::chamber:
      solo.the<Chamber>().hold({Celsius{40}, Percent{90}}, {});
      found.values["celsius"] = solo.the<Chamber>().read({}).temperature.value;
      return;
    case Role::climate:
      const auto air = solo.the<Climate>().read({});
      found.values = {{"celsius", air.temperature.value}, {"percent_rh", air.humidity.value}};
  }
}

}  // namespace

Understood drive(Solo& solo) {
  Understood found;
  try {
    found.identity = solo.the().open({});
    drive_role(solo, found);
  } catch (const StationFault& fault) {
    found.fault = fault.what();
  }
  return found;
}

}  // namespace panelqc::test
