#include "instruments/sim/panel/warming.hpp"

#include <algorithm>
#include <cmath>

namespace panelqc::sim {

Warming::Warmths Warming::after(Warmths start, bool lit, Seconds time) const {
  const double goal = lit ? 1 : 0;
  std::ranges::transform(start, lags, start.begin(),
                         [&](double warmth, Seconds lag) { return goal + (warmth - goal) * std::exp(-time / lag); });
  return start;
}

Drift Warming::drift(const Warmths& now, Seconds lit_for) const {
  constexpr Seconds time_to_turn = 3min;
  const auto reference = after({}, true, 30min);
  Drift drift;
  for (const auto& [on, part, when_cold] : effects) {
    drift.*on *= 1 + when_cold * (reference.at(part) - now.at(part));
  }
  drift.light /= 1 - late_loss * std::clamp(1 - (lit_for - turns_at) / time_to_turn, 0.0, 1.0);
  return drift;
}

}  // namespace panelqc::sim
