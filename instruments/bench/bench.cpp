#include "instruments/bench/bench.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "instruments/bench/drivers.hpp"

namespace panelqc {

bool InstrumentConfig::switches_panel() const {
  const bool is_a_board = role == Role::gpio || role == Role::relay;
  return role == Role::supply || role == Role::pwm || (is_a_board && !is_spare) || driver->video.switches;
}

const InstrumentConfig* Bench::find(Role role) const {
  const auto found = std::ranges::find(instruments, role, &InstrumentConfig::role);
  return found == instruments.end() ? nullptr : &*found;
}

const InstrumentConfig* Bench::find(std::string_view instrument) const {
  const auto found =
      std::ranges::find_if(instruments, [&](const auto& i) { return same_ignoring_case(i.name, instrument); });
  return found == instruments.end() ? nullptr : &*found;
}

const LoadSwitch* Bench::load_switch(std::string_view rail) const {
  const auto found = load_switches.find(rail);
  return found != load_switches.end() ? &found->second : nullptr;
}

bool Bench::can_draw(const Pattern& pattern) const {
  const auto* const generator = find(Role::generator);
  return !pattern.chessboard ||
         (generator != nullptr && pattern.chessboard->squares() <= generator->driver->video.most_squares);
}

Seconds Bench::video_latency() const {
  const auto* generator = find(Role::generator);
  return generator != nullptr ? generator->latency : 0s;
}

bool Bench::has_fixed_probes() const { return find(Role::meter) != nullptr && !find(Role::meter)->fixed_at.empty(); }

std::optional<Terminal> Bench::probe_at(Offset offset) const {
  constexpr double near_enough_mm = 2;
  const auto is_there = [&](Offset probe) {
    return std::hypot((probe.right - offset.right).value, (probe.down - offset.down).value) <= near_enough_mm;
  };
  for (const auto& config : instruments) {
    const auto found = std::ranges::find_if(config.fixed_at, is_there);
    if (config.role == Role::meter && (config.fixed_at.empty() || found != config.fixed_at.end())) {
      return Terminal{config.name, config.role, {1 + static_cast<int>(found - config.fixed_at.begin())}, config.where};
    }
  }
  return std::nullopt;
}

const InstrumentConfig* Bench::edid_reader() const {
  const auto* generator = find(Role::generator);
  const bool will_do = find(Role::edid) == nullptr && generator != nullptr && generator->driver->video.reads_edid;
  return will_do ? generator : find(Role::edid);
}

std::string Bench::fixture() const {
  const auto vdd = rails.find(signals::vdd);
  return vdd == rails.end() ? ""
                            : fmt::format("{} channel {}", to_string(find(vdd->second.instrument)->address),
                                          vdd->second.channel.number);
}

const ColourCorrection* Bench::correction_for(const PanelSpec& panel) const {
  const auto found = corrections.find(lower(corrections.contains(lower(panel.name)) ? panel.name : panel.base_name));
  return found != corrections.end() ? &found->second : nullptr;
}

Wiring Bench::wiring_of(const PanelSpec& panel) const {
  auto wiring = pins;
  std::erase_if(wiring, [&](const auto& entry) {
    const auto& pin = entry.first;
    if (pin != signals::dcr && !is_backlight_signal(pin)) {
      return std::ranges::count(panel.pins, pin, &PinSpec::name) == 0;
    }
    return panel.backlight.drive == BacklightDrive::constant_current || panel.backlight.drive == BacklightDrive::none ||
           (panel.backlight.drive == BacklightDrive::inverter && pin != signals::enable);
  });
  std::ranges::copy_if(rails, std::inserter(wiring, wiring.end()),
                       [&](const auto& entry) { return panel.find_rail(entry.first) != nullptr; });
  return wiring;
}

std::string switched_with(const std::string& signal, const Wiring& wiring) {
  if (wiring.contains(signal) || (signal != signals::pwm && signal != signals::enable)) {
    return signal;
  }
  return signal == signals::pwm ? switched_with(signals::enable, wiring) : signals::vled;
}

bool Bench::in_process() const {
  return std::ranges::any_of(instruments, [](const InstrumentConfig& config) {
    return config.driver->has_address && std::holds_alternative<SimulatedAddress>(config.address);
  });
}

Bench Bench::in_slot(int number) const {
  if (number < 1 || number > std::ssize(each_slot())) {
    throw InputError{{where.file},
                     coded("no_such_slot", "this bench has no slot {}. Its last is {}.", number, each_slot().size())};
  }
  auto seen = each_slot()[number - 1];
  seen.slots = slots;
  return seen;
}

bool Bench::has_motorised_stage() const {
  return find(Role::stage) != nullptr && find(Role::stage)->driver->has_address;
}

std::vector<std::pair<int, InstrumentConfig>> Bench::each_instrument() const {
  std::vector<std::pair<int, InstrumentConfig>> all;
  for (const auto& one : each_slot()) {
    for (const auto& config : one.instruments) {
      if (!config.shared || one.slot == 1) {
        all.emplace_back(one.slot, config);
      }
    }
  }
  return all;
}

}  // namespace panelqc
