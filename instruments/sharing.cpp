#include "instruments/sharing.hpp"

#include <algorithm>

namespace panelqc {

SharedInstruments::SharedInstruments(const Bench& bench, const Connector& connector) {
  const Connector through_the_guest = [&](const InstrumentConfig& config) {
    wires_[config.name] = connector(config);
    return std::make_unique<BorrowedTransport>(
        [this, name = config.name]() -> Transport& { return *guest().wires.at(name); });
  };
  for (const auto& config : bench.instruments) {
    if (config.shared) {
      drivers_[config.name] = config.driver->make({config, through_the_guest, *this, *this});
    }
  }
}

Connector SharedInstruments::lend(Connector own) {
  return [this, own = std::move(own)](const InstrumentConfig& config) {
    return config.shared ? std::make_unique<BorrowedTransport>(*wires_.at(config.name)) : own(config);
  };
}

bool SharedInstruments::queue(const Guest& guest) {
  const std::scoped_lock lock{mutex_};
  if (std::ranges::count(queue_, &guest) == 0) {
    queue_.push_back(&guest);
  }
  return queue_.front() == &guest;
}

void SharedInstruments::leave(const Guest& guest) {
  const std::scoped_lock lock{mutex_};
  std::erase(queue_, &guest);
}

const SharedInstruments::Guest& SharedInstruments::guest() const {
  const std::scoped_lock lock{mutex_};
  return *queue_.at(0);
}

}  // namespace panelqc
