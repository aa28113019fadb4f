#include "instruments/session/equipment.hpp"

#include <algorithm>

namespace panelqc {

Equipment::Equipment(const Bench& bench, const BenchAccess& around, std::function<void()> wait)
    : bench_{&bench},
      connector_{around.connector},
      shared_{around.shared},
      guest_{.clock = &around.clock, .person = &around.person},
      wait_{std::move(wait)} {
  for (const auto& config : bench.instruments) {
    if (!config.shared || shared_ == nullptr) {
      instruments_[config.name] = config.driver->make({config, around.connector, around.clock, around.person});
    } else if (config.driver->has_address) {
      guest_.wires[config.name] = around.connector(config);
    }
  }
}

long Equipment::take_turn() const {
  if (shared_ != nullptr && !has_turn_) {
    while (!shared_->queue(guest_)) {
      wait_();
    }
    has_turn_ = true;
    ++turns_;
  }
  return turns_;
}

void Equipment::end_turn() const {
  if (shared_ != nullptr) {
    shared_->leave(guest_);
    has_turn_ = false;
  }
}

Instrument& Equipment::instrument(const std::string& name) const {
  if (const auto own = instruments_.find(name); own != instruments_.end()) {
    return *own->second;
  }
  take_turn();
  return shared_->named(name);
}

std::unique_ptr<Transport> Equipment::wire_to(std::string name, Address address) const {
  return connector_({.name = std::move(name),
                     .driver = std::make_shared<Driver>(),
                     .role = Role::instrument,
                     .address = std::move(address),
                     .is_really_there = true});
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
    if (config.role == role && (role != Role::supply || config.name == bench_->rails.at(error.rail).instrument)) {
      auto accuracy = config.accuracy;
      accuracy.merge(is_open(config.name) ? Accuracy{accuracies_.at(config.name)} : Accuracy{});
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
  accuracies_[name] = named(name).accuracy();
  return identity;
}

std::unique_ptr<Transport> connect_for_real(const InstrumentConfig& config) {
  const auto own = config.driver->connect;
  return own != nullptr ? own(config.address) : make_transport(config.address, config.serial);
}

}  // namespace panelqc
