#include "sequences/engine/judge.hpp"

#include <fmt/format.h>

#include "metrology/limits.hpp"

namespace panelqc {

Measurement Judge::assess(const Value& value) const {
  const auto key = plan_->panel.key(value.key).value_or(Key{value.key, value.key});
  const auto limit = value.limit.value_or(plan_->panel.limit(value.key));
  const auto uncertainty =
      expanded_uncertainty(value.budget, [this](const Contribution& part) { return equipment_->bound_of(part); });
  const auto [verdict, marginal] = decide(value.value, limit, uncertainty, plan_->decision);
  return {key.name,    key.label, value.value,  std::string{symbol(value.unit.value_or(key.unit))},
          limit,       verdict,   value.detail, journal_->elapsed(),
          uncertainty, marginal};
}

void Judge::record(const Value& value, std::optional<double> endured) {
  auto measurement = assess(value);
  measurement.endured = endured;
  const bool fails = measurement.verdict == Judgement::fail;
  failed_ = failed_ || fails;
  judged_ = judged_ || measurement.verdict != Judgement::info;
  measured_.insert(value.key);
  journal_->keep(measurement);
  if (plan_->decision == Decision::guarded && measurement.limit.bounded() && !measurement.uncertainty &&
      !value.budget.empty()) {
    journal_->note({NoteKind::deviation, "decision",
                    "The bench file lacks some accuracies, so the values that depend on them have no guard band."});
  }
  if (fails) {
    journal_->commit();
  }
}

void Judge::note_what_is_missing() {
  for (const auto& row : plan_->panel.limits) {
    if (plan_->yields.contains(row.key.name) && !measured_.contains(row.key.name)) {
      journal_->note({NoteKind::not_measured, row.key.name, "the run ended before it"});
    }
  }
}

}  // namespace panelqc
