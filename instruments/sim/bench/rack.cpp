#include "instruments/sim/bench/rack.hpp"

#include <algorithm>
#include <cmath>

#include "instruments/sim/bench/real_guest.hpp"

namespace panelqc::sim {

Rack::Rack(const PanelSpec& panel, const Bench& bench, const Options& options)
    : bench_{bench}, shared_{panel, bench, options, true}, slots_(bench.each_slot().size()) {
  for (int number = 1; number <= size(); ++number) {
    load(number, panel, options);
  }
}

SimulatedBench& Rack::load(int slot, const PanelSpec& panel, const Options& options) {
  auto& loaded = slots_.at(slot - 1) = std::make_unique<SimulatedBench>(panel, bench_.each_slot()[slot - 1], options);
  if (bench_.shares(Role::stage) && bench_.has_motorised_stage()) {
    const auto& [at, to] = shared_.fixture().last_move();
    loaded->fixture().move_probe(at, to);
  }
  return *loaded;
}

Receiver Rack::receiver(int slot, const InstrumentConfig& config) {
  if (config.shared) {
    return std::bind_front(&Rack::receive_shared, this, config);
  }
  return [this, slot, name = config.name](Connection& connection, std::string_view bytes, Time now) {
    this->slot(slot).receive(name, connection, bytes, now);
  };
}

Connector Rack::connector(int slot, Clock& clock) {
  return [this, slot, &clock](const InstrumentConfig& config) {
    return config.is_really_there ? transport_to_real(config, clock) : transport_to(receiver(slot, config), clock);
  };
}

void Rack::receive_shared(const InstrumentConfig& config, Connection& connection, std::string_view bytes, Time now) {
  const auto moved_at = shared_.fixture().last_move().at;
  if (config.role != Role::stage) {
    shared_.face(config.name, under_the_probe());
  }
  shared_.receive(config.name, connection, bytes, now);
  if (const auto& move = shared_.fixture().last_move(); move.at != moved_at) {
    for (const auto& each : slots_) {
      each->fixture().move_probe(move.at, move.state);
    }
  }
}

// By hand, the probe is wherever it was last asked for.
Fixture& Rack::under_the_probe() {
  const auto remoteness = [this](const Bench& one) {
    const auto [right, down] = shared_.fixture().last_move().state - one.origin;
    return bench_.has_motorised_stage() ? std::hypot(right.value, down.value)
                                        : -slot(one.slot).fixture().probe_placed_at().time_since_epoch().count();
  };
  return slot(std::ranges::min_element(bench_.each_slot(), {}, remoteness)->slot).fixture();
}

}  // namespace panelqc::sim
