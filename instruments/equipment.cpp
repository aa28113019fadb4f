#include "instruments/equipment.hpp"

namespace panelqc {

Equipment::Equipment(const Bench& bench, const Connector& connector, Clock& clock, Operator& person) : bench_{&bench} {
  for (const auto& config : bench.instruments) {
    instruments_[config.name] = config.driver->make({config, connector, clock, person});
  }
}

std::string Equipment::open(const std::string& name, const std::stop_token& stop) {
  auto identity = named(name).open(stop);
  open_.insert(name);
  return identity;
}

std::unique_ptr<Transport> connect_for_real(const InstrumentConfig& config) {
  return make_transport(config.address, config.serial);
}

}  // namespace panelqc
