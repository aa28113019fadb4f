#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "instruments/bench/drivers.hpp"
#include "instruments/session/sharing.hpp"

namespace panelqc {

// The drivers of one bench. Nothing is connected until each is opened.
class Equipment {
public:
  // The bench, the clock and the operator must outlive it.
  // While it waits for a shared instrument it calls `wait` over and over, which must sleep, and may throw.
  Equipment(const Bench& bench, const BenchAccess& around, std::function<void()> wait = {});
  ~Equipment() { end_turn(); }
  Equipment(const Equipment&) = delete;
  Equipment& operator=(const Equipment&) = delete;

  // Asking for a shared instrument begins a turn with all of them. Returns the count of turns, this one included.
  long take_turn() const;
  void end_turn() const;

  // Returns what the instrument says it is.
  std::string open(const std::string& name, const std::stop_token& stop);
  // The instrument then counts as never opened.
  void disown(const std::string& name) { accuracies_.erase(name); }
  [[nodiscard]] bool is_open(const std::string& name) const { return accuracies_.contains(name); }

  // A wire to something that is no instrument of the bench, such as a program. It is recorded and watched as theirs
  // are.
  [[nodiscard]] std::unique_ptr<Transport> wire_to(std::string name, Address address) const;

  // The bound is the one that the bench file states, or else the maker's.
  [[nodiscard]] std::optional<Tolerance> bound_of(const Contribution& error) const;

  template <class T = Instrument>
  [[nodiscard]] T& named(const std::string& name) const {
    return dynamic_cast<T&>(instrument(name));
  }

  // The bench's one instrument of that role. A checked plan asks only for those that are there.
  template <class T>
  [[nodiscard]] T& the() const {
    return named<T>(bench_->find(T::role)->name);
  }

  // Returns the open instruments of that role.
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
  [[nodiscard]] Instrument& instrument(const std::string& name) const;

  const Bench* bench_;
  std::map<std::string, std::unique_ptr<Instrument>> instruments_;
  std::map<std::string, Accuracy> accuracies_;  // The accuracy of each open instrument.
  Connector connector_;
  SharedInstruments* shared_;
  mutable SharedInstruments::Guest guest_;
  std::function<void()> wait_;
  mutable long turns_{};
  mutable bool has_turn_{};
};

// Connects over the socket or the port that the bench file names.
[[nodiscard]] std::unique_ptr<Transport> connect_for_real(const InstrumentConfig& config);

}  // namespace panelqc
