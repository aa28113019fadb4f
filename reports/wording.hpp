#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/record.hpp"

// What the report and the terminal say alike.
namespace panelqc {

// `cd/m²` for `cd/m2`.
[[nodiscard]] std::string pretty_unit(std::string_view unit);

// `30:05`, or `1:30:05`.
[[nodiscard]] std::string clock_time(Seconds time);

// One sentence on why the run has its verdict.
[[nodiscard]] std::string summary(const RunRecord& run);

// `12000 of 30000 cycles`.
[[nodiscard]] std::string endurance(const RunRecord& run);

// Failures, and then the rest in the order that they were measured.
[[nodiscard]] std::vector<Measurement> failures_first(const RunRecord& run);

}  // namespace panelqc
