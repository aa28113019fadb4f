#pragma once

#include <filesystem>

#include "reports/model/document.hpp"
#include "station/cli/common/commands.hpp"

namespace panelqc {

// Throws InputError.
void refuse_to_overwrite_database(const Options& options);

// To --output, or else in both formats into --reports.
[[nodiscard]] std::vector<std::filesystem::path> write_document(const Document& document, const std::string& stem,
                                                                const Options& options);

[[nodiscard]] std::string paths_text(const std::vector<std::filesystem::path>& paths, bool as_json);

// Prints one of the two, and writes the document to any --output.
Exit publish(const Document& document, const std::string& json, const Options& options);

}  // namespace panelqc
