#pragma once

#include <span>

#include "core/record/lot.hpp"

namespace panelqc {

// Single sampling by attributes. Tables are those of MIL-STD-105E, unless another is named.

// Table I.
[[nodiscard]] char code_letter(int lot_size, Level level);

// Tables II-A, II-B and II-C, with the arrows followed. Throws InputError for an AQL that they do not have.
[[nodiscard]] SamplingPlan table_plan(char letter, Percent aql, Severity severity);

// The sample is at most the lot.
[[nodiscard]] SamplingPlan sampling_plan(int lot_size, Level level, Percent aql, Severity severity);

// Tables I and II of MIL-STD-1916, which accept on zero. The sample is at most the lot.
[[nodiscard]] char code_letter(int lot_size, VerificationLevel level);
[[nodiscard]] SamplingPlan sampling_plan(int lot_size, VerificationLevel level, Severity severity);

// The plan follows the class's own scheme.
[[nodiscard]] SamplingPlan plan_for(const Lot& lot, const ClassPlan& rule);
// A sequence's own sample is tightened while any of the lot's classes is, and is never reduced.
[[nodiscard]] SamplingPlan plan_for(const Lot& lot, const OwnSample& sample);

// One class of defect in one earlier lot.
struct PastLot {
  Severity severity{};
  bool chosen{};  // A person chose its severity.
  Acceptance decision{};
};

// No spell of tightened inspection outlasts 25 lots, so these tell all that the switching rules need.
inline constexpr int lots_to_remember = 100;

// Applies the switching rules to one supplier's lots of one model, oldest first. Returns nothing if inspection is
// discontinued.
[[nodiscard]] std::optional<Severity> next_severity(std::span<const PastLot> lots);

}  // namespace panelqc
