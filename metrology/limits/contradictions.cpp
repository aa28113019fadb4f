#include "metrology/limits/contradictions.hpp"

#include <cmath>

#include <fmt/format.h>

#include "metrology/limits/video_timing.hpp"

namespace panelqc {
namespace {

class Contradictions {
public:
  template <class... Arguments>
  void add(const Location& where, fmt::format_string<Arguments...> text, Arguments&&... arguments) {
    lines.push_back(fmt::format("{}: {}.", to_string(where), fmt::format(text, std::forward<Arguments>(arguments)...)));
  }

  template <class T>
  void check_typical(const Location& where, std::string_view what, const Range<T>& range) {
    if (range.typ && !range.holds(*range.typ)) {
      add(where, "the typical {} is outside its own limits", what);
    }
  }

  std::vector<std::string> lines;
};

// Datasheets round their figures to three digits or so.
bool differ(double a, double b) { return std::abs(a / b - 1) > 0.005; }

void check_pitch(const PanelSpec& panel, Contradictions& found) {
  const auto check = [&](std::string_view way, Millimetres pitch, int pixels, Millimetres stated) {
    if (differ(pitch.value * pixels, stated.value)) {
      found.add(panel.pixel_pitch_where, "{} pixels at this pitch are {} {}, but the active area is {}", pixels,
                to_string(pitch * pixels), way, to_string(stated));
    }
  };
  if (panel.pixel_pitch) {
    check("wide", panel.pixel_pitch->width, panel.pixels.width, panel.active_area.width);
    check("high", panel.pixel_pitch->height, panel.pixels.height, panel.active_area.height);
  }
}

void check_timing(const PanelSpec& panel, Contradictions& found) {
  const auto& table = panel.timing_table;
  found.check_typical(table.where, "frame rate", table.frame_rate);
  found.check_typical(table.where, "clock", table.clock);
  found.check_typical(table.where, "horizontal total", table.horizontal_total);
  found.check_typical(table.where, "vertical total", table.vertical_total);
  if (table.frame_rate.typ && table.clock.typ && table.horizontal_total.typ && table.vertical_total.typ) {
    const auto rate = *table.clock.typ / *table.horizontal_total.typ / *table.vertical_total.typ;
    if (differ(rate.value, table.frame_rate.typ->value)) {
      found.add(table.where, "the typical clock and totals give {:.1f} Hz, but the frame rate is {}", rate.value,
                to_string(*table.frame_rate.typ));
    }
  }
  for (const auto& problem : panel.timing ? timing_problems(*panel.timing, table) : std::vector<std::string>{}) {
    found.add(table.where, "in the timing of the EDID, {}", problem);
  }
}

void check_edid_colours(const PanelSpec& panel, Contradictions& found) {
  constexpr double rounding = 0.002;  // The EDID has ten bits, and the table three decimals.
  for (const auto& stated : panel.edid_colours) {
    for (const auto& [axis, value] : {std::pair{"x", stated.colour.x}, {"y", stated.colour.y}}) {
      const auto limit = panel.limit(stated.name + "_" + axis);
      if (!limit.holds(value)) {
        found.add(stated.where, "the EDID's {} {} of {} is outside the table's limits", stated.name, axis, value);
      } else if (std::abs(value - limit.typ.value_or(value)) > rounding) {
        found.add(stated.where, "the EDID's {} {} is {}, but the typical one is {}", stated.name, axis, value,
                  limit.typ.value_or(0));
      }
    }
  }
}

}  // namespace

std::vector<std::string> contradictions(const PanelSpec& panel) {
  Contradictions found;
  for (const auto& row : panel.limits) {
    found.check_typical(row.where, row.key.name, row.limit);
  }
  check_pitch(panel, found);
  check_timing(panel, found);
  check_edid_colours(panel, found);
  return found.lines;
}

}  // namespace panelqc
