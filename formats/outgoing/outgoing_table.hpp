#pragma once

#include <optional>
#include <set>

#include "core/record/record.hpp"
#include "formats/table/table.hpp"

namespace panelqc {

// One measurement of a supplier's table, for the panels that we have tested too.
struct OutgoingColumn {
  std::string heading;  // Its headings from the top down, with spaces between them.
  std::string unit;     // The unit that a row of units or the cells themselves give, if any.
  int line{};
  std::map<std::string, double> values;  // By our serial.
};

struct OutgoingTable {
  std::string file;
  std::set<std::string> serials;  // Our own spelling of those that it lists.
  std::vector<OutgoingColumn> columns;
  std::map<std::string, Verdict> verdicts;
};

// Reads an outgoing-inspection table with a row for each panel, a column for each panel, or a row for each value. It is
// found by our own serials, so its headings can be in any language. Throws InputError.
[[nodiscard]] Interpreted<OutgoingTable> read_outgoing_table(TableFile file,
                                                             const std::vector<std::string>& our_serials);

}  // namespace panelqc
