#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/record/draft.hpp"

// A datasheet's lines. They come from the words of its pages, or from a text that is laid out with spaces, or that has
// tabs or bars between the cells of its tables.
namespace panelqc {

// A word with its place in the line, or else a cell with its number.
struct PrintedWord {
  std::string text;  // The word as `plain_print` gives it.
  double begin{};
  double end{};

  [[nodiscard]] double middle() const { return (begin + end) / 2; }
};

struct PrintedLine {
  int page{};
  std::string as_printed;  // The line with single spaces, for a person to compare with the sheet.
  std::string plain;
  std::vector<PrintedWord> words;
  bool has_cells{};
  double height{};  // As a share of the page, from its top.
  bool by_ocr{};

  [[nodiscard]] Citation citation() const { return {page, as_printed, height, by_ocr}; }
};

// Takes words as they are printed. A line that is too long for a table's gets none.
[[nodiscard]] PrintedLine line_of_words(int page, std::vector<PrintedWord> words);

// Returns the text in lower case, without markup, and with one spelling of each sign that makers print in several ways.
[[nodiscard]] std::string plain_print(std::string_view text);

// Empty lines are left out. A form feed begins a page.
[[nodiscard]] std::vector<PrintedLine> printed_lines(std::string_view text);

// Reads a number that is printed as `350`, `(0.622)`, `±80`, `0,313`, `1000:1` or `10,000`.
[[nodiscard]] std::optional<double> printed_number(std::string_view word);

// What a table has in place of a value, such as a dash or TBD.
[[nodiscard]] bool is_printed_blank(std::string_view word);

// The pattern is a regular expression. Returns its groups, the whole match first, or none.
[[nodiscard]] std::vector<std::string> groups_of(const std::string& pattern, const std::string& text);
[[nodiscard]] inline bool says(const std::string& text, const std::string& pattern) {
  return !groups_of(pattern, text).empty();
}

}  // namespace panelqc
