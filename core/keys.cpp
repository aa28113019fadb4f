#include "core/keys.hpp"

#include <algorithm>
#include <array>

namespace panelqc {
namespace {

struct KeyRow {
  std::string_view name;
  std::string_view label;
  Unit unit;
};

using enum Unit;
constexpr std::array key_table = std::to_array<KeyRow>({
    {"lit", "Lights up", nit},
    {"edid", "EDID problems", none},
    {"rail_fault", "Rails out of regulation", none},
    {"white_luminance", "White luminance", nit},
    {"centre_luminance", "Centre luminance", nit},
    {"uniformity_5", "Uniformity, 5 points", none},
    {"uniformity_13", "Uniformity, 13 points", none},
    {"contrast", "Contrast ratio", none},
    {"red_x", "Red x", none},
    {"red_y", "Red y", none},
    {"green_x", "Green x", none},
    {"green_y", "Green y", none},
    {"blue_x", "Blue x", none},
    {"blue_y", "Blue y", none},
    {"white_x", "White x", none},
    {"white_y", "White y", none},
    {"red_u", "Red u′", none},
    {"red_v", "Red v′", none},
    {"green_u", "Green u′", none},
    {"green_v", "Green v′", none},
    {"blue_u", "Blue u′", none},
    {"blue_v", "Blue v′", none},
    {"white_u", "White u′", none},
    {"white_v", "White v′", none},
    {"ntsc", "NTSC ratio", percent},
    {"crosstalk", "Cross-talk", percent},
    {"response_rise", "Response time, rising", millisecond},
    {"response_fall", "Response time, falling", millisecond},
    {"response_total", "Response time, total", millisecond},
    {"view_left", "Viewing angle, left", degree},
    {"view_right", "Viewing angle, right", degree},
    {"view_up", "Viewing angle, up", degree},
    {"view_down", "Viewing angle, down", degree},
    {"contrast_left", "Contrast at the angle, left", none},
    {"contrast_right", "Contrast at the angle, right", none},
    {"contrast_up", "Contrast at the angle, up", none},
    {"contrast_down", "Contrast at the angle, down", none},
    {"grey_to_grey", "Grey-to-grey response", millisecond},
    {"flicker", "Flicker, contrast method", percent},
    {"flicker_jeita", "Flicker, JEITA", decibel},
    {"supply_corners", "Faults at supply corners", none},
    {"dimming_corners", "Faults at dimming corners", none},
    {"frame_rate_corners", "Faults at frame-rate corners", none},
    {"bright_dots", "Bright dots", none},
    {"dark_dots", "Dark dots", none},
    {"total_dots", "Dots in all", none},
    {"line_defects", "Line defects", none},
    {"mura_defects", "Mura", none},
    {"idd", "VDD current", milliampere},
    {"inrush", "Inrush current", milliampere},
    {"pdd", "VDD power", watt},
    {"pled", "Backlight power", watt},
    {"power_total", "Total power", watt},
    {"dcr_l0", "DCR power at black", percent},
    {"dcr_l63", "DCR power at white", percent},
    {"weight", "Weight", gram},
    {"length", "Outline length", millimetre},
    {"width", "Outline width", millimetre},
    {"thickness", "Thickness", millimetre},
    {"thickness_pcba", "Thickness at the circuit board", millimetre},
});

}  // namespace

std::optional<Key> find_key(std::string_view name) {
  const auto* const row =
      std::ranges::find_if(key_table, [&](const KeyRow& r) { return same_ignoring_case(r.name, name); });
  if (row == key_table.end()) {
    const auto points = uniformity_points(name);
    return points ? std::optional{Key{lower(name), "Uniformity, " + std::to_string(*points) + " points"}}
                  : std::nullopt;
  }
  return Key{std::string{row->name}, std::string{row->label}, row->unit};
}

std::optional<int> uniformity_points(std::string_view key) {
  constexpr std::string_view prefix = "uniformity_";
  const int points = lower(key).starts_with(prefix) ? parse_integer(key.substr(prefix.size())).value_or(0) : 0;
  return points >= 2 && key.substr(prefix.size()) == std::to_string(points) ? std::optional{points} : std::nullopt;
}

Names key_names() { return names_of(key_table); }

}  // namespace panelqc
