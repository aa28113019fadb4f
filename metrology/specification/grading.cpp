#include "metrology/specification/grading.hpp"

#include <algorithm>
#include <limits>

#include "metrology/limits/limits.hpp"

namespace panelqc {
namespace {

struct RankedValue {
  double value{};
  std::optional<double> uncertainty;
  Basis basis{};
};

using RankedValues = std::map<std::string, std::vector<RankedValue>>;

void add_values_of(const RunRecord& run, const PanelSpec& panel, RankedValues& values) {
  const auto basis = run.outcome.basis;
  for (const auto& measurement : run.measurements) {
    // A value loses its limit where it was not measured under the datasheet's conditions.
    if (panel.limit(measurement.key).bounded() && !measurement.limit.bounded()) {
      continue;
    }
    auto& known = values[measurement.key];
    std::erase_if(known, [&](const RankedValue& other) { return other.basis > basis; });
    for (const double value : warm_values_of(measurement, run)) {
      known.push_back({value, run.outcome.measured_early ? std::nullopt : measurement.uncertainty, basis});
    }
    if (is_lower_bound(measurement)) {
      known.push_back({std::numeric_limits<double>::max(), std::nullopt, basis});
    }
  }
}

std::string first_met(std::span<const Rank> ranks, const RankedValues& values, Decision rule,
                      std::set<std::string>& unmeasured) {
  for (const auto& rank : ranks) {
    bool is_ruled_out = false;
    std::set<std::string> lacking;
    for (const auto& row : rank.limits) {
      const auto found = values.find(row.key.name);
      if (found == values.end()) {
        lacking.insert(row.key.name);
        continue;
      }
      is_ruled_out = is_ruled_out || std::ranges::any_of(found->second, [&](const RankedValue& each) {
                       return decide(each.value, row.limit, each.uncertainty, rule).verdict == Judgement::fail;
                     });
    }
    if (!is_ruled_out) {
      unmeasured.insert(lacking.begin(), lacking.end());
      return lacking.empty() ? rank.name : "";
    }
  }
  return {};
}

}  // namespace

std::vector<double> warm_values_of(const Measurement& measurement, const RunRecord& run) {
  if (run.outcome.measured_early && !run.looks.empty()) {
    const auto& values = run.looks.back().values;
    if (const auto early = std::ranges::find(values, measurement.key, &EarlyValue::key);
        early != values.end() && early->predicted.bounded()) {
      return {early->predicted.min.value(), early->predicted.max.value()};
    }
  }
  return {measurement.value};
}

Grading grading_of(const PanelSpec& panel, const RunRecord& run, std::span<const RunRecord> earlier) {
  RankedValues all;
  RankedValues latest;
  const auto add = [&](const RunRecord& each) {
    add_values_of(each, panel, all);
    RankedValues its_own;
    add_values_of(each, panel, its_own);
    for (auto& [key, values] : its_own) {
      latest[key] = std::move(values);
    }
  };
  std::ranges::for_each(earlier, add);
  add(run);
  Grading grading;
  grading.grade = first_met(panel.grades, all, run.header.decision, grading.unmeasured);
  for (const auto& [set, bins] : panel.bins) {
    if (auto bin = first_met(bins, latest, Decision::simple, grading.unmeasured); !bin.empty()) {
      grading.bins[set] = std::move(bin);
    }
  }
  return grading;
}

}  // namespace panelqc
