#pragma once

#include <optional>
#include <string>

#include "core/record.hpp"

namespace panelqc {

// Inclusive, on the unrounded value. Without a bound there is nothing to judge, and the value is INFO.
[[nodiscard]] Judgement judge(double value, const Limit& limit);

// How far the value is inside its nearer bound. Negative when it is outside.
[[nodiscard]] std::optional<double> margin(double value, const Limit& limit);

// Four significant digits, or as many more as it takes for the printed value to deserve the same verdict.
[[nodiscard]] std::string format_value(double value, const Limit& limit = {});

// With every digit that was written. Empty where there is no bound.
[[nodiscard]] std::string format_bound(std::optional<double> bound);

// Signed, with three significant digits.
[[nodiscard]] std::string format_margin(double value, const Limit& limit);

}  // namespace panelqc
