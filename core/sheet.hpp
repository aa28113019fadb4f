#pragma once

#include <string>
#include <vector>

#include "core/errors.hpp"
#include "core/text.hpp"

namespace panelqc {

inline constexpr std::size_t largest_sheet = std::size_t{8} << 20U;

struct SheetRow {
  Location where;
  std::vector<std::string> cells;  // One for each column that was asked for.
};

// Delimited text with a row of headings, under any title rows. Each column is asked for by the headings that it may
// have, in lower case and without punctuation. A file of one column needs no heading if one column is asked for.
// Throws InputError.
[[nodiscard]] std::vector<SheetRow> read_sheet(std::string_view bytes, const std::string& file,
                                               const std::vector<Names>& columns);

}  // namespace panelqc
