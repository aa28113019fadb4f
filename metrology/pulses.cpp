#include "metrology/pulses.hpp"

#include <algorithm>
#include <cmath>

namespace panelqc {
namespace {

// How unlike itself the signal is, `lag` samples later.
double mismatch(Samples samples, std::size_t lag) {
  double sum = 0;
  for (std::size_t i = lag; i < samples.size(); ++i) {
    sum += std::abs(samples[i] - samples[i - lag]);
  }
  return sum / static_cast<double>(samples.size() - lag);
}

// Pulses show best where the panel is bright, and there the signal changes most.
Samples busiest_part(Samples samples, std::size_t length) {
  length = std::min(length, samples.size());
  auto busiest = samples.first(length);
  double most = 0;
  for (std::size_t at = 0; at + length <= samples.size(); at += length / 2 + 1) {
    if (const double activity = mismatch(samples.subspan(at, length), 1); activity > most) {
      most = activity;
      busiest = samples.subspan(at, length);
    }
  }
  return busiest;
}

// The lag, near `guess`, of the best match: the tip of the V through the lowest three points.
double best_lag(Samples samples, double guess) {
  auto lag = std::max<std::size_t>(2, std::lround(guess));
  for (const int step : {-1, 1}) {
    while (lag + step > 1 && lag + step + 1 < samples.size() && std::abs(static_cast<double>(lag) - guess) < 2 &&
           mismatch(samples, lag + step) < mismatch(samples, lag)) {
      lag += step;
    }
  }
  const double left = mismatch(samples, lag - 1);
  const double right = mismatch(samples, lag + 1);
  const double slope = std::max(left, right) - mismatch(samples, lag);
  return static_cast<double>(lag) + (slope > 0 ? std::clamp((left - right) / (2 * slope), -0.5, 0.5) : 0);
}

std::size_t phase_of(std::size_t index, double period, std::size_t phases) {
  const double turn = std::fmod(static_cast<double>(index), period) / period;
  return std::min(static_cast<std::size_t>(turn * static_cast<double>(phases)), phases - 1);
}

std::vector<double> mean_pulse(Samples samples, Stretch steady, double period, std::size_t phases) {
  std::vector<double> means(phases);
  std::vector<double> counts(phases);
  for (auto i = steady.begin; i < steady.end; ++i) {
    const auto phase = phase_of(i, period, phases);
    means[phase] += (samples[i] - means[phase]) / ++counts[phase];
  }
  return means;
}

// Liquid crystal nears its end state geometrically, so that is how a gap is crossed.
double bridge(double from, double to, double fraction) {
  const bool on_the_way = to > from && to < 0.99;
  return on_the_way ? 1 - (1 - from) * std::pow((1 - to) / (1 - from), fraction) : std::lerp(from, to, fraction);
}

}  // namespace

std::optional<double> ripple_period(Samples samples, std::size_t longest) {
  const auto part = busiest_part(samples, 4 * longest);
  double worst = 0;
  double previous = 0;
  for (std::size_t lag = 1; lag <= std::min(longest, part.size() / 3); ++lag) {
    const double now = mismatch(part, lag);
    if (lag > 2 && now > previous && previous < 0.6 * worst) {
      double period = best_lag(part, static_cast<double>(lag - 1));
      for (std::size_t periods = 2; static_cast<double>(2 * periods) * period < static_cast<double>(part.size());
           periods *= 2) {
        period = best_lag(part, static_cast<double>(periods) * period) / static_cast<double>(periods);
      }
      return period;
    }
    worst = std::max(worst, now);
    previous = now;
  }
  return std::nullopt;
}

std::vector<double> demodulate(Samples samples, double period, Stretch before, Stretch after, Stretch wanted) {
  const auto phases = std::clamp<std::size_t>(static_cast<std::size_t>(period), 1, 64);
  const auto start = mean_pulse(samples, before, period, phases);
  const auto end = mean_pulse(samples, after, period, phases);
  // A phase is trusted only if its neighbours are lit too, since the flanks of a pulse jitter.
  std::vector<double> swing(phases);
  for (std::size_t phase = 0; phase < phases; ++phase) {
    const auto at = [&](std::size_t p) { return std::abs(end[p % phases] - start[p % phases]); };
    swing[phase] = std::min({at(phase + phases - 1), at(phase), at(phase + 1)});
  }
  const double enough = 0.7 * std::ranges::max(swing);

  std::vector<double> progress(wanted.size());
  std::size_t known = 0;
  for (std::size_t i = 0; i < progress.size(); ++i) {
    const auto phase = phase_of(wanted.begin + i, period, phases);
    if (swing[phase] <= enough) {
      continue;
    }
    progress[i] = (samples[wanted.begin + i] - start[phase]) / (end[phase] - start[phase]);
    for (auto gap = known + 1; gap < i; ++gap) {
      progress[gap] =
          bridge(progress[known], progress[i], static_cast<double>(gap - known) / static_cast<double>(i - known));
    }
    known = i;
  }
  std::fill(progress.begin() + static_cast<std::ptrdiff_t>(known), progress.end(), progress[known]);
  return progress;
}

}  // namespace panelqc
