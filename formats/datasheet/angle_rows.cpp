#include <algorithm>
#include <set>

#include "formats/datasheet/drafting.hpp"

namespace panelqc {
namespace {

// An azimuth such as φ = 90° is left out on purpose: makers do not agree on where it starts.
constexpr std::array<std::pair<const char*, const char*>, 4> side_words{{
    {"left", R"(\bleft\b|θ ?x ?-|(θ|\bt) ?l\b|θ ?9\b|\b9 ?(o'? ?clock|:00|点)|左)"},
    {"right", R"(\bright\b|θ ?x ?\+|(θ|\bt) ?r\b|θ ?3\b|\b3 ?(o'? ?clock|:00|点)|右)"},
    {"up", R"(\b(up|upper|top)\b|θ ?y ?\+|(θ|\bt) ?[ut]\b|θ ?12\b|\b12 ?(o'? ?clock|:00|点)|上)"},
    {"down", R"(\b(down|lower|bottom)\b|θ ?y ?-|(θ|\bt) ?[db]\b|θ ?6\b|\b6 ?(o'? ?clock|:00|点)|下)"},
}};

struct AngleValue {
  SpecRow* row{};
  Limit limit;
};

// The sides come in the order in which the label names them. Words count before symbols, since θL is the lower side as
// well as the left.
Names sides_in(const std::string& label) {
  const bool has_words = says(label, R"(\b(left|right|up|upper|top|down|lower|bottom)\b)");
  std::map<std::size_t, std::string_view> by_place;
  for (const auto& [side, pattern] : side_words) {
    const std::string all{pattern};
    if (const auto found = groups_of(has_words ? all.substr(0, all.find("\\b|") + 2) : all, label); !found.empty()) {
      by_place[label.find(found[0])] = side;
    }
  }
  Names sides;
  std::ranges::transform(by_place, std::back_inserter(sides), [](const auto& entry) { return entry.second; });
  return sides;
}

// A cell may hold the values of two sides.
std::vector<AngleValue> values_in(SpecRow& row) {
  std::vector<AngleValue> values;
  const auto count = std::max({words(row.line->cells[0]).size(), words(row.line->cells[1]).size(), std::size_t{1}});
  for (std::size_t i = 0; i < (row.line->printed->has_cells ? count : 1); ++i) {
    auto one = *row.line;
    for (auto& cell : one.cells) {
      if (words(cell).size() == count) {
        cell = std::string{words(cell)[i]};
      }
    }
    if (const auto limit = (row.line->printed->has_cells ? one : *row.line).limit()) {
      values.push_back({&row, *limit});
    }
  }
  return values;
}

bool is_horizontal(const SpecRow& row) {
  return says(row.line->label, "horizontal|水平") && !contains(row.line->label, "+");
}

// One side for each value, or none.
Names sides_for(const std::vector<AngleValue>& values, std::span<SpecRow> rows) {
  Names sides;
  for (const auto& row : rows) {
    const bool has_own = !sides_in(row.line->label).empty() || row.line->printed->has_cells;
    std::ranges::copy(sides_in(has_own ? row.line->label : row.nearby), std::back_inserter(sides));
  }
  if (sides.size() == values.size() && std::set(sides.begin(), sides.end()).size() == sides.size()) {
    return sides;
  }
  const bool all_alike =
      values.size() == 4 && std::ranges::count(values, values.front().limit, &AngleValue::limit) == 4;
  return all_alike ? Names{"left", "right", "up", "down"} : Names{};
}

bool is_vertical(const SpecRow& row) { return says(row.line->label, "vertical|垂直"); }

// A figure past 90° is that of both sides together, and so is one whose symbols are added. Any other figure for left
// and right is each side's. Up and down are seldom alike.
void take_directions(std::span<SpecRow> rows, TableReading& reading) {
  const auto is_sum = [](const SpecRow& row) {
    const auto limit = row.line->limit().value_or(Limit{});
    return std::max(limit.min, limit.typ) > 90 ||
           says(row.line->label, R"(θ\S* ?\+ ?θ|(left|right|up|top) ?\+ ?[a-z])");
  };
  for (auto& row : rows.size() == 2 ? rows : std::span<SpecRow>{}) {
    const bool is_across = says(row.line->label, R"(horizontal|水平|left|θ ?[xlr])");
    if (is_sum(row) && is_across != (is_vertical(row) || says(row.line->label, R"(\b(up|top)|θ ?[yud])"))) {
      reading.take(row, is_across ? "view_horizontal" : "view_vertical", Unit::degree);
    } else if (is_horizontal(row) && std::ranges::count_if(rows, is_horizontal) == 1 &&
               row.line->limit().value_or(Limit{}).typ.value_or(90) < 90 && std::ranges::none_of(rows, is_sum)) {
      reading.take(row, "view_left", Unit::degree);
      reading.take(row, "view_right", Unit::degree);
    }
  }
}

void read_angle_group(std::span<SpecRow> rows, TableReading& reading) {
  const auto labels = reading.labels_around(rows.front(), rows.back());
  const auto lines = reading.lines_around(rows.front(), rows.back());
  const bool in_degrees =
      std::ranges::any_of(lines, [](const SpecLine& line) { return says(line.unit, "^(deg|°|度)"); });
  const auto at_angle = groups_of(R"(= ?([1-8]\d) ?°)", rows.front().line->label);
  const bool is_contrast = !in_degrees && !at_angle.empty() && says(labels, "contrast");
  const bool needs_no_unit = says(labels, "view.*angle|视角|視角") && !says(labels, "contrast|对比|對比");
  if (!says(labels, "view|angle|视角|視角") || !(in_degrees || is_contrast || needs_no_unit)) {
    return;
  }
  std::map<std::string, std::string> method;
  if (const auto contrast = groups_of(R"(\bc/?r ?[^ 0-9]{1,4} ?(\d+))", labels);
      is_contrast || (!contrast.empty() && contrast[1] != "10")) {
    method = {is_contrast ? std::pair{"view_angle", at_angle[1] + " deg"} : std::pair{"view_contrast", contrast[1]}};
  }
  std::vector<AngleValue> values;
  for (auto& row : rows) {
    const auto own = values_in(row);
    // Past 90°, one figure is that of both sides together.
    const bool is_of_each = rows.size() == 3 && own.size() == 1 && own[0].limit.typ < 90 && is_horizontal(row);
    values.insert(values.end(), own.begin(), own.end());
    if (is_of_each) {
      values.insert(values.end(), own.begin(), own.end());
    }
  }
  const bool names_all_sides = sides_in(labels).size() == 4 || says(labels, R"(θ ?11\b.*θ ?22\b|\ball\b)");
  if (values.size() == 1 && names_all_sides && std::max(values[0].limit.min, values[0].limit.typ) < 90) {
    values.resize(4, AngleValue{values.front()});
  }
  const auto sides = sides_for(values, rows);
  for (std::size_t i = 0; i < sides.size(); ++i) {
    reading.candidates.push_back({fmt::format("{}_{}", is_contrast ? "contrast" : "view", sides[i]), values[i].limit,
                                  is_contrast ? Unit::none : Unit::degree, values[i].row->citation(), method});
    values[i].row->is_taken = true;
  }
  if (sides.empty() && method.empty()) {
    take_directions(rows, reading);
  }
  for (auto& row : rows) {
    if (!row.is_taken) {
      reading.leave_out(row, coded("draft_side_unclear", "it is not clear which side it is of"));
    }
  }
}

}  // namespace

void read_viewing_angles(TableReading& reading) {
  const auto may_be_one = [](const SpecRow& row) { return !row.is_taken && says(row.line->unit, "^($|deg|°|度)"); };
  for (auto first = reading.rows.begin(); first != reading.rows.end();) {
    const auto past = std::find_if_not(first, reading.rows.end(), may_be_one);
    if (past != first) {
      read_angle_group({first, past}, reading);
    }
    first = past == first ? past + 1 : past;
  }
}

}  // namespace panelqc
