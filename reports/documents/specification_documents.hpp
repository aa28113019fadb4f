#pragma once

#include "metrology/sampling/operating_curve.hpp"
#include "metrology/specification/correlation.hpp"
#include "metrology/specification/revision_review.hpp"
#include "metrology/statistics/plant_view.hpp"
#include "reports/model/document.hpp"

namespace panelqc {

[[nodiscard]] Section revisions_section(std::span<const Revision> revisions);
[[nodiscard]] Document revisions_document(std::span<const FileStanding> files, const ApprovalRule& rule);
[[nodiscard]] Document review_document(const RevisionReview& review);
[[nodiscard]] Document what_if_document(const WhatIf& what_if);

[[nodiscard]] std::vector<Section> correlation_sections(const Correlation& correlation);
[[nodiscard]] Document correlation_document(const Correlation& correlation);

[[nodiscard]] Section operating_curves_section(std::span<const NamedSample> samples, int lot_size);
[[nodiscard]] Document effort_document(const LotEffort& effort);

[[nodiscard]] Document plant_document(const PlantView& plant);
[[nodiscard]] Document plant_history_document(const std::string& serial, std::span<const EventAtPlant> events);

}  // namespace panelqc
