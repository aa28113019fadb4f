#include "instruments/equipment.hpp"

namespace panelqc {

Equipment::Equipment(const Bench& bench, const Connector& connector, Clock& clock, Operator& person) : bench_{&bench} {
  for (const auto& config : bench.instruments) {
    instruments_[config.name] = config.driver->make({config, connector, clock, person});
  }
}

std::optional<Tolerance> Equipment::bound_of(const Contribution& error) const {
  auto accuracy = bench_->gauges;
  if (const auto role = role_with(error.term)) {
    const auto& config =
        *(role == Role::supply ? bench_->find(bench_->rail(error.rail).value().instrument) : bench_->find(*role));
    accuracy = config.accuracy;
    accuracy.merge(named(config.name).accuracy());
  }
  const auto found = accuracy.find(error.term);
  return found != accuracy.end() ? std::optional{found->second} : std::nullopt;
}

std::string Equipment::open(const std::string& name, const std::stop_token& stop) {
  auto identity = named(name).open(stop);
  open_.insert(name);
  return identity;
}

std::unique_ptr<Transport> connect_for_real(const InstrumentConfig& config) {
  return config.driver->reads_files ? make_folder_transport(to_string(config.address))
                                    : make_transport(config.address, config.serial);
}

}  // namespace panelqc
