#include "metrology/signal/crossings.hpp"

#include <cmath>

#include "metrology/signal/filters.hpp"

namespace panelqc {

std::optional<Seconds> first_crossing(const Waveform& signal, Slope slope, double fraction, double least_swing) {
  const auto& samples = signal.samples;
  const double middle = (quantile(samples, 0.01) + quantile(samples, 0.99)) / 2;
  std::vector<double> lows;
  std::vector<double> highs;
  for (const double sample : samples) {
    (sample < middle ? lows : highs).push_back(sample);
  }
  if (lows.empty() || median(highs) - median(lows) < least_swing) {
    return std::nullopt;
  }
  const double level = std::lerp(median(lows), median(highs), fraction);
  const double sign = slope == Slope::rising ? 1 : -1;
  // Noise on the way back from the other level must not count, so the signal has to have been at rest first.
  const double rest = slope == Slope::rising ? median(lows) : median(highs);
  bool rested = false;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (rested && sign * (samples[i] - level) >= 0) {
      return (static_cast<double>(i) - (samples[i] - level) / (samples[i] - samples[i - 1])) * signal.interval;
    }
    rested = rested || sign * (samples[i] - rest) <= 0;
  }
  return std::nullopt;
}

}  // namespace panelqc
