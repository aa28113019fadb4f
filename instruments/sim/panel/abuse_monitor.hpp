#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/base/clock.hpp"
#include "instruments/bench/bench.hpp"

namespace panelqc::sim {

// Watches the panel's connector, and records all that its datasheet forbids.
class AbuseMonitor {
public:
  AbuseMonitor(const PanelSpec& panel, const Wiring& wiring);

  // A signal sets off at `start`, and has all but arrived (90 %) at `end`. Both may lie ahead.
  void switched(const std::string& signal, bool on, Time start, Time end);
  void record(std::string abuse);
  // Instruments announce changes out of order, so they are judged only once their time has come.
  void advance(Time now);

  [[nodiscard]] const std::vector<std::string>& abuses() const { return abuses_; }

private:
  enum class Phase { down, rising, up, falling };
  struct State {
    Phase phase{Phase::down};
    Time since{-1000h};
  };
  struct Event {
    std::string signal;
    Phase phase{};
  };
  // One event may begin only once the other has held for that long.
  struct Rule {
    Event begins;
    Event holds;
    Seconds delay{};
  };

  void require(const Rule& rule, Time at);

  std::vector<Rule> rules_;
  std::multimap<Time, Event> pending_;
  std::map<std::string, State> states_;
  std::vector<std::string> abuses_;
};

}  // namespace panelqc::sim
