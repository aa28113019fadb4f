#pragma once

#include <optional>
#include <string>

#include "core/record/record.hpp"

namespace panelqc {

// Inclusive, on the unrounded value. Without a bound there is nothing to judge, and the value is INFO.
[[nodiscard]] Judgement judge(double value, const Limit& limit);

// How far the value is inside its nearer bound. Negative when it is outside.
[[nodiscard]] std::optional<double> margin(double value, const Limit& limit);

struct Decided {
  Judgement verdict{};
  bool marginal{};
};

// A value is marginal if it is nearer to a limit, on either side, than its expanded uncertainty. The guarded rule fails
// it: that is ILAC-G8's binary statement with a guard band of one expanded uncertainty.
[[nodiscard]] Decided decide(double value, const Limit& limit, std::optional<double> uncertainty, Decision rule);

// Four significant digits, or as many more as it takes for the printed value to deserve the same verdict.
[[nodiscard]] std::string format_value(double value, const Limit& limit = {});

// With every digit that was written. Empty where there is no bound.
[[nodiscard]] std::string format_bound(std::optional<double> bound);

// Words a limit as `at least 500`, `at most 4 %` or `0.28 to 0.34`.
[[nodiscard]] Message describe_limit(const Limit& limit, Unit unit);

// Two significant digits. Empty where it is not known.
[[nodiscard]] std::string format_uncertainty(std::optional<double> uncertainty);

struct PrintedValue {
  std::string value;
  std::string uncertainty;
};

// Both to the decimal place of the uncertainty's second digit, or as much further as the verdict needs.
[[nodiscard]] PrintedValue format_measured(double value, std::optional<double> uncertainty, const Limit& limit);

// Signed, with three significant digits.
[[nodiscard]] std::string format_change(double change);
[[nodiscard]] std::string format_margin(double value, const Limit& limit);

// The detail of a contrast whose black was too dark to measure. Its code marks the stored value as a lower bound.
[[nodiscard]] Message lower_bound_detail(Luminance floor);
[[nodiscard]] bool is_lower_bound(const Measurement& measurement);

}  // namespace panelqc
