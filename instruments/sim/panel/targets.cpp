#include "instruments/sim/panel/targets.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

namespace panelqc::sim {
namespace {

double middle_of(const Limit& limit, double fallback, double ideal, double share) {
  if (limit.typ && limit.holds(*limit.typ)) {
    // Half of all readings of a value that lay on its limit would be outside it.
    const double inwards = limit.min == limit.max ? 0 : 0.03;
    if (limit.typ == limit.max) {
      return std::lerp(*limit.typ, limit.min.value_or(0), inwards);
    }
    return limit.typ == limit.min ? std::lerp(*limit.typ, limit.max.value_or(2 * *limit.typ), inwards) : *limit.typ;
  }
  if (limit.min) {
    return limit.max ? std::midpoint(*limit.min, *limit.max) : 1.15 * *limit.min;
  }
  return limit.max ? ideal + share * (*limit.max - ideal) : fallback;
}

}  // namespace

std::optional<double> Targets::asked(const std::string& key, double least) {
  used_.insert(key);
  const auto found = wanted_->find(key);
  if (found == wanted_->end()) {
    return std::nullopt;
  }
  if (found->second < least) {
    refuse(fmt::format("{} cannot be below {}", key, least));
  }
  return found->second;
}

// The process is capable: each limit is five deviations away, which is a Cpk of 1.67, or else further.
double Targets::typical(const std::string& key, double fallback, double ideal, double share) const {
  const auto limit = spec_->limit(key);
  const double middle = middle_of(limit, fallback, ideal, share);
  const auto nature =
      specimen_.is_typical() || limit == Limit{} ? Nature::other : spec_->key(key).value_or(Key{}).nature;
  if (nature != Nature::optical && nature != Nature::electrical) {
    return middle;
  }
  const double room =
      std::min({std::abs(middle) / 5, middle - limit.min.value_or(-HUGE_VAL), limit.max.value_or(HUGE_VAL) - middle});
  const double kept = key.ends_with("_luminance") ? 1 - specimen_.late_loss() : 1;
  return (middle + room / 5 * specimen_.deviate(key)) * kept;
}

int Targets::count(const std::string& key, int most) {
  const double value = asked(key).value_or(0);
  if (value != std::round(value) || value > most) {
    refuse(fmt::format("{} is a count, from 0 to {}", key, most));
  }
  return static_cast<int>(value);
}

void Targets::require_all_used() const {
  for (const auto& [key, value] : *wanted_) {
    if (!used_.contains(key)) {
      throw InputError{coded("no_such_true_value", "--sim-set: the simulated {} has no {} to set. {}", spec_->name,
                             quote(key), suggest(key, {used_.begin(), used_.end()}))};
    }
  }
}

void refuse(std::string_view cause) { throw InputError{coded("true_values_impossible", "--sim-set: {}.", cause)}; }

double solve(const std::function<double(double)>& response, double target, double most) {
  double low = 0;
  double high = most;
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = std::midpoint(low, high);
    (response(middle) < target ? low : high) = middle;
  }
  return high;
}

}  // namespace panelqc::sim
