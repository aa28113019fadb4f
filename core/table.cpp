#include "core/table.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/errors.hpp"
#include "core/text.hpp"

namespace panelqc {
namespace {

std::string_view unquoted(std::string_view cell) {
  cell = trim(cell);
  return cell.size() >= 2 && cell.front() == '"' && cell.back() == '"' ? trim(cell.substr(1, cell.size() - 2)) : cell;
}

Names cells_of(std::string_view line, char separator) {
  Names cells;
  bool quoted = false;
  std::size_t begin = 0;
  for (std::size_t i = 0; i <= line.size(); ++i) {
    quoted = i < line.size() && quoted != (line[i] == '"');
    if (i == line.size() || (line[i] == separator && !quoted)) {
      if (separator != ' ' || i > begin) {
        cells.push_back(unquoted(line.substr(begin, i - begin)));
      }
      begin = i + 1;
    }
  }
  return cells;
}

bool is_blank(std::string_view line) { return line.find_first_not_of(" \t,;|\"") == std::string_view::npos; }

// A comma may be the decimal mark, so it separates only where nothing surer does.
char separator_of(std::string_view row) {
  for (const char separator : {'\t', ';', '|'}) {
    if (contains(row, {&separator, 1})) {
      return separator;
    }
  }
  const auto is_number = [](std::string_view cell) { return !cell.ends_with(',') && parse_cell(cell).has_value(); };
  return words(row).size() > 1 && std::ranges::all_of(words(row), is_number) ? ' ' : ',';
}

struct RowShape {
  char separator{};
  std::size_t width{};
  std::vector<std::size_t> numeric;

  [[nodiscard]] bool read(std::string_view line, std::vector<double>& numbers) const {
    const auto cells = cells_of(line, separator);
    numbers.clear();
    for (const auto index : numeric) {
      if (const auto number = index < cells.size() ? parse_cell(cells[index]) : std::nullopt) {
        numbers.push_back(*number);
      }
    }
    const auto filled = [](std::string_view cell) { return !cell.empty(); };
    return numbers.size() == numeric.size() &&
           std::none_of(cells.begin() + static_cast<std::ptrdiff_t>(std::min(width, cells.size())), cells.end(),
                        filled);
  }
};

RowShape shape_of(std::string_view row) {
  RowShape shape{.separator = separator_of(row)};
  const auto cells = cells_of(row, shape.separator);
  shape.width = cells.size();
  for (std::size_t index = 0; index < cells.size(); ++index) {
    if (parse_cell(cells[index])) {
      shape.numeric.push_back(index);
    }
  }
  return shape;
}

// Headers come first and footers last, so rows from the middle show the shape. One of them may be damaged.
RowShape typical_shape(const Names& lines) {
  std::vector<RowShape> shapes;
  for (auto i = lines.size() / 2; i < lines.size() && shapes.size() < 3; ++i) {
    if (!is_blank(lines[i])) {
      shapes.push_back(shape_of(lines[i]));
    }
  }
  std::ranges::sort(shapes, {}, [](const RowShape& shape) { return shape.numeric.size(); });
  return shapes.empty() ? RowShape{} : shapes[shapes.size() / 2];
}

}  // namespace

std::vector<std::string> NumberTable::headings(const Column& column) const {
  std::vector<std::string> found;
  for (const auto& row : header) {
    if (column.index < row.size() && !row[column.index].empty()) {
      found.push_back(row[column.index]);
    }
  }
  std::ranges::reverse(found);
  return found;
}

std::optional<double> parse_cell(std::string_view cell) {
  return contains(cell, ",") ? parse_number(replace_all(cell, ",", ".")) : parse_number(cell);
}

NumberTable read_number_table(std::string_view text, const std::string& file) {
  auto lines = split(text, '\n');
  while (!lines.empty() && is_blank(lines.back())) {
    lines.pop_back();
  }
  const auto shape = typical_shape(lines);
  if (shape.numeric.empty()) {
    throw InputError{{file}, "there are no rows of numbers in this file."};
  }
  NumberTable table;
  for (const auto index : shape.numeric) {
    table.columns.push_back({.index = index});
  }
  std::optional<std::size_t> broken;  // A footer, unless more numbers follow.
  std::vector<double> numbers;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (is_blank(lines[i])) {
      continue;
    }
    if (!shape.read(lines[i], numbers)) {
      if (table.lines.empty()) {
        const auto cells = cells_of(lines[i], shape.separator);
        table.header.emplace_back(cells.begin(), cells.end());
      } else if (!broken) {
        broken = i;
      }
      continue;
    }
    if (broken) {
      throw InputError{
          {file, static_cast<int>(*broken + 1)},
          fmt::format("{} is not a row of {} numbers, as those around it are.", quote(lines[*broken]), numbers.size())};
    }
    for (std::size_t column = 0; column < numbers.size(); ++column) {
      table.columns[column].values.push_back(numbers[column]);
    }
    table.lines.push_back(static_cast<int>(i + 1));
  }
  return table;
}

}  // namespace panelqc
