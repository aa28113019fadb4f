#include "core/panel/keys.hpp"

#include <algorithm>
#include <array>

namespace panelqc {
namespace {

struct KeyRow {
  std::string_view name;
  std::string_view label;
  Unit unit;
  Nature nature;
  Better better;
  double least;
  double most;
  std::string_view step;
};

using enum Unit;
using enum Nature;
using enum Better;
constexpr std::array key_table = std::to_array<KeyRow>({
    {"lit", "Lights up", nit, other, either, 0, 20000, "lit"},
    {"edid", "EDID problems", none, other, less, 0, 1000, ""},
    {"rail_fault", "Rails out of regulation", none, other, less, 0, 1000, ""},
    {"white_luminance", "White luminance", nit, optical, either, 5, 20000, "white_luminance"},
    {"centre_luminance", "Centre luminance", nit, optical, either, 5, 20000, "centre_luminance"},
    {"uniformity_5", "Uniformity, 5 points", none, optical, less, 1, 5, "uniformity"},
    {"uniformity_13", "Uniformity, 13 points", none, optical, less, 1, 5, "uniformity"},
    {"contrast", "Contrast ratio", none, optical, more, 2, 1e7, "contrast"},
    {"red_x", "Red x", none, optical, either, 0.4, 0.75, "chromaticity"},
    {"red_y", "Red y", none, optical, either, 0.2, 0.45, "chromaticity"},
    {"green_x", "Green x", none, optical, either, 0.05, 0.45, "chromaticity"},
    {"green_y", "Green y", none, optical, either, 0.4, 0.85, "chromaticity"},
    {"blue_x", "Blue x", none, optical, either, 0.08, 0.27, "chromaticity"},
    {"blue_y", "Blue y", none, optical, either, 0.005, 0.3, "chromaticity"},
    {"white_x", "White x", none, optical, either, 0.2, 0.5, "chromaticity"},
    {"white_y", "White y", none, optical, either, 0.2, 0.5, "chromaticity"},
    {"red_u", "Red u′", none, optical, either, 0.25, 0.63, "chromaticity"},
    {"red_v", "Red v′", none, optical, either, 0.42, 0.56, "chromaticity"},
    {"green_u", "Green u′", none, optical, either, 0.01, 0.22, "chromaticity"},
    {"green_v", "Green v′", none, optical, either, 0.48, 0.6, "chromaticity"},
    {"blue_u", "Blue u′", none, optical, either, 0.08, 0.26, "chromaticity"},
    {"blue_v", "Blue v′", none, optical, either, 0.01, 0.45, "chromaticity"},
    {"white_u", "White u′", none, optical, either, 0.14, 0.3, "chromaticity"},
    {"white_v", "White v′", none, optical, either, 0.37, 0.55, "chromaticity"},
    {"ntsc", "NTSC ratio", percent, optical, either, 5, 200, "chromaticity"},
    {"crosstalk", "Cross-talk", percent, optical, less, 0.1, 100, "crosstalk"},
    {"response_rise", "Response time, rising", millisecond, optical, less, 0.1, 5000, "response_time"},
    {"response_fall", "Response time, falling", millisecond, optical, less, 0.1, 5000, "response_time"},
    {"response_total", "Response time, total", millisecond, optical, less, 0.1, 5000, "response_time"},
    {"view_left", "Viewing angle, left", degree, optical, more, 1, 90, "viewing_angle"},
    {"view_right", "Viewing angle, right", degree, optical, more, 1, 90, "viewing_angle"},
    {"view_up", "Viewing angle, up", degree, optical, more, 1, 90, "viewing_angle"},
    {"view_down", "Viewing angle, down", degree, optical, more, 1, 90, "viewing_angle"},
    {"contrast_left", "Contrast at the angle, left", none, optical, more, 1, 1e7, "viewing_angle"},
    {"contrast_right", "Contrast at the angle, right", none, optical, more, 1, 1e7, "viewing_angle"},
    {"contrast_up", "Contrast at the angle, up", none, optical, more, 1, 1e7, "viewing_angle"},
    {"contrast_down", "Contrast at the angle, down", none, optical, more, 1, 1e7, "viewing_angle"},
    {"grey_to_grey", "Grey-to-grey response", millisecond, optical, less, 0.1, 5000, "grey_to_grey"},
    {"flicker", "Flicker, contrast method", percent, optical, less, 0.01, 200, "flicker"},
    {"flicker_jeita", "Flicker, JEITA", decibel, optical, less, -120, 0, "flicker"},
    {"supply_corners", "Faults at supply corners", none, other, less, 0, 1000, "supply_corners"},
    {"dimming_corners", "Faults at dimming corners", none, other, less, 0, 1000, "dimming"},
    {"frame_rate_corners", "Faults at frame-rate corners", none, other, less, 0, 1000, "frame_rates"},
    {"bright_dots", "Bright dots", none, cosmetic, less, 0, 1000, ""},
    {"dark_dots", "Dark dots", none, cosmetic, less, 0, 1000, ""},
    {"total_dots", "Dots in all", none, cosmetic, less, 0, 1000, ""},
    {"line_defects", "Line defects", none, cosmetic, less, 0, 1000, ""},
    {"mura_defects", "Mura", none, cosmetic, less, 0, 1000, ""},
    {"idd", "VDD current", milliampere, electrical, either, 0.001, 10000, "power_draw"},
    {"inrush", "Inrush current", milliampere, electrical, less, 0.01, 30000, "inrush"},
    {"pdd", "VDD power", watt, electrical, either, 1e-6, 100, "power_draw"},
    {"pled", "Backlight power", watt, electrical, either, 0.005, 500, "power_draw"},
    {"power_total", "Total power", watt, electrical, either, 0.005, 500, "power_draw"},
    {"dcr_l0", "DCR power at black", percent, electrical, either, 1, 110, "dcr"},
    {"dcr_l63", "DCR power at white", percent, electrical, either, 1, 110, "dcr"},
    {"weight", "Weight", gram, other, either, 1, 1e5, ""},
    {"length", "Outline length", millimetre, other, either, 5, 3000, ""},
    {"width", "Outline width", millimetre, other, either, 5, 3000, ""},
    {"thickness", "Thickness", millimetre, other, either, 0.3, 150, ""},
    {"thickness_pcba", "Thickness at the circuit board", millimetre, other, either, 0.3, 150, ""},
});

}  // namespace

std::optional<Key> find_key(std::string_view name) {
  const auto* const row =
      std::ranges::find_if(key_table, [&](const KeyRow& r) { return same_ignoring_case(r.name, name); });
  if (row != key_table.end()) {
    return Key{std::string{row->name},
               std::string{row->label},
               row->unit,
               row->nature,
               row->better,
               {.min = row->least, .max = row->most},
               row->step};
  }
  const auto points = uniformity_points(name);
  auto key = points ? find_key("uniformity_5") : std::nullopt;
  if (key && points) {
    key->name = lower(name);
    key->label = "Uniformity, " + std::to_string(*points) + " points";
  }
  return key;
}

std::optional<int> uniformity_points(std::string_view key) {
  constexpr std::string_view prefix = "uniformity_";
  const int points = lower(key).starts_with(prefix) ? parse_integer(key.substr(prefix.size())).value_or(0) : 0;
  return points >= 2 && key.substr(prefix.size()) == std::to_string(points) ? std::optional{points} : std::nullopt;
}

Names key_names() { return names_of(key_table); }

}  // namespace panelqc
