#include <algorithm>

#include <fmt/format.h>

#include "reports/documents/documents.hpp"

namespace panelqc {
namespace {

void write_facts(const std::vector<Fact>& facts, const RowVisitor& write) {
  for (const auto& fact : facts) {
    write({fact.name.text, fact.text});
  }
}

// A serial that looks like a number stays text, since only the columns of numbers are converted.
void write_table(const Table& table, const RowVisitor& write) {
  SheetCells headings;
  for (const auto& column : table.columns) {
    headings.emplace_back(column.heading.text);
  }
  write(headings);
  for (const auto& row : table.rows) {
    SheetCells cells;
    for (const auto& [text, small] : row.cells) {
      const auto number =
          table.columns[cells.size()].is_words() ? std::nullopt : parse_number(replace_all(text.text, "±", ""));
      if (number) {
        cells.emplace_back(number);
      } else {
        cells.emplace_back(small.empty() ? text.text : fmt::format("{} ({})", text, small));
      }
    }
    write(cells);
  }
}

// In English it is the same as `export` gives. Any other language is for a person, who needs the words of its cells
// too.
void write_measurements(const RunSource& runs, const MessageCatalogue& words, const RowVisitor& write) {
  const Names worded_columns{"simulated", "run_verdict", "key", "verdict", "marginal", "rulings", "basis", "purpose"};
  SheetCells headings;
  each_sheet_row(runs, [&](SheetCells cells) {
    const bool is_heading = headings.empty();
    if (is_heading) {
      headings = cells;
    }
    for (std::size_t i = 0; i < cells.size(); ++i) {
      auto* const text = std::get_if<std::string>(&cells[i]);
      if (text != nullptr &&
          (is_heading || std::ranges::count(worded_columns, std::get<std::string>(headings[i])) > 0)) {
        *text = words.word(*text);
      }
    }
    write(cells);
  });
}

}  // namespace

void export_lot(const LotStatus& status, const LotEvidence& evidence, const MessageCatalogue& words, const Sink& sink) {
  const auto document = translated(lot_document(status, evidence), words);
  std::vector<Sheet> sheets{{words.word("Lot"), [&](const RowVisitor& write) {
                               write({document.title.text, document.simulated ? words.word("SIMULATED") : ""});
                               write({document.verdict.text, document.summary.text});
                               write_facts(document.identity, write);
                               write_facts(document.remarks, write);
                               for (const auto& section : document.sections) {
                                 write_facts(section.facts, write);
                               }
                             }}};
  for (const auto& section : document.sections) {
    if (!section.table.rows.empty()) {
      sheets.push_back({section.heading.text, std::bind_front(write_table, std::cref(section.table))});
    }
  }
  const RunSource runs = [&](const RunVisitor& visit) { std::ranges::for_each(evidence.runs, visit); };
  sheets.push_back({words.word("Measurements"), std::bind_front(write_measurements, runs, std::cref(words))});
  write_workbook(sheets, sink);
}

}  // namespace panelqc
