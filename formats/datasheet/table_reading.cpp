#include <algorithm>

#include "formats/datasheet/drafting.hpp"

namespace panelqc {

std::string name_for(const std::string& label, std::span<const LabelName> names) {
  const auto found = std::ranges::find_if(names, [&](const LabelName& each) { return says(label, each.pattern); });
  return found != names.end() ? found->name : "";
}

TableReading::TableReading(const SpecTable& read, const SheetFacts& of_sheet) : table{&read}, facts{&of_sheet} {
  constexpr std::ptrdiff_t furthest_label = 2;
  for (const auto& line : read.lines) {
    if (line.has_values()) {
      rows.push_back({.line = &line, .unit = line.unit});
    }
  }
  for (auto& row : rows) {
    const auto* const above = &row == rows.data() ? nullptr : &row - 1;
    const auto* const below = &row == &rows.back() ? nullptr : &row + 1;
    for (const auto& line : lines_around(row, row)) {
      const auto distance = std::abs(&line - row.line);
      const auto* const neighbour = &line < row.line ? above : below;
      if (distance <= furthest_label && (neighbour == nullptr || distance <= std::abs(&line - neighbour->line))) {
        row.nearby += line.label;
        if (row.unit.empty()) {
          row.unit = line.unit;
        }
      }
    }
  }
}

std::span<const SpecLine> TableReading::lines_around(const SpecRow& first, const SpecRow& last) const {
  constexpr std::ptrdiff_t furthest = 3;
  const auto* const all = table->lines.data();
  const auto begin = std::max(&first == rows.data() ? 0 : (&first - 1)->line + 1 - all, first.line - all - furthest);
  const auto end = std::min(&last == &rows.back() ? std::ssize(table->lines) : (&last + 1)->line - all,
                            last.line - all + furthest + 1);
  return std::span{table->lines}.subspan(begin, end - begin);
}

std::string TableReading::labels_around(const SpecRow& first, const SpecRow& last) const {
  std::string labels;
  for (const auto& line : lines_around(first, last)) {
    if (labels.size() < 2000) {
      labels += line.label;
    }
  }
  return labels;
}

void TableReading::take(SpecRow& row, const std::string& key, Unit unit, std::map<std::string, std::string> method) {
  const auto limit = row.line->limit();
  if (!limit || *limit == Limit{}) {
    return leave_out(row,
                     limit ? coded("draft_no_value", "it has no value yet")
                           : coded("draft_columns_unclear", "its values do not stand clearly under Min, Typ and Max"));
  }
  candidates.push_back({key, *limit, unit, row.citation(), std::move(method)});
  row.is_taken = true;
}

void TableReading::leave_out(SpecRow& row, const Message& why) {
  left_out.push_back({row.citation(), why});
  row.is_taken = true;
}

}  // namespace panelqc
