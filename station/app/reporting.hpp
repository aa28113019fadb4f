#pragma once

#include <filesystem>

#include "db/sqlite/store.hpp"
#include "reports/documents/documents.hpp"

namespace panelqc {

// The document becomes a PDF if the name ends in .pdf, and otherwise HTML.
[[nodiscard]] std::string render(const Document& document, std::string_view name, const Branding& branding);

// Writes the document as HTML, and then as a PDF. Throws StationFault.
std::vector<std::filesystem::path> write_reports(const Document& document, const std::filesystem::path& stem,
                                                 const Branding& branding);

// A report that cannot be written loses nothing, so that is only said on standard error.
std::vector<std::filesystem::path> write_run_reports(const RunRecord& run, const std::filesystem::path& folder,
                                                     const Branding& branding);

// Throws InputError, so that a bad folder is found now and not after half an hour.
void require_writable(const std::filesystem::path& folder);

[[nodiscard]] Document lot_report(const Store& store, const std::string& name);
[[nodiscard]] std::string lot_workbook(const Store& store, const std::string& name, const Branding& branding);
// `number` counts the lot's dispositions from 1, and an empty one means the latest. Throws InputError.
[[nodiscard]] Document box_label(const Store& store, const std::string& name, const std::string& number);
// The index of the disposition that such a number means.
[[nodiscard]] std::size_t disposition_to_label(const LotStatus& status, const std::string& number);

// Returns the filter with its verdict and its dates in their proper form. Throws InputError.
[[nodiscard]] RunFilter checked(RunFilter filter);

}  // namespace panelqc
