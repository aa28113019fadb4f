#include "metrology/signal/pulses.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace panelqc {
namespace {

// How unlike itself the signal is, `lag` samples later.
double mismatch(Samples samples, std::size_t lag) {
  const auto later = samples.subspan(lag);
  return std::transform_reduce(later.begin(), later.end(), samples.begin(), 0.0, std::plus{},
                               [](double now, double before) { return std::abs(now - before); }) /
         static_cast<double>(later.size());
}

// Pulses show best where the signal changes most, unless an edge is there too. Then one of the two levels shows them.
std::array<Samples, 3> telling_parts(Samples samples, std::size_t length) {
  struct Part {
    Samples samples;
    double activity{};
    double level{};
  };
  length = std::min(length, samples.size());
  std::vector<Part> parts;
  for (std::size_t at = 0; at + length <= samples.size(); at += length / 4 + 1) {
    const auto part = samples.subspan(at, length);
    parts.push_back({part, mismatch(part, 1), mean(part)});
  }
  const auto [lowest, highest] = std::ranges::minmax(parts, {}, &Part::level);
  return {std::ranges::max(parts, {}, &Part::activity).samples, highest.samples, lowest.samples};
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

std::vector<double> typical_pulse(Samples samples, Stretch steady, double period, std::size_t phases) {
  std::vector<std::vector<double>> by_phase(phases);
  for (auto i = steady.begin; i < steady.end; ++i) {
    by_phase[phase_of(i, period, phases)].push_back(samples[i]);
  }
  std::vector<double> pulse(phases);
  std::ranges::transform(by_phase, pulse.begin(), [](const auto& found) { return found.empty() ? 0 : median(found); });
  return pulse;
}

// Liquid crystal nears its end state geometrically. This is that curve through two points, at any index.
double along_tail(Samples progress, std::size_t a, std::size_t b, std::size_t index) {
  const double fraction = (static_cast<double>(index) - static_cast<double>(a)) / static_cast<double>(b - a);
  const bool on_the_way = progress[b] > progress[a] && progress[b] < 0.99;
  return on_the_way ? 1 - (1 - progress[a]) * std::pow((1 - progress[b]) / (1 - progress[a]), fraction)
                    : std::lerp(progress[a], progress[b], std::clamp(fraction, 0.0, 1.0));
}

// An edge that sets off in the dark is traced back from the pulse after it. Any other gap is crossed from end to end.
void bridge_gaps(Demodulated& result, const std::vector<std::size_t>& lit) {
  auto& progress = result.progress;
  for (auto to = lit.begin() + 1; to != lit.end(); ++to) {
    const auto from = *(to - 1);
    const auto later = std::lower_bound(to, lit.end() - 1, *to + (*to - from));
    const bool sets_off = progress[from] < 0.05 && progress[*to] > 0.1 && later != to;
    for (auto gap = from + 1; gap < *to; ++gap) {
      const double crossed = along_tail(progress, from, *to, gap);
      progress[gap] = sets_off ? std::clamp(along_tail(progress, *to, *later, gap), progress[from], crossed) : crossed;
    }
    result.longest_gap = std::max(result.longest_gap, *to - from);
  }
  std::fill(progress.begin() + static_cast<std::ptrdiff_t>(lit.back()), progress.end(), progress[lit.back()]);
}

std::optional<double> period_in(Samples part, std::size_t longest, double least_depth) {
  double worst = 0;
  double previous = 0;
  for (std::size_t lag = 1; lag <= std::min(longest, part.size() / 3); ++lag) {
    const double now = mismatch(part, lag);
    if (lag > 2 && now > previous && previous < 0.6 * worst && worst > least_depth) {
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

}  // namespace

std::optional<double> ripple_period(Samples samples, std::size_t longest) {
  const auto [least, most] = std::ranges::minmax(samples);
  for (const auto part : telling_parts(samples, 4 * longest)) {
    if (const auto period = period_in(part, longest, 0.015 * (most - least))) {
      return period;
    }
  }
  return std::nullopt;
}

Demodulated demodulate(Samples samples, double period, Stretch before, Stretch after, Stretch wanted) {
  const auto phases = std::clamp<std::size_t>(static_cast<std::size_t>(period), 1, 64);
  const auto start = typical_pulse(samples, before, period, phases);
  const auto end = typical_pulse(samples, after, period, phases);
  // A phase is trusted only if its neighbours are lit too, since the flanks of a pulse jitter.
  std::vector<double> swing(phases);
  for (std::size_t phase = 0; phase < phases; ++phase) {
    const auto at = [&](std::size_t p) { return std::abs(end[p % phases] - start[p % phases]); };
    swing[phase] = std::min({at(phase + phases - 1), at(phase), at(phase + 1)});
  }
  const double enough = 0.7 * std::ranges::max(swing);

  Demodulated result{.progress = std::vector<double>(wanted.size())};
  std::vector<std::size_t> lit;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    if (const auto phase = phase_of(wanted.begin + i, period, phases); swing[phase] > enough) {
      result.progress[i] = (samples[wanted.begin + i] - start[phase]) / (end[phase] - start[phase]);
      lit.push_back(i);
    }
  }
  if (!lit.empty()) {
    bridge_gaps(result, lit);
  }
  return result;
}

}  // namespace panelqc
