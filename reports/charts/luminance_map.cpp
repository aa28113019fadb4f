#include <algorithm>

#include <fmt/format.h>

#include "metrology/limits.hpp"
#include "reports/charts/charts.hpp"

namespace panelqc {

Drawing luminance_map(const Trace& trace) {
  constexpr Dot half_tile{21, 13};
  const double width = trace.x.front();
  const double height = trace.y.front();
  Drawing drawing{
      .title = trace.title,
      .caption = fmt::format("In cd/m², and as a share of the brightest point. Seen from the front; {} × {} mm.", width,
                             height),
      .height = 270};
  const double scale = std::min((drawing.width - 2 * half_tile.x) / width, (drawing.height - 4 * half_tile.y) / height);
  const auto at = [&](double x, double y) {
    return Dot{drawing.width / 2 + (x - width / 2) * scale, drawing.height / 2 + (y - height / 2) * scale};
  };
  drawing.add(
      Path{.points = corners(at(0, 0), at(width, height)), .stroke = 0.6, .width = 1.5, .closed = true, .fill = 0.04});
  const auto [dimmest, brightest] = std::ranges::minmax(trace.marks, {}, &Mark::value);
  for (const auto& mark : trace.marks) {
    const auto [x, y] = at(mark.x, mark.y);
    const double share = mark.value / brightest.value;
    const bool extreme = mark.value == dimmest.value || mark.value == brightest.value;
    const Ink fill = 0.7 * (1 - share);
    const Ink ink = fill > 0.5 ? 0 : 1;
    const auto* const which = mark.value == dimmest.value ? "min " : "max ";
    drawing.add(Path{.points = corners({x - half_tile.x, y - half_tile.y}, {x + half_tile.x, y + half_tile.y}),
                     .stroke = extreme ? 1 : 0.5,
                     .width = extreme ? 2.0 : 0.75,
                     .closed = true,
                     .fill = fill});
    drawing.add(Label{.at = {x, y - 5}, .text = format_value(mark.value), .ink = ink, .bold = true});
    drawing.add(Label{.at = {x, y + 6},
                      .text = fmt::format("{}{:.0f}%", extreme ? which : "", 100 * share),
                      .size = 7.5,
                      .ink = ink});
  }
  return drawing;
}

}  // namespace panelqc
