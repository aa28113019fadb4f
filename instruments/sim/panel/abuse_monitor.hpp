#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/base/clock.hpp"
#include "core/panel/panel.hpp"

namespace panelqc::sim {

enum class Line { vdd, video, vled, pwm, enable, dcr };

// Watches the panel's connector, and records all that its datasheet forbids.
class AbuseMonitor {
public:
  // `has_enable` is false where the light follows VLED alone, and `has_pwm` where PWM is tied to enable.
  AbuseMonitor(const PanelSpec& spec, bool has_enable, bool has_pwm)
      : spec_{&spec}, has_enable_{has_enable}, has_pwm_{has_pwm} {}

  // A line sets off at `start`, and has all but arrived (90 %) at `end`. Both may lie ahead.
  void switched(Line line, bool on, Time start, Time end);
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
    Line line{};
    Phase phase{};
  };

  void judge(Event event, Time at);
  void require(Line line, Phase phase, Seconds delay, Time at, Event event);

  const PanelSpec* spec_;
  bool has_enable_;
  bool has_pwm_;
  std::multimap<Time, Event> pending_;
  std::map<Line, State> states_;
  std::vector<std::string> abuses_;
};

}  // namespace panelqc::sim
