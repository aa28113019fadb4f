#include "formats/datasheet/spec_tables.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/text.hpp"

namespace panelqc {
namespace {

enum Column : std::size_t { min_column, typ_column, max_column };

// Where a table's columns of values are, from left to right.
using Columns = std::vector<std::pair<double, Column>>;

std::optional<Column> column_headed(const std::string& word) {
  constexpr std::array headings{
      R"(^([(/]?(min(imum)?|最小(值|値)?)[.,]?\)?){1,2}$)",
      R"(^([(/]?(typ(ical|e)?|nom(inal)?|(典型|标准|標準|中间|中心|额定)(值|値)?)[.,]?\)?){1,2}$)",
      R"(^([(/]?(max(imum)?|最大(值|値)?)[.,]?\)?){1,2}$)"};
  for (const auto column : {min_column, typ_column, max_column}) {
    if (word.size() >= 3 && word.size() <= 20 && says(word, headings.at(column))) {
      return column;
    }
  }
  return std::nullopt;
}

// None if the line is no heading. Empty if it is one that cannot be read, such as one with two columns Min.
std::optional<Columns> columns_in(const PrintedLine& line) {
  Columns columns;
  std::array<int, 3> counts{};
  for (const auto& word : line.words) {
    const auto column = column_headed(word.text);
    // A heading may stand there in two languages.
    if (column && !columns.empty() && columns.back().second == *column) {
      columns.back().first = (columns.back().first + word.middle()) / 2;
    } else if (column) {
      columns.emplace_back(word.middle(), *column);
      ++counts.at(*column);
    }
  }
  const auto is_number = [](const PrintedWord& word) { return printed_number(word.text).has_value(); };
  if (counts[min_column] == 0 || counts[max_column] == 0 || line.words.size() > 16 ||
      std::ranges::any_of(line.words, is_number)) {
    return std::nullopt;
  }
  return std::ranges::max(counts) == 1 ? columns : Columns{};
}

bool is_value(const std::string& text) {
  if (printed_number(text)) {
    return true;
  }
  const auto parts = words(text);
  return !parts.empty() &&
         std::ranges::all_of(parts, [](auto part) { return printed_number(part) || is_printed_blank(part); });
}

std::string unit_among(std::span<const PrintedWord> candidates) {
  for (const auto& word : candidates) {
    const auto found = groups_of(
        R"(^[\[(]?(%|k|db|ms|msec|deg|degrees?|°|度|nits?|cd/(?:c?m|㎡)2?|[mu]?a|m?v|vdc|volts?|m?w|watts?|g|grams?|kg|mm|[mk]?hz|s|sec)\.?[\])]?(?:\[.*)?$)",
        replace_all(word.text, " ", ""));
    if (!found.empty()) {
      return found[1];
    }
  }
  return {};
}

// It stands in brackets, or last in a column of its own.
std::string unit_in_name(std::span<const PrintedWord> name) {
  for (const auto& word : name) {
    const auto bracket = word.text.find_first_of("[(");
    const PrintedWord bracketed{bracket != std::string::npos ? word.text.substr(bracket) : ""};
    // A lone letter in brackets is the (V) of vertical, or the (W) of width.
    if (auto unit = unit_among({&bracketed, 1});
        unit.size() > 1 || (!unit.empty() && (unit == "%" || bracketed.text.starts_with('[')))) {
      return unit;
    }
  }
  const bool stands_apart = name.size() > 1 && name.back().begin - name[name.size() - 2].end > 1.5 &&
                            name.back().text.size() > 1 && !name.back().text.starts_with('(');
  return stands_apart ? unit_among(name.last(1)) : "";
}

SpecLine line_of(const PrintedLine& printed, std::size_t first_value, std::size_t past_values) {
  const std::span all{printed.words};
  SpecLine line{.printed = &printed, .unit = unit_among(all.subspan(std::min(past_values, all.size())))};
  for (const auto& word : all.first(std::min(first_value, all.size()))) {
    if (!word.text.empty()) {
      line.label += word.text + " ";
    }
  }
  return line;
}

// Cells that were merged shift the rest of their row. Three values in a row show where it has gone.
SpecLine read_cells(const PrintedLine& printed, const Columns& columns, bool note_follows) {
  const auto cell = [&](std::size_t i) { return i < printed.words.size() ? printed.words[i].text : ""; };
  const auto headed = static_cast<std::size_t>(columns.front().first);
  auto first = headed;
  for (auto at = headed + (note_follows && cell(headed).empty() ? 0 : 2) + 1;
       at-- > std::max<std::size_t>(headed, 2) - 2;) {
    if (columns.size() == 3 && is_value(cell(at)) && is_value(cell(at + 1)) && is_value(cell(at + 2))) {
      first = at;
    }
  }
  auto line = line_of(printed, first, first + columns.size());
  for (const auto& [place, column] : columns) {
    line.cells.at(column) = cell(first + static_cast<std::size_t>(place) - headed);
  }
  if (line.unit.empty()) {
    line.unit = unit_among(std::span{printed.words}.first(std::min(first, printed.words.size())));
  }
  line.is_unclear = first > 0 && printed_number(cell(first - 1));
  return line;
}

// A word belongs to the column whose heading is nearest, and must be clearly nearer to it than to the next.
SpecLine read_layout(const PrintedLine& printed, const Columns& columns) {
  const auto& all = printed.words;
  const double left = columns[0].first - 0.6 * (columns[1].first - columns[0].first);
  const double right = columns.back().first + 0.55 * (columns.back().first - columns[columns.size() - 2].first);
  auto first = std::ranges::find_if(all, [&](const PrintedWord& word) { return word.middle() >= left; });
  // The end of a condition, such as the 10 of CR > 10, may reach into the first column.
  while (first != all.end() && first != all.begin() && first->middle() < columns[0].first - 2 &&
         first->begin - (first - 1)->end <= 1) {
    ++first;
  }
  const auto past = std::find_if(first, all.end(), [&](const PrintedWord& word) {
    return word.middle() > right || (word.middle() > columns.back().first && !unit_among({&word, 1}).empty());
  });
  auto line = line_of(printed, first - all.begin(), past - all.begin());
  if (line.unit.empty()) {
    line.unit = unit_in_name({all.begin(), first});
  }
  const bool fills_each_column = past - first == std::ssize(columns) &&
                                 std::all_of(first, past, [](const PrintedWord& word) { return is_value(word.text); });
  // Headings with no room between them have been squeezed together, and no longer stand over their columns.
  line.is_unclear = !fills_each_column && columns.back().first - columns[0].first < (columns.size() == 3 ? 10 : 5);
  for (auto word = first; word != past; ++word) {
    auto by_distance = columns;
    const auto distance = [&](const auto& column) { return std::abs(column.first - word->middle()); };
    std::ranges::sort(by_distance, {}, distance);
    auto& cell = line.cells.at(fills_each_column ? columns[word - first].second : by_distance[0].second);
    cell += cell.empty() ? word->text : " " + word->text;
    line.is_unclear = line.is_unclear || (!fills_each_column && printed_number(word->text) &&
                                          distance(by_distance[0]) > 0.7 * distance(by_distance[1]));
  }
  return line;
}

bool ends_table(const PrintedLine& line, const PrintedLine& heading, const Columns& columns) {
  const bool at_the_left = line.words.front().end < columns.front().first;
  return line.page != heading.page || line.has_cells != heading.has_cells ||
         (at_the_left && !line.has_cells && says(line.plain, R"(^(\[?notes? ?[:(0-9.]|注|\d+\.\d[\d.]* [a-z]{3}))"));
}

// The title stands in the few lines between this table's heading and the one before.
bool is_under_absolute_ratings(std::span<const PrintedLine> before) {
  const auto near = before.last(std::min<std::size_t>(before.size(), 5));
  for (auto line = near.rbegin(); line != near.rend(); ++line) {
    if (says(line->plain, "absolute(?! humid)|绝对最大|最大额定|極限|极限")) {
      return true;
    }
    if (line != near.rbegin() && columns_in(*line)) {
      return false;
    }
  }
  return false;
}

}  // namespace

bool SpecLine::has_values() const {
  const bool is_a_tolerance =
      cells[typ_column].empty() && says(cells[min_column] + cells[max_column], R"(^(- ?0\.0\d+)?(\+ ?0\.0\d+)?$)");
  return !is_a_tolerance && std::ranges::any_of(cells, [](const std::string& cell) {
    return is_value(cell) && (std::ranges::any_of(cell, is_digit) || contains(cell, "tbd"));
  });
}

std::optional<Limit> SpecLine::limit() const {
  const auto is_clear = [](const std::string& cell) {
    return cell.empty() || is_printed_blank(cell) || printed_number(cell);
  };
  if (is_unclear || !std::ranges::all_of(cells, is_clear)) {
    return std::nullopt;
  }
  return Limit{printed_number(cells[min_column]), printed_number(cells[typ_column]), printed_number(cells[max_column])};
}

std::vector<SpecTable> spec_tables(std::span<const PrintedLine> lines) {
  std::vector<SpecTable> tables;
  Columns columns;
  const PrintedLine* heading = nullptr;
  bool note_follows = false;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const auto& line = lines[i];
    if (const auto headed = columns_in(line)) {
      const bool translates_heading = heading != nullptr && &line - heading <= 2 && !columns.empty();
      if (translates_heading && headed->size() <= columns.size()) {
        continue;
      }
      columns = *headed;
      heading = &line;
      note_follows = says(line.plain, R"(max\S* (note|remark))");
      tables.push_back({.is_absolute = is_under_absolute_ratings(lines.first(i)) || columns.size() == 2});
    } else if (columns.empty() || ends_table(line, *heading, columns)) {
      columns.clear();
    } else {
      tables.back().lines.push_back(line.has_cells ? read_cells(line, columns, note_follows)
                                                   : read_layout(line, columns));
    }
  }
  return tables;
}

}  // namespace panelqc
