#pragma once

#include <string>

#include "core/record.hpp"

// RFC 4180, in UTF-8.
namespace panelqc {

[[nodiscard]] std::string csv_header();

// One row for each measurement, or one with those columns empty for a run that has none.
[[nodiscard]] std::string csv_rows(const RunRecord& run);

}  // namespace panelqc
