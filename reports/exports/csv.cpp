#include "metrology/limits.hpp"
#include "reports/exports/exports.hpp"

namespace panelqc {
namespace {

// A spreadsheet would run text that starts like a formula. After an apostrophe it stays text.
std::string csv_text(std::string text) {
  if (!text.empty() && contains("=+-@\t\r", text.substr(0, 1))) {
    text.insert(text.begin(), '\'');
  }
  return text.find_first_of(",;\"\r\n") == std::string::npos ? text : '"' + replace_all(text, "\"", "\"\"") + '"';
}

}  // namespace

// RFC 4180, in UTF-8.
void export_csv(const RunSource& runs, const Sink& sink) {
  each_sheet_row(runs, [&](const SheetCells& cells) {
    std::string line;
    for (const auto& cell : cells) {
      line += std::visit(Overloaded{[](const std::string& text) { return csv_text(text); },
                                    [](std::optional<double> number) { return format_bound(number); }},
                         cell);
      line += &cell == &cells.back() ? "\r\n" : ",";
    }
    sink(line);
  });
}

}  // namespace panelqc
