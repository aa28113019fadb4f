#include "metrology/signal/transitions.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace panelqc {
namespace {

// As fractions of the step.
constexpr double most_noise = 0.15;
constexpr double most_drift = 0.03;
// Frame ripple is a repeated step that is small beside the light itself.
constexpr double deepest_frame_ripple = 0.05;

struct Levels {
  double low{};
  double high{};
  double misfit{};
};

// Medians, so that an overshoot does not move them.
Levels split_at(Samples signal, double threshold) {
  Levels levels{threshold, threshold};
  std::vector<double> copy{signal.begin(), signal.end()};
  for (int round = 0; round < 3; ++round) {
    const auto above = std::partition(copy.begin(), copy.end(), [&](double sample) { return sample < threshold; });
    if (above == copy.begin() || above == copy.end()) {
      break;
    }
    levels = {median({copy.begin(), above}), median({above, copy.end()})};
    threshold = std::midpoint(levels.low, levels.high);
  }
  for (const double sample : signal) {
    levels.misfit += std::min(std::abs(sample - levels.low), std::abs(sample - levels.high));
  }
  return levels;
}

// The mean is a poor start if one level is brief, and the mid-range if the overshoot is large.
Levels two_levels(Samples signal) {
  const auto [least, most] = std::ranges::minmax(signal);
  return std::ranges::min(split_at(signal, mean(signal)), split_at(signal, std::midpoint(least, most)), {},
                          &Levels::misfit);
}

// From 10 % to 90 % of each swing that gets from one level to the other.
std::vector<Stretch> swings(Samples signal, Levels levels) {
  std::vector<Stretch> found;
  std::optional<bool> high;
  std::size_t last_at_level = 0;
  for (std::size_t i = 0; i < signal.size(); ++i) {
    const double fraction = (signal[i] - levels.low) / (levels.high - levels.low);
    if (fraction > 0.1 && fraction < 0.9) {
      continue;
    }
    if (high && *high != (fraction > 0.5)) {
      found.push_back({last_at_level, i});
    }
    high = fraction > 0.5;
    last_at_level = i;
  }
  return found;
}

// The late part of the rest between two swings, short of the run-up to the second.
Stretch settled_part(std::size_t begin, std::size_t end, std::size_t next_swing) {
  end -= std::min(end - begin, (next_swing + 2) / 3);
  return {end - (end - begin) * 2 / 5, end};
}

double spread(Samples part) { return (quantile(part, 0.875) - quantile(part, 0.125)) / 2; }

bool is_steady(Samples part, double step) {
  if (part.size() < 2) {
    return false;
  }
  const auto early = part.first(part.size() / 2);
  const auto late = part.last(part.size() / 2);
  const double noise = std::max(spread(early), spread(late));
  return noise < most_noise * step && std::abs(median(early) - median(late)) < most_drift * step + noise / 2;
}

}  // namespace

Transitions find_transitions(Samples signal) {
  const auto levels = two_levels(signal);
  const double step = levels.high - levels.low;
  const auto all = step > 0 ? swings(signal, levels) : std::vector<Stretch>{};
  const bool shallow = step < deepest_frame_ripple * std::max(std::abs(levels.low), std::abs(levels.high));
  // Noise alone also splits into two levels, with its samples spread all around them.
  const bool noise = levels.misfit / static_cast<double>(signal.size()) > 0.15 * step;
  if (all.empty() || (all.size() > 1 && (shallow || noise))) {
    return {.flat = true};
  }
  Transitions result;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const auto swing = all[i];
    const auto previous = i > 0 ? all[i - 1] : Stretch{};
    const auto next = i + 1 < all.size() ? all[i + 1] : Stretch{signal.size(), signal.size()};
    const Transition transition{.before = settled_part(previous.end, swing.begin, swing.size()),
                                .moving = swing,
                                .after = settled_part(swing.end, next.begin, next.size())};
    // A tail is still creeping until about as long again as its swing took.
    const bool rested =
        transition.before.end - previous.end >= previous.size() && transition.after.end - swing.end >= swing.size();
    if (rested && is_steady(transition.before.of(signal), step) && is_steady(transition.after.of(signal), step)) {
      result.complete.push_back(transition);
    }
  }
  return result;
}

}  // namespace panelqc
