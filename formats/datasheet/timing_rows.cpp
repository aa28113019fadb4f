#include <algorithm>

#include "formats/datasheet/drafting.hpp"

namespace panelqc {
namespace {

// Most sheets call these T1 and so on, and say only in a drawing what they lie between.
constexpr std::array delay_names = std::to_array<LabelName>({
    {R"(^(?!.*(led|backlight)).*(power|vdd|vcc).* ris(e|ing) time)", "vdd_rise"},
    {R"(^(?!.*(led|backlight)).*(power|vdd|vcc).* fall(ing)? time)", "vdd_fall"},
    {R"(^(?!.*(led|backlight|from| to )).*(power|vdd|vcc).* off time)", "off_time"},
    {R"((video|data|signal).* to (backlight|led|bl) (on|enable))", "video_to_backlight"},
    {R"((backlight|led|bl) (off|disable) to .*(video|data|signal))", "backlight_to_video_off"},
    {R"((vdd|vcc|power) on to .*(video|data|signal))", "vdd_to_video"},
    {R"((video|data|signal).* to (vdd|vcc|power) off)", "video_off_to_vdd_off"},
});

constexpr std::array porch_names =
    std::to_array<LabelName>({{R"(\b(t ?hfp?|hfp)\b)", "horizontal_front_porch"},
                              {R"(\b(t ?vfp?|vfp)\b)", "vertical_front_porch"},
                              {R"(\b(t ?h(p?w|p)|hs?pw|hsa)\b.*|hs(ync)? (pulse )?width)", "horizontal_sync"},
                              {R"(\b(t ?v(p?w|p)|vs?pw|vsa)\b.*|vs(ync)? (pulse )?width)", "vertical_sync"}});

// The names of the totals differ, but each is a little more than the count of pixels. Two channels halve a line.
std::string total_named(const SpecRow& row, double typical, Resolution pixels) {
  const auto& label = row.line->label;
  if (!row.line->unit.empty() || says(label, "activ|valid|display (area|period)|blank|porch|width|data") ||
      !says(label, R"(total|period|cycle|line|frame|field|\bt ?[hv]p?\b)")) {
    return {};
  }
  const auto is_over = [&](double active) { return typical > active && typical < 1.6 * active; };
  const bool is_vertical = says(label, R"(vertical|\bt ?w?vp?\b|\bvs|frame|field)");
  const bool is_horizontal = says(label, R"(horizontal|\bt ?w?hp?\b|\bhs)");
  if (is_vertical && !is_horizontal && is_over(pixels.height)) {
    return "vertical_total";
  }
  return is_horizontal && !is_vertical && (is_over(pixels.width) || is_over(pixels.width / 2.0)) ? "horizontal_total"
                                                                                                 : "";
}

void take_video_row(SpecRow& row, Resolution pixels, TableReading& reading) {
  const auto& label = row.line->label;
  const double typical = row.line->limit().value_or(Limit{}).typ.value_or(0);
  const double frames_a_second = typical * 1e6 / pixels.width / pixels.height;
  const auto porch = name_for(label, porch_names);
  if (row.line->unit == "mhz" && says(row.nearby, "clk|clock|main freq|dot") && frames_a_second > 25 &&
      frames_a_second < 200) {
    reading.take(row, "timing_table.clock", Unit::megahertz);
  } else if (row.line->unit == "hz" && says(label, R"(vsync|vertical|frame|refresh|\bf ?v\b)") && typical >= 24 &&
             typical <= 240) {
    reading.take(row, "timing_table.frame_rate", Unit::hertz);
  } else if (const auto total = total_named(row, typical, pixels); !total.empty()) {
    reading.take(row, "timing_table." + total, Unit::none);
  } else if (!porch.empty() && row.line->unit.empty() && typical >= 1 && typical < 500) {
    reading.take(row, "scan." + porch, Unit::none);
  }
}

std::optional<double> typical_in(const Agreed& agreed, const std::string& name) {
  return agreed.contains(name) ? agreed.at(name).limit.typ : std::nullopt;
}

// The timing to send is drafted only where every one of its figures is typical of the table.
void draft_scan(const Agreed& agreed, Resolution pixels, Draft& draft) {
  std::map<std::string, DraftedField> fields;
  double clocks = 1;
  for (const auto& [direction, active] :
       {std::pair<std::string, int>{"horizontal", pixels.width}, {"vertical", pixels.height}}) {
    const auto total = typical_in(agreed, "timing_table." + direction + "_total");
    const auto porch = typical_in(agreed, "scan." + direction + "_front_porch");
    const auto sync = typical_in(agreed, "scan." + direction + "_sync");
    if (!total || !porch || !sync || *total < active + *porch + *sync) {
      return;
    }
    clocks *= *total;
    fields["timing." + direction] = {
        fmt::format("{{total: {:g}, front_porch: {:g}, sync: {:g}}}", *total, *porch, *sync),
        agreed.at("timing_table." + direction + "_total").from};
  }
  if (const double clock = typical_in(agreed, "timing_table.clock").value_or(0); clock * 1e6 / clocks > 30) {
    fields["timing.pixel_clock"] = {fmt::format("{:g} MHz", clock), agreed.at("timing_table.clock").from};
    draft.fields.merge(fields);
  }
}

}  // namespace

void read_timings(TableReading& reading) {
  for (auto& row : reading.rows) {
    const bool is_a_time = row.unit == "ms" || row.unit == "s" || row.unit == "sec";
    if (row.is_taken) {
      continue;
    }
    if (const auto delay = is_a_time ? name_for(row.nearby, delay_names) : ""; !delay.empty()) {
      reading.take(row, "power_sequence." + delay, row.unit == "ms" ? Unit::millisecond : Unit::second);
    } else if (is_a_time && says(row.line->label, R"(^t ?\d+\S* $)")) {
      reading.leave_out(row, coded("draft_delay_unnamed", "only the drawing says which events this time lies between"));
    } else if (reading.facts->pixels && !reading.table->is_absolute) {
      take_video_row(row, *reading.facts->pixels, reading);
    }
  }
}

void draft_timings(const Agreed& agreed, const SheetFacts& facts, Draft& draft) {
  for (const auto& [path, candidate] : agreed) {
    auto limit = candidate.limit;
    const bool is_a_delay = path.starts_with("power_sequence.");
    if (!is_a_delay && !path.starts_with("timing_table.")) {
      continue;
    }
    if (is_a_delay) {
      limit.typ.reset();
    }
    if (limit == Limit{} || (limit.typ && !limit.holds(*limit.typ)) || (limit.max && limit.min > limit.max)) {
      draft.left_out.push_back(
          {candidate.from, coded("draft_out_of_order", "its minimum, typical and maximum are not in that order")});
    } else {
      draft.fields[path] = {"{" + limit_yaml(limit, candidate.unit) + "}", candidate.from};
    }
  }
  if (!facts.pixels) {
    return;
  }
  if (const auto line = typical_in(agreed, "timing_table.horizontal_total"); line && *line < facts.pixels->width) {
    draft.fields["timing_table.channels"] = {"2", agreed.at("timing_table.horizontal_total").from};
  }
  draft_scan(agreed, *facts.pixels, draft);
}

}  // namespace panelqc
