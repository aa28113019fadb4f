#include "instruments/session/sharing.hpp"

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

bool SharedInstruments::queue(Guest& guest) {
  const std::scoped_lock lock{mutex_};
  if (std::ranges::count(queue_, &guest) == 0) {
    const auto waiting = queue_.begin() + (queue_.empty() ? 0 : 1);
    queue_.insert(guest.is_new ? std::find_if_not(waiting, queue_.end(), std::mem_fn(&Guest::is_new)) : queue_.end(),
                  &guest);
  }
  guest.is_new = guest.is_new && queue_.front() != &guest;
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
