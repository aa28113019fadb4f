#pragma once

#include "metrology/ledger/lot_status.hpp"
#include "metrology/specification/correlation.hpp"
#include "metrology/statistics/gauge_study.hpp"
#include "metrology/statistics/scorecard.hpp"
#include "metrology/statistics/statistics.hpp"
#include "metrology/warm_up/model_review.hpp"
#include "reports/exports/exports.hpp"
#include "reports/model/document.hpp"

namespace panelqc {

// The catalogue has the labels of the keys that were not measured.
[[nodiscard]] Document run_document(const RunRecord& run, const KeyCatalogue& keys);
// What backs a lot's decision.
struct LotEvidence {
  std::vector<RunRecord> runs;  // The runs of its panels that passed or failed. A failed run may have its raw data.
  std::map<std::string, std::string> pages;  // The datasheet's page for each key.
  Quality quality;
  std::vector<Correlation> correlations;  // One for each table of the supplier's.
};

// This report is for the supplier. With no evidence, it only says where the lot stands.
[[nodiscard]] Document lot_document(const LotStatus& status, const LotEvidence& evidence);
// Writes the lot's report as a workbook, with every measurement in a sheet of its own.
void export_lot(const LotStatus& status, const LotEvidence& evidence, const MessageCatalogue& words, const Sink& sink);
// The label is for the boxes of one disposition, which is counted from 0.
[[nodiscard]] Document label_document(const LotStatus& status, std::size_t index);
// What that label says in large letters.
[[nodiscard]] std::string label_word(const LotStatus& status, std::size_t index);

[[nodiscard]] Document scorecard_document(const Scorecard& card, const KeyCatalogue& keys);
[[nodiscard]] std::vector<Drawing> charts_of(const SupplierScore& score, const KeyCatalogue& keys);
// With `in_detail`, each key has its charts and its suppliers.
[[nodiscard]] Document quality_document(const Quality& quality, bool in_detail);
[[nodiscard]] Document gauge_document(const GaugeStudy& study, bool simulated);

[[nodiscard]] Document model_document(const ModelReview& review);

// A part of a run's report. It is empty unless its last look has predictions.
[[nodiscard]] Section early_look_section(const RunRecord& run);
// A part of the lot's and of the quality document.
[[nodiscard]] Section capability_section(const Quality& quality);

// The stem has no extension, and nothing that a file system or a shell would treat specially.
[[nodiscard]] std::string file_stem(std::string_view name);
[[nodiscard]] std::string file_stem(const RunHeader& header);

// The name is as safe as a stem, and keeps its extension.
[[nodiscard]] std::string file_name_for(const Attachment& attachment);

}  // namespace panelqc
