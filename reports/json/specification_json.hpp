#pragma once

#include "metrology/sampling/operating_curve.hpp"
#include "metrology/specification/correlation.hpp"
#include "metrology/specification/revision_review.hpp"
#include "metrology/statistics/plant_view.hpp"
#include "reports/json/json_parts.hpp"

namespace panelqc {

[[nodiscard]] Json json_of(std::span<const FileStanding> files, const ApprovalRule& rule);
[[nodiscard]] Json json_of(const RevisionReview& review);
[[nodiscard]] Json json_of(const WhatIf& what_if);
[[nodiscard]] Json json_of(const Correlation& correlation);
[[nodiscard]] Json curve_json(const SamplingPlan& plan, int lot_size);
[[nodiscard]] Json json_of(const LotEffort& effort);
[[nodiscard]] Json json_of(const PlantView& plant);
[[nodiscard]] Json json_of(const std::string& serial, std::span<const EventAtPlant> events);

}  // namespace panelqc
