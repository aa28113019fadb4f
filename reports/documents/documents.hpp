#pragma once

#include "metrology/sampling/acceptance.hpp"
#include "metrology/statistics/gauge_study.hpp"
#include "metrology/statistics/statistics.hpp"
#include "reports/model/document.hpp"

namespace panelqc {

// The catalogue has the labels of the keys that were not measured.
[[nodiscard]] Document run_document(const RunRecord& run, const KeyCatalogue& keys);
[[nodiscard]] Document lot_document(const LotStatus& status, const Quality& quality);
// With `in_detail`, each key has its charts and its suppliers.
[[nodiscard]] Document quality_document(const Quality& quality, bool in_detail);
[[nodiscard]] Document gauge_document(const GaugeStudy& study, bool simulated);

// A part of the two in the middle.
[[nodiscard]] Section capability_section(const Quality& quality);

// With nothing that a file system or a shell would treat specially, and no extension.
[[nodiscard]] std::string file_stem(std::string_view name);
[[nodiscard]] std::string file_stem(const RunHeader& header);

// As safe, and with its extension.
[[nodiscard]] std::string file_name_for(const Attachment& attachment);

}  // namespace panelqc
