#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "instruments/drivers.hpp"

namespace panelqc {

// The drivers of one bench. Nothing is connected until each is opened.
class Equipment {
public:
  // The bench, the clock and the operator must outlive it.
  Equipment(const Bench& bench, const Connector& connector, Clock& clock, Operator& person);

  // Returns what the instrument says it is.
  std::string open(const std::string& name, const std::stop_token& stop);
  [[nodiscard]] bool is_open(const std::string& name) const { return open_.contains(name); }

  // As the bench file states it, or else as the maker does.
  [[nodiscard]] std::optional<Tolerance> bound_of(const Contribution& error) const;

  template <class T = Instrument>
  [[nodiscard]] T& named(const std::string& name) const {
    return dynamic_cast<T&>(*instruments_.at(name));
  }

  // The bench's one instrument of that role. A checked plan asks only for those that are there.
  template <class T>
  [[nodiscard]] T& the() const {
    return named<T>(bench_->find(T::role)->name);
  }

  // Those of that role that are open.
  template <class T>
  [[nodiscard]] std::vector<T*> each() const {
    std::vector<T*> found;
    for (const auto& config : bench_->instruments) {
      if (config.role == T::role && is_open(config.name)) {
        found.push_back(&named<T>(config.name));
      }
    }
    return found;
  }

private:
  const Bench* bench_;
  std::map<std::string, std::unique_ptr<Instrument>> instruments_;
  std::set<std::string> open_;
};

// Over the sockets and ports that the bench file names.
[[nodiscard]] std::unique_ptr<Transport> connect_for_real(const InstrumentConfig& config);

}  // namespace panelqc
