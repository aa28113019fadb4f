#include "core/panel/panel_sections.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/panel/shape.hpp"

namespace panelqc {
namespace {

constexpr Amperes fallback_current_limit{1};

template <class T>
Range<T> range_at(const Fields& fields, std::string_view key) {
  const auto* node = fields.find(key);
  return node != nullptr ? read_range<T>(Fields{*node, quote(key), {"min", "typ", "max"}}) : Range<T>{};
}

// Room enough that a panel slightly over its limit is measured, not tripped.
double generous(const Limit& limit) { return limit.max ? 2 * *limit.max : 3 * limit.typ.value_or(0); }

Amperes default_current_limit(const PanelSpec& panel, Rail rail, Volts nominal) {
  const auto by_power = Watts{generous(panel.limit(rail == Rail::vdd ? "pdd" : "pled"))} / nominal;
  const Amperes by_current{rail == Rail::vdd ? generous(panel.limit("idd")) / 1000 : 0};
  const auto limit = by_current > Amperes{} ? by_current : by_power;
  const bool feeds_inverter = rail == Rail::vled && panel.backlight.drive == BacklightDrive::inverter;
  return limit > Amperes{} && !feeds_inverter ? limit : fallback_current_limit;
}

RailSpec read_rail(const Node& node, Rail which, const PanelSpec& panel) {
  const Fields fields{node, "the rail " + quote(node.key), panel_shape()["rails"]["vdd"].keys()};
  RailSpec rail{.range = read_range<Volts>(fields),
                .nominal = fields.get("typ").positive<Volts>(),
                .ceiling_is_absolute = which == Rail::vdd || fields.find("abs_max") != nullptr,
                .most_ripple = fields.positive<Volts>("ripple"),
                .where = node.key_where};
  rail.ceiling = rail.ceiling_is_absolute ? fields.get("abs_max").as<Volts>() : rail.range.max.value_or(rail.nominal);
  for (const auto* key : {"typ", "max"}) {
    if (const auto volts = fields.positive<Volts>(key); volts > rail.ceiling) {
      fields.get(key).fail(fmt::format("{} is above the {} of {}.", to_string(*volts),
                                       rail.ceiling_is_absolute ? "absolute maximum" : "maximum",
                                       to_string(rail.ceiling)));
    }
  }
  if (!rail.range.holds(rail.nominal)) {
    fields.get("typ").fail(fmt::format("the station would apply {}, which is outside this rail's own min and max.",
                                       to_string(rail.nominal)));
  }
  rail.current_limit =
      fields.positive<Amperes>("current_limit").value_or(default_current_limit(panel, which, rail.nominal));
  return rail;
}

Scan read_direction(const Node& node, int active) {
  const Fields fields{node, quote(node.key), panel_shape()["timing"]["horizontal"].keys()};
  const auto* polarity = fields.find("polarity");
  Scan scan{.active = active,
            .front_porch = fields.get("front_porch").integer(1, 4096),
            .sync = fields.get("sync").integer(1, 4096),
            .sync_positive = polarity != nullptr &&
                             polarity->index_in(panel_shape()["timing"]["horizontal"]["polarity"].choices) == 1};
  scan.total = fields.get("total").integer(active + scan.front_porch + scan.sync, 32768);
  return scan;
}

EdidIdentity read_identity(const Node& node) {
  const Fields fields{node, "an EDID identity", panel_shape()["edid"].keys()};
  const auto& manufacturer = fields.get("manufacturer");
  if (manufacturer.text().size() != 3 || !std::ranges::all_of(manufacturer.text(), is_letter)) {
    manufacturer.fail("an EDID manufacturer is three letters, such as AUO.");
  }
  const auto& code = fields.get("product_code");
  const auto hex = lower(code.text()).starts_with("0x") ? parse_integer(code.text().substr(2), 16).value_or(-1) : -1;
  EdidIdentity identity{.manufacturer = upper(manufacturer.text()),
                        .product_code = hex >= 0 && hex <= 0xFFFF ? hex : code.integer(0, 0xFFFF)};
  if (const auto* text = fields.find("text")) {
    for (const auto& item : text->is_list() ? text->items() : std::vector{*text}) {
      identity.text.push_back(item.text());
    }
  }
  return identity;
}

}  // namespace

void read_supplies(const Node& rails, const Node& backlight, PanelSpec& panel) {
  const Fields light{backlight, "the backlight", panel_shape()["backlight"].keys()};
  const auto* drive = light.find("drive");
  panel.backlight = {
      .drive = drive != nullptr ? drive->choice<BacklightDrive>(panel_shape()["backlight"]["drive"].choices)
                                : BacklightDrive::led_driver,
      .logic_high = range_at<Volts>(light, "logic_high"),
      .pwm_frequency = range_at<Hertz>(light, "pwm_frequency"),
      .pwm_duty = range_at<Percent>(light, "pwm_duty"),
      .condition = light.text_or("condition", ""),
  };
  if (const auto* node = light.find("low_duty")) {
    const Fields rule{*node, "the rule for low duty", panel_shape()["backlight"]["low_duty"].keys()};
    panel.backlight.low_duty = {rule.get("under").positive<Percent>(), rule.get("frequency_under").positive<Hertz>()};
  }
  const Fields fields{rails, "the rails", rail_names()};
  panel.vdd = read_rail(fields.get("vdd"), Rail::vdd, panel);
  panel.vled = read_rail(fields.get("vled"), Rail::vled, panel);
  if (panel.backlight.drive == BacklightDrive::constant_current) {
    panel.vled.current_limit = light.get("current").positive<Amperes>();
    panel.vled.nominal = panel.vled.range.max.value_or(panel.vled.ceiling);
  } else if (const auto* current = light.find("current")) {
    current->fail_key("a current is only for drive: constant_current. Without that, the rail gets a fixed voltage.");
  }
}

std::map<Interval, IntervalSpec> read_power_sequence(const Node& node) {
  const Fields all{node, "the power sequence", interval_names()};
  std::map<Interval, IntervalSpec> by_interval;
  for (const auto& entry : node.entries()) {
    const Fields fields{entry, "the interval " + quote(entry.key),
                        panel_shape()["power_sequence"].children.front().keys()};
    const auto range = read_range<Seconds>(fields);
    if (range.min > Seconds{1min}) {
      fields.get("min").fail("a delay in a power sequence can be 1 min at most.");
    }
    by_interval[Node::of_text(entry.key, entry.key_where).choice<Interval>(interval_names())] = {
        .label = fields.text_or("label", ""), .range = range};
  }
  return by_interval;
}

VideoTiming read_timing(const Node& node, Resolution pixels) {
  const Fields fields{node, "the timing", panel_shape()["timing"].keys()};
  const VideoTiming timing{.pixel_clock = fields.get("pixel_clock").positive<Hertz>(),
                           .horizontal = read_direction(fields.get("horizontal"), pixels.width),
                           .vertical = read_direction(fields.get("vertical"), pixels.height)};
  if (timing.frame_rate() < Hertz{10} || timing.frame_rate() > Hertz{500}) {
    fields.get("pixel_clock")
        .fail(fmt::format("with these totals, this clock gives {}, which is no frame rate.",
                          to_string(timing.frame_rate())));
  }
  return timing;
}

TimingTable read_timing_table(const Node& node) {
  const Fields fields{node, "the timing table", panel_shape()["timing_table"].keys()};
  const auto* channels = fields.find("channels");
  return {.channels = channels != nullptr ? channels->integer(1, 8) : 1,
          .frame_rate = range_at<Hertz>(fields, "frame_rate"),
          .clock = range_at<Hertz>(fields, "clock"),
          .horizontal_total = range_at<double>(fields, "horizontal_total"),
          .vertical_total = range_at<double>(fields, "vertical_total"),
          .where = node.key_where};
}

std::vector<EdidIdentity> read_identities(const Node& node) {
  std::vector<EdidIdentity> identities;
  for (const auto& item : node.is_list() ? node.items() : std::vector{node}) {
    identities.push_back(read_identity(item));
  }
  return identities;
}

std::vector<StatedColour> read_edid_colours(const Node& node) {
  const Fields known{node, "the EDID's colours", panel_shape()["edid_colours"].keys()};
  std::vector<StatedColour> colours;
  for (const auto& entry : node.entries()) {
    colours.push_back(
        {lower(entry.key), {entry.items(2)[0].as<double>(), entry.items(2)[1].as<double>()}, entry.where});
  }
  return colours;
}

std::vector<OtherRow> read_other_rows(const Node& node) {
  const Fields groups{node, "the other rows", panel_shape()["other_rows"].keys()};
  std::vector<OtherRow> rows;
  for (const auto& group : node.entries()) {
    for (const auto& remark : group.entries()) {
      for (const auto& row : remark.entries()) {
        rows.push_back({row.key, row.text(), same_ignoring_case(group.key, "applied"), remark.key});
      }
    }
  }
  return rows;
}

}  // namespace panelqc
