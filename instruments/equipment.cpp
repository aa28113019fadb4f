#include "instruments/equipment.hpp"

#include <algorithm>

namespace panelqc {

Equipment::Equipment(const Bench& bench, const Connector& connector, Clock& clock, Operator& person) : bench_{&bench} {
  for (const auto& config : bench.instruments) {
    instruments_[config.name] = config.driver->make({config, connector, clock, person});
  }
}

// Of several meters, the worst counts.
std::optional<Tolerance> Equipment::bound_of(const Contribution& error) const {
  const auto bound_in = [&](const Accuracy& accuracy) {
    return accuracy.contains(error.term) ? std::optional{accuracy.at(error.term)} : std::nullopt;
  };
  const auto role = role_with(error.term);
  if (!role) {
    return bound_in(bench_->gauges);
  }
  Tolerance worst;
  for (const auto& config : bench_->instruments) {
    if (config.role == role && (role != Role::supply || config.name == bench_->rail(error.rail).value().instrument)) {
      auto accuracy = config.accuracy;
      accuracy.merge(named(config.name).accuracy());
      const auto bound = bound_in(accuracy);
      if (!bound) {
        return std::nullopt;
      }
      worst = {std::max(worst.fraction, bound->fraction), std::max(worst.offset, bound->offset)};
    }
  }
  return worst;
}

std::string Equipment::open(const std::string& name, const std::stop_token& stop) {
  auto identity = named(name).open(stop);
  open_.insert(name);
  return identity;
}

std::unique_ptr<Transport> connect_for_real(const InstrumentConfig& config) {
  const auto connect = config.driver->connect;
  return connect != nullptr ? connect(config.address) : make_transport(config.address, config.serial);
}

}  // namespace panelqc
