#include "metrology/specification/correlation.hpp"

#include <algorithm>
#include <cmath>

#include <boost/math/distributions/students_t.hpp>

#include "metrology/statistics/statistics.hpp"

namespace panelqc {
namespace {

// The sums are taken about the first pair, so that large values lose no digits.
struct PairSums {
  double count{};
  double x{};
  double y{};
  double xx{};
  double yy{};
  double xy{};

  void add(const ValuePair& pair, const ValuePair& origin, double weight) {
    const double dx = pair.ours - origin.ours;
    const double dy = pair.theirs - origin.theirs;
    count += weight;
    x += weight * dx;
    y += weight * dy;
    xx += weight * dx * dx;
    yy += weight * dy * dy;
    xy += weight * dx * dy;
  }

  [[nodiscard]] std::optional<double> deming_slope() const {
    const double gap = (yy - y * y / count) - (xx - x * x / count);
    const double together = xy - x * y / count;
    if (std::abs(together) <= 1e-12 * (xx + yy)) {
      return std::nullopt;
    }
    return (gap + std::hypot(gap, 2 * together)) / (2 * together);
  }
};

Limit about_by_student(double middle, double standard_error, double freedom) {
  const double half = quantile(boost::math::students_t{freedom}, 0.975) * standard_error;
  return between(middle - half, middle + half);
}

void fit_line(Agreement& agreement) {
  const auto& pairs = agreement.pairs;
  const auto& origin = pairs.front();
  PairSums sums;
  for (const auto& pair : pairs) {
    sums.add(pair, origin, 1);
  }
  const auto slope = sums.deming_slope();
  if (pairs.size() < 3 || !slope) {
    return;
  }
  agreement.slope = slope;
  agreement.intercept = origin.theirs + sums.y / sums.count - *slope * (origin.ours + sums.x / sums.count);
  Process without_one;
  for (const auto& pair : pairs) {
    auto rest = sums;
    rest.add(pair, origin, -1);
    if (!rest.deming_slope()) {
      return;
    }
    without_one.add(rest.deming_slope().value());
  }
  const double error = without_one.sigma_overall() * (sums.count - 1) / std::sqrt(sums.count);
  agreement.slope_interval = about_by_student(*slope, error, sums.count - 2);
}

Explained explanation_of(const Agreement& agreement) {
  if (!agreement.uncertainty) {
    return Explained::unknown;
  }
  const double uncertainty = *agreement.uncertainty;
  if (std::abs(agreement.bias) <= uncertainty) {
    return Explained::yes;
  }
  const auto& interval = agreement.bias_interval;
  const bool is_outside = interval.bounded() && (*interval.min > uncertainty || *interval.max < -uncertainty);
  return is_outside ? Explained::no : Explained::perhaps;
}

std::optional<ValuePair> pair_of(const std::string& serial, const Measurement& theirs, const Measurement& ours,
                                 const std::string& unit) {
  const auto their_factor = conversion_factor(theirs.unit, unit);
  const auto our_factor = conversion_factor(ours.unit, unit);
  if (!their_factor || !our_factor) {
    return std::nullopt;
  }
  ValuePair pair{serial, theirs.value * *their_factor, ours.value * *our_factor};
  if (ours.uncertainty) {
    pair.uncertainty = std::hypot(*ours.uncertainty * *our_factor, theirs.uncertainty.value_or(0) * *their_factor);
  }
  return pair;
}

std::optional<Dispute> dispute_over(const PanelValues& theirs, const PanelValues& ours) {
  std::set<std::string> they_fail;
  std::set<std::string> we_fail;
  for (const auto& [key, measured] : ours.values) {
    const auto stated = theirs.values.find(key);
    const bool is_shared = stated != theirs.values.end();
    if (measured.verdict == Judgement::fail && (is_shared || theirs.verdict)) {
      we_fail.insert(key);
    }
    const auto pair = is_shared ? pair_of("", stated->second, measured, measured.unit) : std::nullopt;
    if (pair && measured.verdict != Judgement::info && !measured.limit.holds(pair->theirs)) {
      they_fail.insert(key);
    }
  }
  const auto by_keys = [](const std::set<std::string>& failed) {
    return failed.empty() ? Verdict::pass : Verdict::fail;
  };
  Dispute dispute{ours.serial, theirs.verdict.value_or(by_keys(they_fail)),
                  theirs.verdict ? ours.verdict.value() : by_keys(we_fail), we_fail};
  dispute.keys.merge(they_fail);
  return dispute.theirs != dispute.ours ? std::optional{dispute} : std::nullopt;
}

}  // namespace

template <>
const Names& enum_names<Explained>() {
  static const Names names{"unknown", "yes", "perhaps", "no"};
  return names;
}

Agreement agreement_of(std::vector<ValuePair> pairs) {
  constexpr double normal_95 = 1.96;
  Process differences;
  Process uncertainties;
  for (const auto& pair : pairs) {
    differences.add(pair.theirs - pair.ours);
    if (pair.uncertainty) {
      uncertainties.add(*pair.uncertainty);
    }
  }
  Agreement agreement{.pairs = std::move(pairs), .bias = differences.mean()};
  if (const auto count = static_cast<double>(differences.count()); count > 1) {
    const double sigma = differences.sigma_overall();
    agreement.bias_interval = about_by_student(agreement.bias, sigma / std::sqrt(count), count - 1);
    agreement.limits_of_agreement = between(agreement.bias - normal_95 * sigma, agreement.bias + normal_95 * sigma);
  }
  // An instrument's error is much the same on each panel, so it does not average out.
  if (uncertainties.count() > 0) {
    agreement.uncertainty = uncertainties.mean();
  }
  agreement.explained = explanation_of(agreement);
  fit_line(agreement);
  return agreement;
}

Correlation correlate(const ValuesByPanel& theirs, const ValuesByPanel& ours) {
  Correlation correlation;
  std::map<std::string, std::pair<const Measurement*, std::vector<ValuePair>>> by_key;
  for (const auto& [serial, their_panel] : theirs) {
    const auto found = ours.find(serial);
    if (found == ours.end()) {
      continue;
    }
    const auto& our_panel = found->second;
    ++correlation.panels;
    correlation.panel = our_panel.model;
    if (!our_panel.lot.empty()) {
      correlation.lots.insert(our_panel.lot);
    }
    for (const auto& [key, stated] : their_panel.values) {
      if (const auto measured = our_panel.values.find(key); measured != our_panel.values.end()) {
        auto& [first, pairs] = by_key.try_emplace(key, &measured->second, std::vector<ValuePair>{}).first->second;
        if (auto pair = pair_of(our_panel.serial, stated, measured->second, first->unit)) {
          pairs.push_back(*std::move(pair));
        }
      }
    }
    if (auto dispute = dispute_over(their_panel, our_panel)) {
      correlation.disputes.push_back(*std::move(dispute));
    }
  }
  for (auto& [key, gathered] : by_key) {
    if (!gathered.second.empty()) {
      auto& agreement = correlation.keys.emplace_back(agreement_of(std::move(gathered.second)));
      agreement.key = key;
      agreement.label = gathered.first->label;
      agreement.unit = gathered.first->unit;
    }
  }
  return correlation;
}

}  // namespace panelqc
