#include "sequences/run/judge.hpp"

#include <cmath>

#include <fmt/format.h>

#include "metrology/limits/limits.hpp"
#include "metrology/limits/plausibility.hpp"

namespace panelqc {

void require_finite(const std::string& key, double value) {
  if (!std::isfinite(value)) {
    throw StationFault{coded("value_not_finite", "{} comes to {}, which is not a value.", key, value)};
  }
}

Key Judge::key_of(const Value& value) const {
  if (const auto key = plan_->panel.key(value.key)) {
    return *key;
  }
  // A step's own key has its label and its unit even on a panel that does not limit it.
  if (const auto declared = plan_->panel.keys->find(value.key, plan_->panel);
      declared && declared->step == journal_->step()) {
    return *declared;
  }
  return {value.key, value.label.empty() ? value.key : value.label};
}

Measurement Judge::assess(const Value& value, const Evidence& evidence) const {
  const auto key = key_of(value);
  auto limit = value.limit.value_or(plan_->panel.limit(value.key));
  if (!value.has_own_limit && !departures_from_method(key, evidence, plan_->panel, {}).limit_applies) {
    limit = {};
  }
  const auto uncertainty = expanded_uncertainty(value.budget, [&](const Contribution& part) {
    const auto bound = equipment_->bound_of(part);
    return bound ? std::optional{evidence.widened(*bound, part)} : std::nullopt;
  });
  auto [verdict, marginal] = decide(value.value, limit, uncertainty, plan_->decision);
  // To meet a limit that nothing can break proves nothing.
  if (verdict == Judgement::pass && !value.limit && !can_bite(key, limit)) {
    verdict = Judgement::info;
  }
  return {key.name,    key.label, value.value,  std::string{symbol(value.unit.value_or(key.unit))},
          limit,       verdict,   value.detail, journal_->elapsed(),
          uncertainty, marginal};
}

void Judge::note_what_no_limit_catches(const Key& key, const Measurement& measurement) {
  const auto& panel = plan_->panel;
  const bool in_a_total = key.name.ends_with("_dots") && (key.name == "total_dots" || panel.limit("total_dots").max);
  if (key.nature == Nature::cosmetic && measurement.value > 0 && !measurement.limit.max && !in_a_total) {
    has_unjudged_defect_ = true;
    // An unjudged defect has a deviation of its own.
    if (key.name != "unjudged_defects") {
      journal_->note(
          {NoteKind::deviation, "defects",
           coded("defects_not_limited", "{}: {} recorded. The panel file has no limit for {}, so this was not judged.",
                 key.label, measurement.value, key.name)});
    }
  }
  if (measurement.verdict == Judgement::fail || is_lower_bound(measurement)) {
    return;
  }
  const auto value = with_unit(format_value(measurement.value), measurement.unit);
  const auto typical = with_unit(format_bound(measurement.limit.typ), measurement.unit);
  if (is_far_better_than_typical(key, measurement.value, measurement.limit)) {
    journal_->note({NoteKind::deviation, "typical",
                    coded("far_better_than_typical",
                          "{} is {}, far better than its typical {}. Check the meter's zero and its calibration.",
                          key.label, value, typical)});
  } else if (is_far_from_typical(key, measurement.value, measurement.limit)) {
    journal_->note(
        {NoteKind::deviation, "typical",
         coded("far_from_typical", "{} is {}, far from its typical {}. The panel file has no limit on that side.",
               key.label, value, typical)});
  }
}

void Judge::blame_bench(const Value& value, Measurement& measurement) {
  measurement.verdict = Judgement::info;
  faults_of_bench_.push_back(measurement.label);
  const auto unit = value.unit.value_or(key_of(value).unit);
  const auto advice = value.advice.empty() ? coded("known_panel_outside",
                                                   "Unless another finding explains it, either the instrument that "
                                                   "measures it is wrong or the panel is not sound.")
                                           : value.advice;
  journal_->note({NoteKind::deviation, measurement.key,
                  coded("bench_fault", "{} is {}, and should be {}. {}", measurement.label,
                        with_unit(format_value(measurement.value, measurement.limit), measurement.unit),
                        describe_limit({.min = measurement.limit.min, .max = measurement.limit.max}, unit), advice)});
}

Measurement Judge::record(const Value& value, const Evidence& evidence, std::optional<double> endured) {
  const auto& panel = plan_->panel;
  const auto key = key_of(value);
  const auto departures = departures_from_method(key, evidence, panel, journal_->step());
  if (departures.short_warm_up && !std::exchange(measured_cold_, true)) {
    journal_->note({NoteKind::deviation, "warm_up",
                    coded("warm_up_short", "The warm-up was {}. The datasheet asks for {}.",
                          to_string(std::chrono::floor<std::chrono::seconds>(*departures.short_warm_up)),
                          to_string(panel.method.warm_up))});
  }
  for (const auto& deviation : departures.deviations) {
    journal_->note(deviation);
  }
  auto measurement = assess(value, evidence);
  if (measurement.verdict != Judgement::info && departures.deviations.empty() &&
      !is_wider(measurement.limit, panel.limit(key.name))) {
    held_to_datasheet_.insert(key.name);
  }
  if (plan_->panel.key(key.name)) {
    note_what_no_limit_catches(key, measurement);
  }
  measurement.endured = endured;
  if (plan_->proves_bench && measurement.verdict == Judgement::fail) {
    blame_bench(value, measurement);
  }
  const bool fails = measurement.verdict == Judgement::fail;
  failed_ = failed_ || fails;
  judged_ = judged_ || measurement.verdict != Judgement::info;
  measured_.insert(value.key);
  journal_->keep(measurement);
  if (plan_->decision == Decision::guarded && measurement.limit.bounded() && !measurement.uncertainty &&
      !value.budget.empty()) {
    journal_->note(
        {NoteKind::deviation, "decision",
         coded("guard_band_unknown",
               "The bench file lacks some accuracies, so the values that depend on them have no guard band.")});
  }
  if (fails) {
    journal_->commit();
  }
  return measurement;
}

Basis Judge::basis() const {
  if (measured_cold_) {
    return Basis::shortened;
  }
  return plan_->credit > 0s ? Basis::credited : Basis::full;
}

void Judge::note_what_is_missing() {
  for (const auto& [key, step] : plan_->yields) {
    if (!measured_.contains(key)) {
      journal_->note({NoteKind::not_measured, key,
                      skipped_.contains(key) ? coded("branch_not_taken", "it is on a branch that was not taken")
                                             : run_ended_early()});
    }
  }
  for (const auto& [key, limit, where] : plan_->panel.limits) {
    if (limit.bounded() && !held_to_datasheet_.contains(key.name)) {
      journal_->note({NoteKind::not_judged, key.name,
                      measured_.contains(key.name) ? coded("see_deviations", "see the deviations")
                                                   : coded("not_measured", "it was not measured")});
    }
  }
}

}  // namespace panelqc
