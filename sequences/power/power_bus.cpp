#include "instruments/roles/panel_bus.hpp"
#include "sequences/power/power.hpp"

// All that goes to a panel's controller.
namespace panelqc {
namespace {

StationFault unsteady_answer(const Bytes& command, const Bytes& answer) {
  return StationFault{coded("bus_silent", "the panel gives no steady answer on its bus: {} read {}. Check its cable.",
                            spaced_hex(command), spaced_hex(answer))};
}

}  // namespace

void Power::perform(const std::vector<BusAction>& actions, const std::stop_token& stop) {
  for (const auto& [bytes, wait] : actions) {
    if (!bytes.empty()) {
      equipment_->the<PanelBus>().write(panel_->bus.value(), bytes, stop);
    }
    clock_->sleep_for(wait, stop);
  }
}

// A bit that the cable changed is not the panel's fault, and would not change the same way twice.
void Power::require_identity(const std::stop_token& stop) {
  const auto& spec = panel_->bus.value();
  auto& bus = equipment_->the<PanelBus>();
  for (const auto& [command, expected] : spec.identity) {
    const auto found = bus.read(spec, command, expected.size(), stop);
    if (found == expected) {
      continue;
    }
    if (is_what_nobody_answers(found) || bus.read(spec, command, expected.size(), stop) != found) {
      throw unsteady_answer(command, found);
    }
    throw OtherModel{coded("other_identity", "the register {} reads {}, and should read {}", spaced_hex(command),
                           spaced_hex(found), spaced_hex(expected))};
  }
}

// One model's initialisation could set voltages that damage another.
void Power::initialise(const std::stop_token& stop) {
  await_logic(stop);
  require_identity(stop);
  is_initialised_ = true;
  perform(panel_->bus.value().init, stop);
  perform(written_since_on_, stop);
}

// The rails go down all the same, so a panel that cannot be told is still safe to unplug.
void Power::put_to_sleep() {
  if (!std::exchange(is_initialised_, false)) {
    return;
  }
  try {
    const auto& vdd = output_of(signals::vdd);
    if (measure(vdd.signal, {}).voltage > vdd.setting.voltage * 0.9) {
      perform(panel_->bus.value().sleep, {});
    }
  } catch (const std::exception&) {
    return;
  }
}

void Power::require_on() const {
  if (!is_on() || !is_initialised_) {
    throw StationFault{coded("bus_needs_power", "nothing is sent to a panel that is off.")};
  }
}

Bytes Power::read_register(const Bytes& command, std::size_t count, const std::stop_token& stop) {
  require_on();
  auto& bus = equipment_->the<PanelBus>();
  auto answer = bus.read(panel_->bus.value(), command, count, stop);
  if (bus.read(panel_->bus.value(), command, count, stop) != answer) {
    throw unsteady_answer(command, answer);
  }
  return answer;
}

void Power::write_register(const Bytes& bytes, const std::stop_token& stop) {
  require_on();
  verify(stop);
  perform({{bytes}}, stop);
  if (panel_->bus.value().is_volatile(bytes)) {
    written_since_on_.push_back({bytes});
  }
  changed_at_ = clock_->now();
}

}  // namespace panelqc
