#pragma once

#include <optional>

#include "metrology/signal/filters.hpp"

// Seeing through a pulsed backlight. Periods and positions are in samples.
namespace panelqc {

struct Stretch {
  std::size_t begin{};
  std::size_t end{};

  [[nodiscard]] std::size_t size() const { return end - begin; }
  [[nodiscard]] Samples of(Samples samples) const { return samples.subspan(begin, size()); }
};

// The period of the signal's ripple, if it has a strong one no longer than `longest`.
[[nodiscard]] std::optional<double> ripple_period(Samples samples, std::size_t longest);

struct Demodulated {
  std::vector<double> progress;
  std::size_t longest_gap{1};
};

// How far each sample of `wanted` has come from the steady state in `before` (0) to that in `after` (1). Each is
// compared with the same phase of the pulse in those states, and the gaps where the backlight is off are bridged.
[[nodiscard]] Demodulated demodulate(Samples samples, double period, Stretch before, Stretch after, Stretch wanted);

}  // namespace panelqc
