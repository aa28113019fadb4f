#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace panelqc {

// Rows of numbers in delimited text, as instruments and spreadsheets save them.
struct NumberTable {
  struct Column {
    std::size_t index{};  // Among all the cells of a row.
    std::vector<double> values;
  };

  std::vector<std::vector<std::string>> header;  // The rows above the numbers.
  std::vector<Column> columns;
  std::vector<int> lines;  // Where each row of numbers stands in the file.

  // What the header says straight above a column, nearest first.
  [[nodiscard]] std::vector<std::string> headings(const Column& column) const;
};

// With a decimal point or a decimal comma.
[[nodiscard]] std::optional<double> parse_cell(std::string_view cell);

// Finds the separator and the columns by itself. Throws InputError where the numbers break off.
[[nodiscard]] NumberTable read_number_table(std::string_view text, const std::string& file);

}  // namespace panelqc
