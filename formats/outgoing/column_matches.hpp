#pragma once

#include "formats/outgoing/outgoing_table.hpp"
#include "metrology/specification/correlation.hpp"

namespace panelqc {

struct MatchedTable {
  ValuesByPanel panels;
  std::vector<std::string> matches;  // Each column that was taken, in the form of `given`.
};

// Whether the columns that a person has not named are matched by their headings, or left out.
enum class OtherColumns { guess, leave_out };

// Gives each column one of our keys, and converts its values to that key's unit. Each of `given` is HEADING=KEY, or
// HEADING=KEY*FACTOR, or HEADING= to leave a column out. Throws InputError, with a question for each column of which it
// is not sure.
[[nodiscard]] Interpreted<MatchedTable> match_columns(const OutgoingTable& table, const ValuesByPanel& ours,
                                                      std::span<const std::string> given, OtherColumns others);

}  // namespace panelqc
