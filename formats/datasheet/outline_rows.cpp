#include <algorithm>

#include "formats/datasheet/drafting.hpp"

namespace panelqc {
namespace {

constexpr const char* outline_words =
    "outline|outsize|(module|lcm) (size|dimension)|physical size|外形|模组尺寸|模块尺寸";

// A module is a little larger than its active area, and its longer side is its length.
bool surrounds(double side, Millimetres active) { return side > active.value && side < 1.5 * active.value + 20; }

void add_outline(const PrintedLine& line, Size area, std::vector<Candidate>& found) {
  const auto figures = replace_all(replace_all(bare_figures(line.plain), "(d,", "("), "(d ", "(");
  const auto sides =
      groups_of(R"((\d+(?:\.\d+)?) *[x*] *(\d+(?:\.\d+)?)(?: *[x*] *(\d+(?:\.\d+)?)( *\(? *max)?)?)", figures);
  // One mark at the end may be meant for the thickness alone, or for all three.
  if (sides.empty() ||
      (sides[4].empty() && contains(figures.substr(0, figures.find(sides[0]) + sides[0].size() + 8), "max"))) {
    return;
  }
  const auto [width, length] = std::minmax({parse_number(sides[1]).value_or(0), parse_number(sides[2]).value_or(0)});
  if (!surrounds(length, std::max(area.width, area.height)) || !surrounds(width, std::min(area.width, area.height))) {
    return;
  }
  found.push_back({"length", {.typ = length}, Unit::millimetre, line.citation()});
  found.push_back({"width", {.typ = width}, Unit::millimetre, line.citation()});
  if (const auto thickness = parse_number(sides[3])) {
    found.push_back({"thickness", sides[4].empty() ? Limit{.typ = thickness} : Limit{.max = thickness},
                     Unit::millimetre, line.citation()});
  }
}

void add_weight(const PrintedLine& line, std::vector<Candidate>& found) {
  const auto text = replace_all(line.plain, ",", "");
  const auto both = groups_of(R"(typ\.? ?(\d+(?:\.\d+)?).*max\.? ?(\d+(?:\.\d+)?).*\bg\b)", text);
  const auto one = groups_of(R"(^(?:\S+ )?(?:module )?(?:weight|mass|重量)[^0-9]*(\d+(?:\.\d+)?)([^0-9]*)$)", text);
  if (!both.empty()) {
    found.push_back(
        {"weight", {.typ = parse_number(both[1]), .max = parse_number(both[2])}, Unit::gram, line.citation()});
  } else if (!one.empty() && says(text, R"([^a-z](g|grams?)\b)") && !says(text, "tbd|min| - .* - ")) {
    const auto grams = parse_number(one[1]);
    found.push_back(
        {"weight", contains(text, "max") ? Limit{.max = grams} : Limit{.typ = grams}, Unit::gram, line.citation()});
  }
}

}  // namespace

void read_outline(TableReading& reading) {
  const auto is_of_outline = [](const SpecLine& line) {
    return says(line.label, outline_words) || says(line.label, "^(module|size|weight|thickness)");
  };
  if (!reading.facts->active_area || std::ranges::none_of(reading.table->lines, is_of_outline)) {
    return;
  }
  const auto [across, down] = *reading.facts->active_area;
  // The bezel's opening and the active area follow the module's own size, under the same names.
  std::set<std::string> seen;
  for (auto& row : reading.rows) {
    const auto limit = row.line->limit().value_or(Limit{});
    const double size = limit.typ.value_or(limit.max.value_or(0));
    const bool is_across = says(row.line->label, R"(horizontal|\(h\))");
    const bool is_down = says(row.line->label, R"(vertical|\(v\))");
    if (row.is_taken || !says(row.unit, "^(mm)?$") || says(row.line->label, "bezel|active|pitch")) {
      continue;
    }
    const auto side = groups_of(R"(\b(length|width)\b)", row.line->label);
    if (!side.empty() && surrounds(size, side[1] == "length" ? std::max(across, down) : std::min(across, down))) {
      reading.take(row, side[1], Unit::millimetre);
    } else if (is_across != is_down && seen.insert(is_across ? "across" : "down").second &&
               surrounds(size, (is_across ? across : down) * 1.01)) {
      reading.take(row, is_across == (across > down) ? "length" : "width", Unit::millimetre);
    } else if (says(row.line->label, "thickness|depth")) {
      reading.take(row, "thickness", Unit::millimetre);
    }
  }
}

std::vector<Candidate> outline_in_prose(std::span<const PrintedLine> lines, const SheetFacts& facts) {
  std::vector<Candidate> found;
  for (const auto& line : lines) {
    if (facts.active_area && says(line.plain, outline_words) && !says(line.plain, "glass|cover|tp|carton|box")) {
      add_outline(line, *facts.active_area, found);
    } else if (says(line.plain, R"(^(\S+ )?(module )?(weight|mass|重量))") &&
               !says(line.plain, "carton|box|total|gross|net")) {
      add_weight(line, found);
    }
  }
  return found;
}

}  // namespace panelqc
