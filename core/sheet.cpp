#include "core/sheet.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/encoding.hpp"

namespace panelqc {
namespace {

// A quoted cell may hold separators, line ends and doubled quotes.
std::vector<SheetRow> rows_of(std::string_view text, char separator, const std::string& file) {
  std::vector<SheetRow> rows{{{file, 1}, {""}}};
  bool quoted = false;
  int line = 1;
  for (std::size_t i = 0; i < text.size(); ++i) {
    auto& cell = rows.back().cells.back();
    const char c = text[i];
    line += c == '\n' ? 1 : 0;
    if (c == '"' && quoted && text.substr(i).starts_with("\"\"")) {
      cell += text[i++];
    } else if (c == '"' && (quoted || trim(cell).empty())) {
      quoted = !quoted;
    } else if (c == separator && !quoted) {
      rows.back().cells.emplace_back();
    } else if (c == '\n' && !quoted) {
      rows.push_back({{file, line}, {""}});
    } else {
      cell += c;
    }
  }
  if (quoted) {
    throw InputError{rows.back().where, "a quote in this row is never closed."};
  }
  std::erase_if(rows, [](const SheetRow& row) {
    return std::ranges::all_of(row.cells, [](const auto& cell) { return trim(cell).empty(); }) ||
           (row.cells[0].starts_with('#') && row.cells.size() == 1);
  });
  return rows;
}

std::string heading_of(std::string_view cell) {
  auto text = lower(cell.substr(0, cell.find_first_of("([")));
  std::erase_if(text, [](char c) { return contains(" \t\n._-/#:", {&c, 1}); });
  return text;
}

// Where each column is, if that row has them all.
std::vector<std::size_t> places_in(const SheetRow& row, const std::vector<Names>& columns) {
  std::vector<std::size_t> places;
  for (const auto& names : columns) {
    const auto is_heading = [&](const std::string& cell) { return std::ranges::count(names, heading_of(cell)) > 0; };
    if (std::ranges::count_if(row.cells, is_heading) > 1) {
      throw InputError{row.where, fmt::format("two columns could be the {}. Rename one.", names.front())};
    }
    const auto found = std::ranges::find_if(row.cells, is_heading);
    if (found == row.cells.end()) {
      return {};
    }
    places.push_back(found - row.cells.begin());
  }
  return places;
}

std::vector<SheetRow> picked(std::vector<SheetRow> rows, const std::vector<std::size_t>& places, std::size_t width) {
  for (auto& row : rows) {
    while (row.cells.size() > width && trim(row.cells.back()).empty()) {
      row.cells.pop_back();
    }
    if (row.cells.size() > width) {
      throw InputError{row.where,
                       "this row has more cells than there are headings. Put a cell with a comma in quotes."};
    }
    std::vector<std::string> cells;
    cells.reserve(places.size());
    for (const auto place : places) {
      cells.emplace_back(place < row.cells.size() ? trim(row.cells[place]) : "");
    }
    row.cells = std::move(cells);
  }
  return rows;
}

}  // namespace

std::vector<SheetRow> read_sheet(std::string_view bytes, const std::string& file, const std::vector<Names>& columns) {
  constexpr std::size_t most_title_rows = 50;
  const auto text = decode_text(bytes);
  // The separator is the one that splits the headings into most cells.
  std::vector<SheetRow> best;
  std::vector<std::size_t> places;
  std::size_t width = 0;
  for (const char separator : {',', ';', '\t', '|'}) {
    if (separator != ',' && !contains(text, {&separator, 1})) {
      continue;
    }
    auto rows = rows_of(text, separator, file);
    for (std::size_t i = 0; i < std::min(rows.size(), most_title_rows); ++i) {
      if (auto found = places_in(rows[i], columns); !found.empty() && rows[i].cells.size() > width) {
        places = std::move(found);
        width = rows[i].cells.size();
        best.assign(rows.begin() + static_cast<std::ptrdiff_t>(i) + 1, rows.end());
        break;
      }
    }
  }
  if (width > 0) {
    return picked(std::move(best), places, width);
  }
  if (columns.size() == 1 && text.find_first_of(",;\t|") == std::string::npos) {
    return picked(rows_of(text, ',', file), {0}, 1);
  }
  Names wanted;
  std::ranges::transform(columns, std::back_inserter(wanted), [](const Names& names) { return names.front(); });
  throw InputError{{file, 1}, fmt::format("no row has the headings that are needed: {}.", fmt::join(wanted, ", "))};
}

}  // namespace panelqc
