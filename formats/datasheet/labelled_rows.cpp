// The rows that their label identifies.

#include <algorithm>

#include "formats/datasheet/drafting.hpp"

namespace panelqc {
namespace {

struct RowName {
  const char* pattern;
  const char* key;
  Unit unit;  // The row's must measure the same thing.
};

// The first that fits counts. One with no key only keeps a row from those below it.
constexpr std::array row_names = std::to_array<RowName>({
    {"uniformity|variation|均匀|均勻", "uniformity", Unit::none},
    {"cross.?talk|串扰", "crosstalk", Unit::percent},
    {"reflect|transmitt|sleep|stand.?by|ripple|threshold|life|dynamic|black lum|of black|mosaic|stripe", "",
     Unit::none},
    {R"(contrast|对比度|對比|^c/r |^cr $)", "contrast", Unit::none},
    {"colou?r temp|色温", "colour_temperature", Unit::kelvin},
    {"s ?rgb", "srgb", Unit::percent},
    {"dci.?p3", "dci_p3", Unit::percent},
    {"adobe", "", Unit::none},
    {"ntsc|nstc|gamut|色域", "ntsc", Unit::percent},
    {"gamma", "gamma", Unit::none},
    {R"(\bg.?to.?g|gr[ae]y.to.gr[ae]y|\bg2g|\btg\b)", "grey_to_grey", Unit::millisecond},
    {R"((\bt ?r|τ ?r|\bt ?on|ris(e|ing)) ?\+|\bt ?rt\b|ris(e|ing).{0,4}fall)", "response_total", Unit::millisecond},
    {R"(\bris(e|ing)\b|(\bt|τ) ?(r|on)\b|上升)", "response_rise", Unit::millisecond},
    {R"(\bfall(ing)?\b|\bdecay\b|(\bt|τ) ?([fd]|off)\b|下降)", "response_fall", Unit::millisecond},
    {R"(luminance|brightness|亮度|輝度|\blv\b)", "luminance", Unit::nit},
    {R"((led|converter|backlight).*rush|\biledrush)", "backlight_inrush", Unit::milliampere},
    {"rush", "inrush", Unit::milliampere},
    // The same symbol is also that of one string's current.
    {R"((power|input|supply) current.*\b(i ?led|ibl)\b)", "iled", Unit::milliampere},
    {R"(\b([il]cc|iv?dd|ivcc)\b)", "idd", Unit::milliampere},
    {R"(\b(pdd|pcc)\b)", "pdd", Unit::watt},
    {R"(\b(pled|pbl)\b)", "pled", Unit::watt},
    {"^weight", "weight", Unit::gram},
});

// Where the heading gives the unit, or there is only one that such a row is ever in.
bool may_lack_unit(Unit unit) {
  return unit == Unit::none || unit == Unit::percent || unit == Unit::kelvin || unit == Unit::nit;
}

std::optional<Unit> unit_printed_as(const std::string& text) {
  static const std::map<std::string, Unit> units{
      {"", Unit::none},          {"%", Unit::percent},        {"k", Unit::kelvin},
      {"ms", Unit::millisecond}, {"msec", Unit::millisecond}, {"nit", Unit::nit},
      {"nits", Unit::nit},       {"cd/m", Unit::nit},         {"cd/m2", Unit::nit},
      {"cd/㎡", Unit::nit},      {"a", Unit::ampere},         {"ma", Unit::milliampere},
      {"v", Unit::volt},         {"vdc", Unit::volt},         {"volt", Unit::volt},
      {"volts", Unit::volt},     {"w", Unit::watt},           {"watt", Unit::watt},
      {"watts", Unit::watt},     {"mw", Unit::milliwatt},     {"g", Unit::gram},
      {"gram", Unit::gram},      {"grams", Unit::gram},       {"kg", Unit::kilogram}};
  const auto found = units.find(text);
  return found != units.end() ? std::optional{found->second} : std::nullopt;
}

// Its formula is in a note, often as a picture. But the figures leave only one of the usual ones.
void take_uniformity(SpecRow& row, TableReading& reading) {
  const auto beside = groups_of(R"((?:^|[^0-9.])(\d{1,2}) ?-?(?:p\b|pts?\b|points?|点))",
                                says(row.line->label, R"(\d ?-?(p|点))") ? row.line->label : row.nearby);
  const int points = beside.empty() ? reading.facts->uniformity_points : parse_integer(beside[1]).value_or(0);
  const auto limit = row.line->limit().value_or(Limit{});
  const double figure = limit.min.value_or(limit.max.value_or(limit.typ.value_or(0)));
  const bool is_ratio = !limit.min && figure > 1 && figure < 3;
  const bool is_share = !limit.max && figure >= 50;
  if (points == 0 || !(is_ratio || is_share || (!limit.min && figure >= 5 && figure <= 45))) {
    return reading.leave_out(row,
                             coded("draft_uniformity_unclear", "its count of points or its formula is not in the row"));
  }
  const auto* const percentage = is_share ? "min_over_max_percent" : "deviation_percent";
  reading.take(row, fmt::format("uniformity_{}", points), is_ratio ? Unit::none : Unit::percent,
               {{"uniformity", is_ratio ? "max_over_min" : percentage}});
}

// Zero if neither the row nor the lines that belong to it give a count.
int points_beside(const SpecRow& row) {
  const auto found = groups_of(R"((?:^|[^0-9.])(\d{1,2}) ?-?(?:p\b|pts?\b|points?))", row.nearby);
  return found.empty() ? 0 : parse_integer(found[1]).value_or(0);
}

void take_luminance(SpecRow& row, Unit unit, TableReading& reading) {
  const int points = points_beside(row);
  if (points > 1 && points != 5) {
    reading.take(row, "white_luminance", unit, {{"luminance_points", std::to_string(points)}});
  } else {
    const bool averages = points == 5 || says(row.nearby, R"(averag|(\b|l ?)av[eg]\b|平均)");
    reading.take(row, averages && points != 1 ? "white_luminance" : "centre_luminance", unit);
  }
}

bool is_in_optical_table(const TableReading& reading) {
  return std::ranges::any_of(reading.table->lines,
                             [](const SpecLine& line) { return says(line.label, "response|contrast|响应|对比"); });
}

void take_named(SpecRow& row, const RowName& name, TableReading& reading) {
  const std::string key{name.key};
  const auto printed = unit_printed_as(row.unit);
  // A borrowed unit may be another row's.
  const bool lacks_unit =
      may_lack_unit(name.unit) && row.line->unit.empty() && !(printed && same_dimension(*printed, name.unit));
  if (key == "uniformity") {
    take_uniformity(row, reading);
  } else if (!lacks_unit && !(printed && same_dimension(*printed, name.unit))) {
    reading.leave_out(row, coded("draft_unit_unclear", "its unit is missing, or not one of such a value"));
  } else if (key == "luminance" && !is_in_optical_table(reading) && row.line->limit().value_or(Limit{}).min > 1500) {
    reading.leave_out(row, coded("draft_of_backlight", "it is probably of the backlight alone"));
  } else if (const auto unit = lacks_unit ? name.unit : printed.value_or(name.unit); key == "luminance") {
    take_luminance(row, unit, reading);
  } else if (const auto points = points_beside(row); key == "contrast" && points > 1) {
    reading.take(row, key, unit, {{"contrast_points", std::to_string(points)}});
  } else if (key == "ntsc" && says(row.nearby, "u'|1976")) {
    reading.take(row, key, unit, {{"gamut_space", "uv"}});
  } else {
    reading.take(row, key, unit);
  }
}

// A name must fit the label. A time must also be in a table of optics, since Samsung's θR comes out as TR.
const RowName* name_in(const std::string& label, const SpecRow& row, bool is_optical) {
  const auto* const found = std::ranges::find_if(row_names, [&](const RowName& name) {
    return says(label, name.pattern) && (name.unit != Unit::millisecond || (is_optical && row.unit.starts_with("ms")));
  });
  return found != row_names.end() ? found : nullptr;
}

// A line between two rows may be either's, so a borrowed label counts only where the unit agrees.
const RowName* borrowed_name(const SpecRow& row) {
  const auto* const name = name_in(row.nearby, row, true);
  if (name == nullptr) {
    return nullptr;
  }
  const auto printed = unit_printed_as(row.unit).value_or(Unit::decibel);
  const bool agrees = std::string_view{name->key} == "uniformity"
                          ? printed == Unit::percent || says(row.line->label, "δ") ||
                                (printed == Unit::none &&
                                 !says(row.line->label + row.nearby, "view|angle|contrast|(θ|φ)(?! ?=)|^t[lrud] "))
                          : same_dimension(printed, name->unit) && !says(row.nearby, "view|angle");
  const bool spans_both_edges = name->unit == Unit::millisecond && !contains(row.nearby, "+") &&
                                says(row.nearby, R"(\bt ?(on|r)\b)") && says(row.nearby, R"(\bt ?(off|f|d)\b)");
  return agrees && !spans_both_edges ? name : nullptr;
}

// One unit often stands for all the rows of response times.
void share_milliseconds(TableReading& reading) {
  const auto lacks_one = [](const SpecRow& row) {
    return row.unit.empty() && says(row.line->label, R"(ris(e|ing)|fall|decay|\bt ?(on|off)\b)");
  };
  for (std::size_t i = 1; i < reading.rows.size(); ++i) {
    auto& upper = reading.rows[i - 1];
    auto& lower = reading.rows[i];
    if (lacks_one(lower) && upper.unit.starts_with("ms")) {
      lower.unit = "ms";
    } else if (lacks_one(upper) && lower.unit.starts_with("ms")) {
      upper.unit = "ms";
    }
  }
}

}  // namespace

void read_labelled_rows(TableReading& reading) {
  const bool is_optical = is_in_optical_table(reading);
  share_milliseconds(reading);
  for (auto& row : reading.rows) {
    const bool may_be_an_angle =
        says(row.line->unit, "^(deg|°|度)") ||
        says(row.line->label,
             R"(\b(left|right|up|down|top|bottom|upper|lower|horizontal|vertical)\b|φ ?=(?! ?0)|θ ?= ?(90|180|270))");
    if (row.is_taken || may_be_an_angle) {
      continue;
    }
    const auto* name = name_in(row.line->label, row, is_optical);
    if (name == nullptr && is_optical) {
      name = borrowed_name(row);
    }
    if (name != nullptr && *name->key != 0 && !reading.table->is_absolute) {
      take_named(row, *name, reading);
    } else if (name == nullptr && is_optical && row.unit.starts_with("ms") && says(row.nearby, "response|响应") &&
               std::ranges::count(reading.rows, row.unit, &SpecRow::unit) == 1) {
      // With a symbol for each edge around it, its one figure may be either's.
      if (says(reading.labels_around(row, row), R"(\bt ?(on|off|r|f|d)\b|τ)")) {
        reading.leave_out(row,
                          coded("draft_response_unclear", "it is not clear whether it is a rise, a fall or their sum"));
      } else {
        reading.take(row, "response_total", Unit::millisecond);
      }
    }
  }
}

}  // namespace panelqc
