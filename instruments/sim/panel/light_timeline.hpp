#pragma once

#include <vector>

#include "core/base/clock.hpp"
#include "instruments/sim/panel/panel_model.hpp"

namespace panelqc::sim {

// What the liquid crystal lets through to the probe, while the probe stays where it is. It is cheap to ask many times.
class LightTimeline {
public:
  // `greyness` is 0 for black and white, and 1 for mid-grey.
  void add(Time at, Tristimulus target, double greyness, const PanelModel& model, const Drift& drift);

  [[nodiscard]] Tristimulus at(Time moment) const;
  [[nodiscard]] double greyness(Time moment) const { return turn_at(moment).greyness; }

private:
  struct Turn {
    Time start;
    Tristimulus from;
    Tristimulus to;
    double greyness{};
    Seconds time_constant{};
  };

  [[nodiscard]] const Turn& turn_at(Time moment) const;

  std::vector<Turn> turns_;
};

}  // namespace panelqc::sim
