#include <algorithm>
#include <cmath>
#include <regex>

#include "formats/datasheet/drafting.hpp"

namespace panelqc {
namespace {

// A dealer's stamp on each page may name every kind of display.
constexpr const char* of_an_oled = R"([ap]moled|^(?!.*lcd).*\boled)";

// What the lines say of one field. It is taken only if they all agree.
class Statements {
public:
  void add(const std::string& path, std::string value, const PrintedLine& line) {
    said_[path].push_back({std::move(value), line.citation()});
  }

  void conclude(Draft& draft) const {
    for (const auto& [path, all] : said_) {
      if (std::ranges::count(all, all.front().value, &DraftedField::value) == std::ssize(all)) {
        draft.fields[path] = all.front();
      } else {
        draft.left_out.push_back(
            {all.front().from, coded("draft_stated_twice", "the datasheet has another value for {} elsewhere", path)});
      }
    }
  }

private:
  std::map<std::string, std::vector<DraftedField>> said_;
};

void read_sizes(const PrintedLine& line, Statements& statements) {
  const bool of_pixels = says(
      line.plain,
      R"(^.{0,16}(pixel (number|format)|(number|no\.) ?of ?(pixel|dot)|dot arrangement|pixels h|resolution|display format|dot matrix|分辨率|像素(数|点)|点阵))");
  const bool of_area = says(
      line.plain,
      R"(^.{0,12}(active ?(display |v)?(area|size)|(effective )?display area|a\.?a\.? (size|area)|显示区|aa ?区|有效区|有效显示))");
  if (!of_pixels && !of_area) {
    return;
  }
  const auto found = groups_of(R"((\d+(?:\.\d+)?) *(?:x|\*|by) *(\d+(?:\.\d+)?))", bare_figures(line.plain));
  if (found.empty()) {
    return;
  }
  const auto is_count = [](const std::string& text) { return parse_integer(text).value_or(0) >= 16; };
  if (of_pixels && is_count(found[1]) && is_count(found[2])) {
    statements.add("pixels", fmt::format("[{}, {}]", found[1], found[2]), line);
  } else if (of_area && !says(line.plain, R"(\d ?(pixel|dot))")) {
    statements.add(
        "active_area",
        fmt::format("[{} mm, {} mm]", parse_number(found[1]).value_or(0), parse_number(found[2]).value_or(0)), line);
  }
}

// In a table of sizes, its name stands beside or between a row for each direction.
void read_area_in_table(const SpecTable& table, Statements& statements) {
  const auto typical = [&](std::size_t at, const char* direction) {
    const auto& line = table.lines[at];
    return line.unit == "mm" && says(line.label, direction) ? line.limit().value_or(Limit{}).typ : std::nullopt;
  };
  for (std::size_t named = 1; named + 1 < table.lines.size(); ++named) {
    const auto across = table.lines[named].has_values() ? named : named - 1;
    const auto width = typical(across, "horizontal");
    const auto height = typical(named + 1, "vertical");
    if (table.lines[named].label.starts_with("active area") && width && height) {
      statements.add("active_area", fmt::format("[{} mm, {} mm]", *width, *height), *table.lines[across].printed);
    }
  }
}

void read_depth_and_mode(const PrintedLine& line, Statements& statements) {
  if (says(
          line.plain,
          R"(^.{0,16}((display|support(ed)?|number of) colou?r|colou?r (depth|number)|colou?rs |显示颜色|色彩)|(262k|16\.7m) colou?rs)")) {
    for (const auto& [pattern, bits] :
         {std::pair{R"(262|\b6.?bit)", "6"}, {R"(16\.[278]|16,777|\b8.?bit)", "8"}, {R"(1\.0[678]|\b10.?bit)", "10"}}) {
      if (says(line.plain, pattern)) {
        statements.add("bits", bits, line);
      }
    }
  }
  for (const auto& [pattern, mode] :
       {std::pair{"normally.?white|常白", "normally_white"}, {"normally.?black|常黑", "normally_black"}}) {
    if (says(line.plain, pattern)) {
      statements.add("mode", mode, line);
    }
  }
}

// A panel with an RGB input may have SPI as well, for its initialisation.
void read_interface(std::span<const PrintedLine> lines, Draft& draft) {
  constexpr std::array<std::pair<const char*, const char*>, 6> kinds{
      {{"edp", R"(\bedp\b|display ?port)"},
       {"vbyone", "v.?by.?one"},
       {"lvds", "lvds"},
       {"mipi", R"(mipi|\bdsi\b)"},
       {"rgb", R"(rgb(?! (vertical|stripe))|\bttl\b|digital)"},
       {"spi", "spi"}}};
  for (const auto& line : lines) {
    if (!says(line.plain, "interface|接口") || says(line.plain, R"(\.{5}|touch|\b(c?tp|pin)\b|mcu|8080)")) {
      continue;
    }
    const auto is_named = [&](const auto& kind) { return says(line.plain, kind.second); };
    const auto* const first = std::ranges::find_if(kinds, is_named);
    const auto count = std::ranges::count_if(kinds.begin(), kinds.end() - 1, is_named);
    if (first != kinds.end() && count <= 1) {
      draft.fields["interface"] = {first->first, line.citation()};
      if (const auto wires = groups_of(R"(\D(18|24) ?-?bit)", line.plain); !wires.empty()) {
        draft.fields.try_emplace("bits", DraftedField{wires[1] == "18" ? "6" : "8", line.citation()});
      }
      return;
    }
  }
}

// The count stands in the note that defines the uniformity.
int points_of_uniformity(std::span<const PrintedLine> lines) {
  constexpr int lines_of_a_note = 9;
  std::set<int> counts;
  int since_named = lines_of_a_note;
  for (const auto& line : lines) {
    since_named = says(line.plain, "uniform|均匀|均勻") ? 0 : since_named + 1;
    if (since_named >= lines_of_a_note) {
      continue;
    }
    const auto text = replace_all(replace_all(line.plain, "nine", "9"), "five", "5");
    if (const auto found = groups_of(
            R"((?:^|[^0-9.])(5|9|13) ?-?(?:measur\w+ |test )?(?:points?|areas|spots|个?点)|(?:p|1\)? ?[~-] ?[lpyw]? ?\(?)(5|9|13) ?\))",
            text);
        !found.empty()) {
      counts.insert(parse_integer(found[1] + found[2]).value_or(0));
    }
  }
  return counts.size() == 1 ? *counts.begin() : 0;
}

std::set<std::string> names_of_pins(std::span<const PrintedLine> lines) {
  std::set<std::string> pins;
  for (const auto& line : lines) {
    if (const auto found = groups_of(R"(^\d{1,2}(?: ?[-~,] ?\d{1,2})* ([a-z][a-z0-9]*) )", line.plain);
        !found.empty()) {
      pins.insert(found[1]);
    }
  }
  return pins;
}

std::optional<std::pair<double, double>> sides_of(const Draft& draft, const char* field) {
  const auto sides = draft.fields.contains(field)
                         ? groups_of(R"(([0-9.]+)[^,]*, ([0-9.]+))", draft.fields.at(field).value)
                         : std::vector<std::string>{};
  if (sides.empty()) {
    return std::nullopt;
  }
  return std::pair{parse_number(sides[1]).value_or(1), parse_number(sides[2]).value_or(1)};
}

void read_warm_up(const PrintedLine& line, Statements& statements) {
  const auto minutes = groups_of(R"((\d+) ?min(utes|s)?\b)", line.plain);
  if (!minutes.empty() && says(line.plain, "warm.?up|stabiliz|after lighting|reach stable") &&
      !says(line.plain, "between")) {
    statements.add("method.warm_up", minutes[1] + " min", line);
  }
}

// Pixels are nearly square. A size that says otherwise is of the panel turned on its side, has lost a decimal point, or
// counts the subpixels.
void reconcile_sizes(Draft& draft) {
  const auto pixels = sides_of(draft, "pixels");
  const auto area = sides_of(draft, "active_area");
  const double stretch = pixels && area ? area->first / area->second / (pixels->first / pixels->second) : 1;
  if (std::abs(stretch - 1) < 0.25) {
    return;
  }
  if (const double turned = area->second / area->first / (pixels->first / pixels->second);
      std::abs(turned - 1) < 0.05) {
    draft.fields.at("active_area").value = fmt::format("[{} mm, {} mm]", area->second, area->first);
    return;
  }
  const bool may_count_subpixels = std::abs(std::max(stretch, 1 / stretch) - 3) < 0.2;
  for (const auto* field : {"active_area", "pixels"}) {
    draft.left_out.push_back({draft.fields.extract(field).mapped().from,
                              coded("draft_sizes_disagree", "the pixels and the active area have different shapes")});
    if (!may_count_subpixels) {
      return;
    }
  }
}

}  // namespace

std::vector<PrintedLine> with_tall_rows_joined(std::span<const PrintedLine> lines) {
  const auto has_figures = [](const PrintedLine& line) { return says(line.plain, R"(\d.*[x*φ].*\d|\d\d)"); };
  const auto is_a_value = [&](std::size_t at) {
    return at < lines.size() && says(lines[at].plain, R"(^\d\d\S*( ?[x*] ?\S+)+|^\S+ $)");
  };
  std::vector<PrintedLine> joined{lines.begin(), lines.end()};
  for (std::size_t at = 0; at < lines.size(); ++at) {
    if (has_figures(lines[at]) || lines[at].words.size() > 6) {
      continue;
    }
    // A label stands over its value, or else under the first of its two lines.
    const bool is_below = is_a_value(at + 1);
    if (const auto value = is_below ? at + 1 : at - 1; is_a_value(value) && (is_below || has_figures(lines[value]))) {
      joined[at].plain += lines[value].plain;
      joined[at].as_printed += " " + lines[value].as_printed;
      joined[at].by_ocr = joined[at].by_ocr || lines[value].by_ocr;
    }
  }
  return joined;
}

std::string bare_figures(const std::string& plain) {
  // Some fonts turn the sign of multiplication into a φ.
  static const std::regex marks{
      R"(\([hvwdtlb]\)|horiz\.|([x*] ?3? ?)?\(?r\.?g\.?b\.?\)?|\(x3\)|[x*] ?3 ?(?=[x*]|\([hw]\))|mm|pixels?|dots?)"};
  return std::regex_replace(replace_all(replace_all(plain, ",", ""), "φ", "x"), marks, " ");
}

SheetFacts read_general_facts(std::span<const PrintedLine> lines, Draft& draft) {
  Statements statements;
  for (const auto& line : lines) {
    read_sizes(line, statements);
    read_depth_and_mode(line, statements);
    read_warm_up(line, statements);
  }
  for (const auto& table : spec_tables(lines)) {
    read_area_in_table(table, statements);
  }
  statements.conclude(draft);
  reconcile_sizes(draft);
  read_interface(lines, draft);
  const auto lines_that_say = [&](const char* pattern) {
    return std::ranges::count_if(lines, [&](const PrintedLine& line) { return says(line.plain, pattern); });
  };
  draft.mentions_edid = lines_that_say("edid") > 0;
  SheetFacts facts{
      .uniformity_points = points_of_uniformity(lines),
      .is_oled = lines_that_say(of_an_oled) > 1 && lines_that_say(R"(forward (volt|curr)|\bled ?[ak+]|正向电)") == 0,
      .has_led_driver =
          lines_that_say(R"(led ?(en|pwm)\b|\bbl ?(en|on)|pwm.*(freq|duty)|inverter|converter input)") > 0,
      .pins = names_of_pins(lines)};
  if (const auto pixels = sides_of(draft, "pixels")) {
    facts.pixels = draft.pixels = {static_cast<int>(std::min(pixels->first, 1e6)),
                                   static_cast<int>(std::min(pixels->second, 1e6))};
  }
  if (const auto area = sides_of(draft, "active_area")) {
    facts.active_area = {{area->first}, {area->second}};
  }
  if (facts.is_oled) {
    const auto first =
        std::ranges::find_if(lines, [](const PrintedLine& line) { return says(line.plain, of_an_oled); });
    draft.fields["backlight.drive"] = {"none", first->citation()};
  }
  return facts;
}

}  // namespace panelqc
