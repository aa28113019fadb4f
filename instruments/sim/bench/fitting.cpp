#include "instruments/sim/bench/fitting.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "instruments/bench/drivers.hpp"
#include "metrology/optics/points.hpp"

namespace panelqc::sim {
namespace {

InstrumentConfig& config_of(Role role, Bench& bench) {
  return *std::ranges::find(bench.instruments, role, &InstrumentConfig::role);
}

std::shared_ptr<const Driver> driver_called(std::string_view name) {
  return std::make_shared<Driver>(*std::ranges::find(drivers(), name, &Driver::name));
}

void add_simulated(const char* name, std::string_view driver, Bench& bench) {
  const auto found = driver_called(driver);
  bench.instruments.push_back(
      {.name = name, .driver = found, .role = found->role, .address = SimulatedAddress{}, .where = bench.where});
}

bool can_feed(const Terminal& terminal, const RailSpec& rail, const PanelSpec& panel, const Bench& bench) {
  const auto most = bench.find(terminal.instrument)->driver->outputs[terminal.channel.number - 1];
  const auto inrush = rail.name == signals::vdd && panel.states("inrush") ? panel.inrush_range() : Amperes{};
  return std::max(rail.current_limit_at(rail.range.min.value_or(rail.nominal)), inrush) <= most.current_limit;
}

// The outputs of this supply are isolated, so any of them can be reversed.
void fit_rails(const PanelSpec& panel, Bench& bench) {
  const auto driver = driver_called("rs-hmp");
  const auto channels = static_cast<int>(driver->outputs.size());
  int added = 0;
  auto rails = panel.rails;
  if (panel.touch && panel.touch->supply) {
    rails.push_back(*panel.touch->supply);
  }
  for (const auto& rail : rails) {
    if (const auto wired = bench.rails.find(rail.name);
        wired != bench.rails.end() && can_feed(wired->second, rail, panel, bench)) {
      continue;
    }
    if (added % channels == 0) {
      auto supply = config_of(Role::supply, bench);
      supply.name += std::to_string(2 + added / channels);
      supply.driver = driver;
      bench.instruments.push_back(supply);
    }
    bench.rails[rail.name] = {bench.instruments.back().name, Role::supply, Channel{1 + added++ % channels}, bench.where,
                              rail.is_negative()};
  }
}

void fit_pins(const PanelSpec& panel, Bench& bench) {
  const auto& board = config_of(Role::gpio, bench);
  int free_pin = board.driver->channels.second;
  auto pins = names_of(panel.pins);
  if (panel.self_test) {
    pins.emplace_back(signals::self_test);
  }
  pins.emplace_back(signals::side_light);
  for (const auto pin : pins) {
    if (free_pin > bench.pins.at(signals::dcr).channel.number) {
      bench.pins[std::string{pin}] = {board.name, Role::gpio, Channel{free_pin--}, bench.where};
    }
  }
  if (panel.states("backlight_inrush")) {
    bench.load_switches[signals::vled] = {{board.name, Role::gpio, Channel{free_pin}, bench.where}, 500us};
  }
  for (auto& [signal, terminal] : bench.pins) {
    if (const auto high = panel.high_level(signal); !high.holds(terminal.level)) {
      terminal.level = high.typ.value_or(high.max.value_or(high.min.value_or(terminal.level)));
    }
  }
}

// The spot must stay on the active area at each point that is judged, and when it is stretched by a slant.
void fit_optics(const PanelSpec& panel, Bench& bench) {
  const auto [width, height] = panel.active_area;
  auto& spot = config_of(Role::meter, bench).spot;
  auto& reach = config_of(Role::tilt, bench).tilt.reach;
  spot = std::min(spot, std::min(width, height) / 4 * 1.9);  // The usual five points lie a quarter of the way in.
  for (const auto& [key, limit, where] : panel.limits) {
    auto points = layout(panel, key.name == "white_luminance" ? panel.method.luminance_points : key.points);
    if (key.name == "crosstalk") {
      points = panel.method.crosstalk.points;
    }
    for (const auto [x, y] : points) {
      spot = std::min(spot, std::min({x, y, width - x, height - y}) * 1.9);
    }
    if (const auto box = panel.method.crosstalk.box; key.name == "crosstalk" && panel.method.crosstalk.is_inside) {
      spot = std::min(spot, std::min(box.width, box.height) / 2);
    }
    if (key.step == "viewing_angle") {
      const auto angle = key.unit == Unit::degree ? limit.min : panel.method.view_angle.value_or(Degrees{}).value;
      const double needed = std::min(angle.value_or(0) + 2, 89.0);
      spot = std::min(spot, std::min(width, height) * std::cos((needed + 0.1) * std::numbers::pi / 180));
      reach = std::max(reach, Degrees{needed});
    }
  }
  auto& stage = config_of(Role::stage, bench).stage;
  stage.travel = {std::max(stage.travel.width, width), std::max(stage.travel.height, height)};
  stage.centre = stage.travel.at(-0.5, -0.5);
}

// Only a computer's own output draws single pixels. It cannot switch itself off, nor read an EDID.
void fit_generator(const PanelSpec& panel, Bench& bench) {
  const auto is_drawable = std::bind_front(&Bench::can_draw, &bench);
  const auto& method = panel.method;
  if (is_drawable(method.worst_pattern) && is_drawable(method.flicker_pattern) &&
      std::ranges::all_of(method.named_patterns, is_drawable)) {
    return;
  }
  config_of(Role::generator, bench).driver = driver_called("screen");
  add_simulated("numato-relay", "numato-relay", bench);
  add_simulated("drm", "drm", bench);
  bench.video_relay = {"numato-relay", Role::relay, Channel{0}, bench.where};
}

// No bridge is simulated, so the commands for one reach the controller over SPI.
void fit_bus(const BusSpec& bus, Bench& bench) {
  add_simulated("bus", bus.kind == BusKind::i2c ? "i2c-bus" : "spidev", bench);
  auto driver = *bench.instruments.back().driver;
  driver.carries = {bus.kind};
  bench.instruments.back().driver = std::make_shared<Driver>(std::move(driver));
}

}  // namespace

Bench fitted_to(const PanelSpec& panel, Bench bench) {
  if (!std::exchange(bench.fits_any_panel, false)) {
    return bench;
  }
  fit_rails(panel, bench);
  fit_pins(panel, bench);
  fit_optics(panel, bench);
  fit_generator(panel, bench);
  add_simulated("camera", "aravis", bench);
  bench.instruments.back().vignetting = {25};
  if (panel.bus) {
    fit_bus(*panel.bus, bench);
  }
  if (panel.touch) {
    add_simulated("touch", "evdev", bench);
  }
  if (panel.states("link_lanes") || panel.states("link_rate") || panel.states("link_errors")) {
    add_simulated("aux", "drm-dp-aux", bench);
  }
  // The scope has only four channels.
  if (panel.states("backlight_inrush")) {
    auto probe = bench.probes.extract(signals::video).mapped();
    probe.shunt = bench.probes.at(signals::vdd_current).shunt;
    bench.probes[signals::vled_current] = probe;
  } else if (panel.states("hot_plug_delay") || panel.states("hot_plug_level")) {
    bench.probes[signals::hot_plug] = bench.probes.extract(signals::video).mapped();
  }
  return bench;
}

}  // namespace panelqc::sim
