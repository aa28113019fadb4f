#include <algorithm>
#include <numbers>

#include "formats/datasheet/drafting.hpp"

namespace panelqc {
namespace {

constexpr std::array rail_names = std::to_array<LabelName>({
    {"logic/lcd drive volt", "vdd"},
    {R"(touch|\btp|\bctp|edid|ripple|level|threshold|signal|reverse|\bv ?[io][hl]\b|\bv ?in\b|en\b|pwm|common mode)",
     ""},
    {R"(\belvdd\b)", "elvdd"},
    {R"(\belvss\b)", "elvss"},
    {R"(\bvbat\b)", "vbat"},
    {R"(\b(v ?led|ledvccs?|v ?blu?)\b)", "vled"},
    {R"(forward volt|\bv ?[fl]\b|voltage for led|(led|backlight) volt|正向电压|背光电压)", "leds"},
    {R"(\b(iovcc|iovdd|vddio?)\b)", "iovcc"},
    {R"(\ba ?vdd\b)", "avdd"},
    {R"(\bavee\b)", "avee"},
    {R"(\bvsp\b)", "vsp"},
    {R"(\bvsn\b)", "vsn"},
    {R"(\bv ?gh\b)", "vgh"},
    {R"(\bv ?gl\b)", "vgl"},
    {R"(\bv ?com\b)", "vcom"},
    {R"(\bvci\b)", "vci"},
    {R"(^(?!.*(led|backlight|=|[a-z] ?[+*])).*\b(d?v ?dd|v ?ccs?|lcdvcc)\b)", "vdd"},
});

std::string rail_in(const std::string& label) { return name_for(label, rail_names); }

// The other end of a rating is often a formula, such as VSS - 0.3.
void take_rating(SpecRow& row, const std::string& rail, TableReading& reading) {
  const auto least = printed_number(row.line->cells[0]);
  const auto most = printed_number(row.line->cells[2]);
  if (!row.line->is_unclear && (most > 1 || least < -1)) {
    reading.candidates.push_back({"abs_max." + rail, {.max = most > 1 ? most : least}, Unit::volt, row.citation()});
  }
  row.is_taken = true;
}

bool is_led_current(const SpecRow& row) {
  return row.unit == "ma" && !says(row.line->label, "pulse|peak|reverse|rush|power|input|supply") &&
         says(row.line->label,
              R"(forward curr|\bi ?[fl]\b(?! ?=)|current for (led|back)|(led|backlight) curr|正向电流|背光电流)");
}

// A sheet may give the voltage and the current of one LED, and nowhere say how many there are. A panel gives from about
// one to thirty lumens for a watt.
bool could_light_it(double volts, double milliamps, const SheetFacts& facts, const Draft& draft) {
  if (!facts.active_area) {
    return false;
  }
  const auto is_luminance = [](const DraftedLimit& row) { return row.key.name.ends_with("_luminance"); };
  const auto row = std::ranges::find_if(draft.limits, is_luminance);
  const double nits = row != draft.limits.end() ? row->limit.typ.value_or(row->limit.min.value_or(300)) : 300;
  const double lumens =
      nits * std::numbers::pi * facts.active_area->width.value * facts.active_area->height.value / 1e6;
  const double efficacy = lumens / (volts * milliamps / 1000);
  return efficacy > 0.7 && efficacy < 30;
}

void rename_rail(const std::string& from, const std::string& to, Agreed& agreed) {
  if (agreed.contains("rails." + to) || !agreed.contains("rails." + from)) {
    return;
  }
  agreed.erase("abs_max." + to);
  for (const std::string part : {"rails.", "abs_max."}) {
    if (auto moved = agreed.extract(part + from)) {
      agreed[part + to] = std::move(moved.mapped());
    }
  }
}

// With no row of its own, the current may be the condition of the voltage's.
void add_current_of_condition(Agreed& agreed) {
  const auto rail = agreed.find("rails.vled");
  if (rail == agreed.end()) {
    return;
  }
  const auto& from = rail->second.from;
  if (const auto found = groups_of(R"(\bi ?(?:f|l|led) ?= ?([0-9.]+) ?ma)", plain_print(from.row)); !found.empty()) {
    agreed.try_emplace("leds.current", Candidate{.limit = {.typ = parse_number(found[1])}, .from = from});
  }
}

// A fixed voltage would burn bare LEDs, so their rail is drafted only together with their current.
void draft_bare_leds(Agreed& agreed, const SheetFacts& facts, Draft& draft) {
  agreed.erase("abs_max.leds");
  rename_rail("leds", "vled", agreed);
  add_current_of_condition(agreed);
  const auto rail = agreed.find("rails.vled");
  const auto current = agreed.find("leds.current");
  if (rail != agreed.end() && current != agreed.end() && current->second.limit.typ) {
    const auto& volts = rail->second.limit;
    const double milliamps = *current->second.limit.typ;
    if (could_light_it(volts.typ.value_or(volts.max.value_or(0)), milliamps, facts, draft)) {
      draft.fields["backlight.drive"] = {"constant_current", current->second.from};
      draft.fields["backlight.current"] = {fmt::format("{:g} mA", milliamps), current->second.from};
      return;
    }
  }
  for (const auto* part : {"rails.vled", "leds.current"}) {
    if (const auto unsure = agreed.extract(part)) {
      draft.left_out.push_back(
          {unsure.mapped().from, coded("draft_leds_unclear", "it is not clear that this is of the whole backlight")});
    }
  }
}

void draft_rail(const std::string& name, const Agreed& agreed, Draft& draft) {
  const auto& rail = agreed.at("rails." + name);
  auto limit = rail.limit;
  if (limit.min && limit.max && *limit.min < 0 && *limit.max < *limit.min) {
    std::swap(limit.min, limit.max);
  }
  const bool may_be_negative = name != signals::vdd && name != signals::vled;
  const bool of_bare_leds = name == signals::vled && draft.fields.contains("backlight.current");
  const double applied = (of_bare_leds && !limit.typ ? limit.max : limit.typ).value_or(0);
  if (!limit.holds(applied) || applied == 0 || (applied < 0 && !may_be_negative)) {
    draft.left_out.push_back({rail.from, coded("draft_rail_without_typical", "it has no typical voltage to apply")});
    return;
  }
  DraftedField field{limit_yaml(limit, Unit::volt), rail.from};
  const double furthest = (applied < 0 ? limit.min : limit.max).value_or(applied);
  const auto rating = agreed.find("abs_max." + name);
  // A rating that is many times the voltage has lost its decimal point.
  if (const double ratio = rating != agreed.end() ? rating->second.limit.max.value_or(0) / furthest : 0;
      ratio >= 1 && ratio < 4) {
    field.value += fmt::format(", abs_max: {}", to_string(rating->second.limit.max.value_or(0), Unit::volt));
    field.from.row += fmt::format("; page {}: {}", rating->second.from.page, rating->second.from.row);
    field.from.by_ocr = field.from.by_ocr || rating->second.from.by_ocr;
  }
  draft.fields["rails." + name] = {"{" + field.value + "}", field.from};
}

// A module makes some voltages for itself, and lists them all the same.
bool has_a_pin(const std::string& rail, const SheetFacts& facts) {
  return rail == signals::vdd || rail == signals::vled ||
         std::ranges::any_of(facts.pins, [&](const std::string& pin) { return rail_in(pin) == rail; });
}

}  // namespace

void read_supplies(TableReading& reading) {
  for (auto& row : reading.rows) {
    const bool is_volts = says(row.unit, "^(v|vdc|volts?)$");
    const auto rail = is_volts && !row.is_taken ? rail_in(row.line->label) : "";
    if (!rail.empty() && reading.table->is_absolute) {
      take_rating(row, rail, reading);
    } else if (!rail.empty()) {
      reading.take(row, "rails." + rail, Unit::volt);
    } else if (!reading.table->is_absolute && !reading.facts->has_led_driver && is_led_current(row)) {
      reading.take(row, "leds.current", Unit::milliampere);
    }
  }
}

std::vector<Candidate> ratings_in_prose(std::span<const PrintedLine> lines) {
  constexpr int lines_of_a_table = 16;
  std::vector<Candidate> ratings;
  int since_heading = lines_of_a_table;
  for (const auto& line : lines) {
    since_heading = says(line.plain, "^.{0,16}(absolute|绝对最大|极限)") ? 0 : since_heading + 1;
    const auto found = since_heading < lines_of_a_table
                           ? groups_of(R"(^(.*?) (?:[-+]? ?0\.\d|0) ?(?:~|to) ?\+? ?(-?\d+(?:\.\d+)?) v\b)", line.plain)
                           : std::vector<std::string>{};
    // A condition or a nominal voltage in the name would hide the symbol.
    const auto symbol = found.empty() ? "" : rail_in(replace_all(found[1], "=", " "));
    if (!symbol.empty()) {
      ratings.push_back({"abs_max." + symbol, {.max = parse_number(found[2])}, Unit::volt, line.citation()});
    }
  }
  return ratings;
}

void draft_supplies(Agreed agreed, const SheetFacts& facts, Draft& draft) {
  rename_rail("vci", "vdd", agreed);
  if (facts.is_oled) {
    rename_rail(has_a_pin("elvdd", facts) ? "elvdd" : "vbat", "vled", agreed);
  } else if (!facts.has_led_driver) {
    draft_bare_leds(agreed, facts, draft);
  }
  for (const auto& [path, candidate] : agreed) {
    const std::string rail{split(path, '.').back()};
    if (path.starts_with("rails.") && has_a_pin(rail, facts)) {
      draft_rail(rail, agreed, draft);
    } else if (path.starts_with("rails.")) {
      draft.left_out.push_back({candidate.from, coded("draft_rail_without_pin", "no pin of that name was found")});
    }
  }
  // Where the logic has other supplies too, a person decides which of them is `vdd`, and so which current is `idd`.
  const auto idd = std::ranges::find_if(draft.limits, [](const DraftedLimit& row) { return row.key.name == "idd"; });
  if (idd != draft.limits.end() && !draft.fields.contains("rails.vdd") && draft.fields.contains("rails.iovcc")) {
    draft.left_out.push_back({idd->from, coded("draft_rail_unclear", "it is not clear which rail it is of")});
    draft.limits.erase(idd);
  }
  if (facts.has_led_driver && draft.fields.contains("rails.vled")) {
    draft.fields["backlight.drive"] = {"led_driver", draft.fields.at("rails.vled").from};
  }
}

}  // namespace panelqc
