#include "instruments/sim/panel/light_timeline.hpp"

#include <algorithm>

namespace panelqc::sim {

// A weak field turns the crystal more slowly, so any change that ends on a grey takes longer.
void LightTimeline::add(Time at, Tristimulus target, double greyness, const PanelModel& model, const Drift& drift) {
  const auto from = turns_.empty() ? target : this->at(at);
  if (turns_.empty() || target.y != turns_.back().to.y) {
    const auto full_swing = (target.y > from.y ? model.to_white : model.to_black) * drift.slowness;
    turns_.push_back({at, from, target, greyness, full_swing * (greyness > 0 ? model.grey_slowing : 1)});
  }
}

const LightTimeline::Turn& LightTimeline::turn_at(Time moment) const {
  return *std::find_if(turns_.rbegin(), turns_.rend() - 1, [&](const Turn& turn) { return turn.start <= moment; });
}

Tristimulus LightTimeline::at(Time moment) const {
  const auto& turn = turn_at(moment);
  return turn.from + (turn.to - turn.from) * PanelModel::turned(moment - turn.start, turn.time_constant);
}

}  // namespace panelqc::sim
