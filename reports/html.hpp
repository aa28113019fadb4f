#pragma once

#include <string>

#include "core/record.hpp"

namespace panelqc {

// One file that loads nothing else.
[[nodiscard]] std::string html_report(const RunRecord& run);

// Of the serial and the id, with nothing that a file system or a shell would treat specially.
[[nodiscard]] std::string report_file_name(const RunHeader& header);

}  // namespace panelqc
