#include "metrology/sampling/operating_curve.hpp"

#include <algorithm>
#include <cmath>

#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/hypergeometric.hpp>

#include "metrology/sampling/sampling.hpp"

namespace panelqc {
namespace {

int most_accepted(const SamplingPlan& plan) { return std::min(plan.reject - 1, plan.sample_size); }

}  // namespace

double chance_to_accept(const SamplingPlan& plan, Percent defective) {
  return cdf(boost::math::binomial{static_cast<double>(plan.sample_size), defective.value / 100}, most_accepted(plan));
}

double chance_to_accept(const SamplingPlan& plan, int lot_size, int defective) {
  const int fewest_drawn = plan.sample_size + defective - lot_size;
  if (most_accepted(plan) >= std::min(defective, plan.sample_size)) {
    return 1;
  }
  if (most_accepted(plan) < fewest_drawn) {
    return 0;
  }
  const boost::math::hypergeometric drawn{static_cast<unsigned>(defective), static_cast<unsigned>(plan.sample_size),
                                          static_cast<unsigned>(lot_size)};
  return cdf(drawn, static_cast<unsigned>(most_accepted(plan)));
}

Percent quality_accepted(const SamplingPlan& plan, double chance) {
  return {100 * boost::math::binomial::find_upper_bound_on_p(plan.sample_size, most_accepted(plan), chance)};
}

std::vector<CurvePoint> operating_curve(const SamplingPlan& plan, int lot_size) {
  constexpr double most_steps = 50;
  const auto worst = static_cast<int>(std::ceil(lot_size * quality_accepted(plan, 0.01).value / 100));
  const auto step = static_cast<int>(std::ceil(worst / most_steps));
  std::vector<CurvePoint> curve;
  for (int defective = 0; defective < worst + step && defective <= lot_size; defective += step) {
    const Percent share{100.0 * defective / lot_size};
    curve.push_back({defective, share, chance_to_accept(plan, lot_size, defective), chance_to_accept(plan, share)});
  }
  return curve;
}

std::vector<NamedSample> samples_of(const Lot& lot) {
  std::vector<NamedSample> samples;
  for (const auto& rule : lot.plans) {
    samples.push_back({capitalised(name_of(rule.defect_class)), rule.plan});
  }
  for (const auto& own : lot.own_samples) {
    samples.push_back({coded("sequence_named", "Sequence {}", own.sequence), plan_for(lot, own)});
  }
  return samples;
}

Seconds LotEffort::total() const {
  Seconds time{};
  for (const auto& sequence : sequences) {
    time += sequence.panels * sequence.each;
  }
  return time;
}

Seconds LotEffort::total_on_one_sample() const {
  Seconds time{};
  for (const auto& sequence : sequences) {
    time += std::ranges::max(sequences, {}, &Sequence::panels).panels * sequence.each;
  }
  return time;
}

}  // namespace panelqc
