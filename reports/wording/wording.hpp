#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/record/record.hpp"
#include "metrology/ledger/lot_status.hpp"

// What the report and the terminal say alike.
namespace panelqc {

// `cd/m²` for `cd/m2`.
[[nodiscard]] std::string pretty_unit(std::string_view unit);

// Gives a stored time in this computer's time zone, as 2027-06-30 22:05:09 +08:00.
[[nodiscard]] std::string local_time_text(std::string_view moment);

// A dash where there is none.
[[nodiscard]] std::string fixed(std::optional<double> value, int decimals);

// Words a limit's bounds as `≥ 500` or `0.28 … 0.34`. It is a dash where there are none.
[[nodiscard]] std::string bounds_text(const Limit& limit);

// Words the bins as `white W2, luminance L1`.
[[nodiscard]] std::string bins_text(const std::map<std::string, std::string>& bins);

// Safe in XML or HTML, as text or as an attribute.
[[nodiscard]] std::string xml_escaped(std::string_view text);

// `30:05`, or `1:30:05`.
[[nodiscard]] std::string clock_time(Seconds time);

// Each verdict has a sign, so that none is told by its colour alone.
[[nodiscard]] std::string_view sign_of(Verdict verdict);

// Words a verdict as `PASS (credited)` or `TRIAL PASS`. A full basis goes without saying.
[[nodiscard]] std::string verdict_in_full(const RunRecord& run);

[[nodiscard]] std::string in_words(Standing standing);
[[nodiscard]] std::string in_words(Place place);

// A few sentences on why the run has its verdict.
[[nodiscard]] Message summary(const RunRecord& run);

// Where a lot stands, and its alerts.
[[nodiscard]] std::string lot_line(const LotStatus& status);

// What a sign-off signs.
[[nodiscard]] Message standing_in_brief(const LotStatus& status);

// `1 limit of the panel was not judged.`
[[nodiscard]] Message limits_not_judged(std::size_t count);

// `12000 of 30000 cycles`.
[[nodiscard]] Message endurance(const RunRecord& run);

// Failures, and then the rest in the order that they were measured.
[[nodiscard]] std::vector<Measurement> failures_first(const RunRecord& run);

}  // namespace panelqc
