#include <algorithm>
#include <cmath>
#include <set>

#include "formats/datasheet/drafting.hpp"

namespace panelqc {
namespace {

constexpr std::array<std::pair<const char*, const char*>, 4> colour_words{{{"red", R"(\bred\b|红|紅|赤)"},
                                                                           {"green", R"(\bgreen\b|绿|綠|緑)"},
                                                                           {"blue", R"(\bblue\b|蓝|藍|青)"},
                                                                           {"white", R"(\bwhite\b|白)"}}};

struct ColourRow {
  SpecRow* row{};
  std::string colour;  // Empty until it is known.
  char axis{};
};

std::string colour_with_initial(char initial) {
  return std::ranges::find(colour_words, initial, [](const auto& colour) { return *colour.first; })->first;
}

// A colour's row is labelled as Rx, xR or Red x, or with a bare x, y, u' or v'.
std::optional<ColourRow> as_colour_row(SpecRow& row) {
  const auto typical = printed_number(split(row.line->cells[1], ' ').front());
  const auto least = printed_number(row.line->cells[0]);
  if (typical.value_or(least.value_or(0)) >= 1 || (!typical && !least && !contains(row.line->cells[1], "tbd"))) {
    return std::nullopt;
  }
  const auto label = " " + (std::ranges::any_of(row.line->label, is_letter) ? row.line->label : row.nearby);
  if (const auto found = groups_of(R"([ (]([rgbw])c?([xy]|[uv](?='))'?[ )](?!=))", label); !found.empty()) {
    return ColourRow{&row, colour_with_initial(found[1][0]), found[2][0]};
  }
  if (const auto found = groups_of(R"([ (]([xy])([rgbw])[ )](?!=))", label); !found.empty()) {
    return ColourRow{&row, colour_with_initial(found[2][0]), found[1][0]};
  }
  const auto found = groups_of(R"([ (](?:red|green|blue|white)?([xy]|[uv](?='))'?[ )](?!=))", label);
  if (found.empty()) {
    return std::nullopt;
  }
  const auto beside = groups_of(R"((red|green|blue|white) ?[xy] )", label);
  return ColourRow{&row, beside.empty() ? "" : beside[1], found[1][0]};
}

// The coordinates of one colour begin with x, and its name stands somewhere beside them.
void name_the_groups(std::vector<ColourRow>& rows, const TableReading& reading) {
  for (auto first = rows.begin(); first != rows.end();) {
    const auto past =
        std::find_if(first + 1, rows.end(), [&](const ColourRow& row) { return row.axis == first->axis; });
    const auto labels = reading.labels_around(*first->row, *(past - 1)->row);
    std::vector<std::string> named;
    for (const auto& [colour, pattern] : colour_words) {
      if (says(labels, pattern)) {
        named.emplace_back(colour);
      }
    }
    for (; first != past; ++first) {
      if (first->colour.empty() && named.size() == 1) {
        first->colour = named.front();
      }
    }
  }
}

// In CIE 1931, the primaries and the white of every panel lie far apart.
std::string colour_at(double x, double y) {
  if (x > 0.52 && y > 0.27 && y < 0.39) {
    return "red";
  }
  if (x > 0.15 && x < 0.38 && y > 0.5) {
    return "green";
  }
  if (x > 0.11 && x < 0.18 && y < 0.18) {
    return "blue";
  }
  return x > 0.25 && x < 0.35 && y > 0.26 && y < 0.38 ? "white" : "";
}

// OCR seldom makes out a subscript. But eight fractions in a row that are four different colours can be nothing else.
std::vector<ColourRow> known_by_values(std::span<SpecRow> rows) {
  constexpr std::size_t coordinates = 8;
  const auto typical = [](const SpecRow& row) { return printed_number(row.line->cells[1]).value_or(1); };
  for (std::size_t first = 0; first + coordinates <= rows.size(); ++first) {
    std::vector<ColourRow> found;
    std::set<std::string> colours;
    for (auto at = first; at < first + coordinates; at += 2) {
      const auto colour = colour_at(typical(rows[at]), typical(rows[at + 1]));
      if (!colour.empty() && std::max(typical(rows[at]), typical(rows[at + 1])) < 1 && colours.insert(colour).second) {
        found.insert(found.end(), {{&rows[at], colour, 'x'}, {&rows[at + 1], colour, 'y'}});
      }
    }
    if (found.size() == coordinates) {
      return found;
    }
  }
  return {};
}

bool has_own_bounds(const SpecLine& line) {
  const auto limit = line.limit().value_or(Limit{});
  const auto is_near = [&](std::optional<double> bound) {
    return bound && std::abs(*bound - limit.typ.value_or(*bound)) < 0.1;
  };
  return is_near(limit.min) && is_near(limit.max) && limit.min != limit.max && limit.min > 0;
}

// Finds a text such as "Typ. - 0.03" that is written once, in a cell as tall as all the colours. An empty column gives
// an empty text.
std::string shared_cell(std::span<const SpecLine> lines, std::size_t column) {
  std::string text;
  for (const auto& line : lines) {
    const auto& cell = line.cells.at(column);
    if (!has_own_bounds(line) && (!is_printed_blank(cell) || text.ends_with("typ") || text.ends_with("typ."))) {
      text += cell;
    }
  }
  return replace_all(text, " ", "");
}

std::optional<double> tolerance_in(const std::string& cell, const char* sign) {
  const auto found = cell.size() < 200
                         ? groups_of(fmt::format(R"(^(\(?(?:typ\.?)?\(?(?:{}|±)\(?(0\.0\d+)\)?)\1*$)", sign), cell)
                         : std::vector<std::string>{};
  return found.empty() ? std::nullopt : printed_number(found[2]);
}

// To the decimals that were printed, since a limit is judged unrounded.
double sum_of_printed(double a, double b) { return std::round((a + b) * 1e6) / 1e6; }

}  // namespace

void read_colours(TableReading& reading) {
  std::vector<ColourRow> rows;
  for (auto& row : reading.rows) {
    if (const auto colour_row = as_colour_row(row)) {
      rows.push_back(*colour_row);
    }
  }
  name_the_groups(rows, reading);
  if (auto by_values = known_by_values(reading.rows);
      !by_values.empty() && by_values.front().row->line->printed->by_ocr) {
    rows = std::move(by_values);
  }
  if (rows.empty()) {
    return;
  }
  const auto lines = reading.lines_around(*rows.front().row, *rows.back().row);
  const auto below = tolerance_in(shared_cell(lines, 0), "-");
  const auto above = tolerance_in(shared_cell(lines, 2), R"(\+)");
  const bool has_no_bounds = (shared_cell(lines, 0) + shared_cell(lines, 2)).empty();
  for (const auto& [row, colour, axis] : rows) {
    const auto key = colour + '_' + axis;
    const auto typical = printed_number(row->line->cells[1]);
    if (colour.empty()) {
      reading.leave_out(*row, coded("draft_colour_unnamed", "it is not clear which colour it is"));
    } else if (has_own_bounds(*row->line) || has_no_bounds || !typical) {
      reading.take(*row, key, Unit::none);
    } else if (below && above) {
      auto from = row->citation();
      from.row += fmt::format(" (with Typ - {} and Typ + {})", *below, *above);
      reading.candidates.push_back(
          {key, {sum_of_printed(*typical, -*below), typical, sum_of_printed(*typical, *above)}, Unit::none, from});
      row->is_taken = true;
    } else {
      reading.leave_out(*row, coded("draft_tolerance_unclear", "the tolerance beside it cannot be read"));
    }
  }
}

}  // namespace panelqc
