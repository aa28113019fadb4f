#include "reports/charts/quality_charts.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include <fmt/format.h>

#include "core/panel/keys.hpp"
#include "metrology/limits/limits.hpp"
#include "reports/charts/plot.hpp"
#include "reports/wording/wording.hpp"

namespace panelqc {
namespace {

Message axis_label(const KeyStatistics& key) {
  return key.unit.empty() ? key.label : coded("with_aside", "{} ({})", key.label, pretty_unit(key.unit));
}

Drawing month_bars(Drawing drawing, const SupplierScore& score,
                   const std::function<std::optional<double>(const Score&)>& figure) {
  constexpr std::ptrdiff_t most_months = 12;
  const std::vector<std::pair<std::string, Score>> months{
      std::prev(score.months.end(), std::min(most_months, std::ssize(score.months))), score.months.end()};
  const double floor = drawing.height - 52;
  const double pitch = drawing.width / std::max(static_cast<double>(months.size()), 4.0);
  double top = 1;
  for (const auto& month : months) {
    top = std::max(top, figure(month.second).value_or(0));
  }
  drawing.add(Path{.points = {{0, floor}, {drawing.width, floor}}});
  double x = pitch / 2;
  for (const auto& [month, counts] : months) {
    const double y = floor - (floor - 18) * figure(counts).value_or(0) / top;
    drawing.add(Path{.points = corners({x - pitch * 0.3, y}, {x + pitch * 0.3, floor}), .closed = true, .fill = 0.55});
    drawing.add(
        Label{.at = {x, y - 8}, .text = fixed(figure(counts), 0), .size = months.size() > 8 ? 7.5 : 10, .bold = true});
    drawing.add(Label{.at = {x, floor + 26}, .text = month, .size = 9, .upright = true});
    x += pitch;
  }
  return drawing;
}

// `x` has the places of the latest values. Only the last few changes have room for a label.
void mark_changes_of_limit(const KeyStatistics& key, std::span<const double> x, const Axis& y_axis, Plot& plot) {
  constexpr int most_labels = 6;
  const auto skipped = key.recent_limits.size() - x.size();
  int marks = 0;
  for (auto i = x.size(); key.mixes_limits() && i-- > 1;) {
    if (const auto place = key.recent_limits[skipped + i]; place != key.recent_limits[skipped + i - 1]) {
      const auto top = plot.at(x[i] - 0.5, y_axis.to);
      plot.add(Path{.points = {plot.at(x[i] - 0.5, y_axis.from), top}, .stroke = 0.8});
      if (++marks <= most_labels) {
        plot.add(Label{.at = {top.x - 3, top.y + 10.0 * marks},
                       .text = "→ " + bounds_text(key.by_limit[place].limit),
                       .align = Align::end,
                       .size = 8,
                       .bold = true});
      }
    }
  }
}

}  // namespace

Drawing acceptance_trend(const SupplierScore& score) {
  return month_bars({.title = "Lots accepted (%)"}, score, &Score::acceptance_percent);
}

Drawing defect_trend(const SupplierScore& score) {
  return month_bars({.title = "Defective per million"}, score,
                    [](const Score& month) { return month.per_million().typ; });
}

Drawing pareto_chart(const Quality& quality) {
  std::vector<std::pair<Message, long>> failures;
  for (const auto& [key, count] : quality.pareto()) {
    failures.emplace_back(std::ranges::find(quality.keys, key, &KeyStatistics::key)->label, count);
  }
  return pareto_chart(failures);
}

Drawing pareto_chart(const std::vector<std::pair<Message, long>>& failures) {
  constexpr std::size_t most_bars = 10;
  constexpr double pitch = 20;
  constexpr double left = 125;
  constexpr double longest = 150;

  const auto total =
      std::accumulate(failures.begin(), failures.end(), 0L, [](long sum, const auto& f) { return sum + f.second; });
  const auto bars = std::min(failures.size(), most_bars);
  Drawing drawing{.title = "Pareto of failures",
                  .caption = "Failed limits, and their running share of all that failed.",
                  .height = pitch * static_cast<double>(bars) + 6};
  long so_far = 0;
  double y = 3 + pitch / 2;
  for (const auto& [label, count] : std::span{failures}.first(bars)) {
    const double right = left + longest * static_cast<double>(count) / static_cast<double>(failures.front().second);
    so_far += count;
    drawing.add(Label{.at = {left - 5, y}, .text = label, .align = Align::end, .size = 9});
    drawing.add(Path{.points = corners({left, y - 7}, {right, y + 7}), .closed = true, .fill = 0.55});
    drawing.add(Label{.at = {right + 4, y}, .text = fmt::to_string(count), .align = Align::start, .bold = true});
    drawing.add(Label{.at = {drawing.width - 2, y},
                      .text = fmt::format("{} %", (200 * so_far + total) / (2 * total)),
                      .align = Align::end,
                      .size = 9});
    y += pitch;
  }
  return drawing;
}

Drawing histogram(const KeyStatistics& key) {
  std::vector<double> span{key.recent.begin(), key.recent.end()};
  span.insert(span.end(), {key.limit.min.value_or(span.front()), key.limit.max.value_or(span.front())});
  const auto axis = Axis::around(axis_label(key), span);
  // The bins start at a limit, so that no bar holds both passes and failures there.
  const double bins = std::clamp(3 * std::sqrt(static_cast<double>(key.recent.size())), 12.0, 40.0);
  const double origin = key.limit.min.value_or(key.limit.max.value_or(axis.from));
  const double rough = (axis.to - axis.from) / bins;
  const double tolerance = key.limit.max.value_or(origin) - origin;
  const double width = tolerance > rough ? tolerance / std::ceil(tolerance / rough) : rough;
  std::map<double, double> counts;
  double tallest = 0;
  for (const double value : key.recent) {
    tallest = std::max(tallest, ++counts[std::floor((value - origin) / width) - (value == key.limit.max ? 1 : 0)]);
  }
  const double top = std::max(tallest * 1.15, 5.0);
  Plot plot{{.title = key.label,
             .caption = joined({coded("histogram_caption", "{} values. Mean {}, Ppk {}.", key.recent.size(),
                                      format_value(key.process.mean()), fixed(key.process.ppk(key.limit), 2)),
                                key.mixes_limits() ? "The limit has changed, and this is the latest." : ""}),
             .height = 160},
            axis,
            {"Panels", 0, top}};
  for (const auto& [bin, count] : counts) {
    const double from = origin + bin * width;
    plot.add(
        Path{.points = corners(plot.at(std::max(from, axis.from), 0), plot.at(std::min(from + width, axis.to), count)),
             .width = 0.6,
             .closed = true,
             .fill = key.limit.holds(from + width / 2) ? 0.3 : 0.9});
  }
  for (const auto& [name, bound, side] : {std::tuple{"min", key.limit.min, 1}, {"max", key.limit.max, -1}}) {
    if (bound) {
      const auto [x, y] = plot.at(*bound, top);
      plot.add(Path{.points = {plot.at(*bound, 0), {x, y}}, .width = 1.5, .dashed = true});
      plot.add(Label{.at = {x + 3 * side, y + 7},
                     .text = name,
                     .align = side > 0 ? Align::start : Align::end,
                     .size = 9,
                     .bold = true});
    }
  }
  return plot.finish();
}

Drawing control_chart(const KeyStatistics& key) {
  const auto count = std::min(key.recent.size(), charted_points);
  const auto signals = key.signals();
  const std::vector<double> y{key.recent.end() - static_cast<std::ptrdiff_t>(count), key.recent.end()};
  std::vector<double> x(count);
  std::iota(x.begin(), x.end(), static_cast<double>(key.process.count()) - static_cast<double>(count) + 1);
  const double mean = key.process.mean();
  const double band = 3 * key.process.sigma_within();
  auto span = y;
  span.insert(span.end(), {mean - band, mean + band});
  const auto y_axis = Axis::around(axis_label(key), span);
  Plot plot{{.title = "Control chart",
             .caption = joined({"Each ringed point has the number of the Western Electric rule that it breaks.",
                                key.mixes_limits() ? "An upright line marks each change of the limit." : ""})},
            {"Panel, in the order of testing", x.front() - 1, std::max(x.back(), 4.0) + 1},
            y_axis};
  plot.level(mean + band, "UCL");
  plot.level(mean, "");
  plot.level(mean - band, "LCL");
  plot.curve(x, y, count <= 60);
  mark_changes_of_limit(key, x, y_axis, plot);
  for (std::size_t i = 0; i < count; ++i) {
    if (const int rule = signals[signals.size() - count + i]; rule > 0) {
      plot.add(Circle{plot.at(x[i], y[i]), 4.5, 0});
      plot.add(Label{.at = plot.at(x[i], y[i]), .text = fmt::to_string(rule), .size = 7, .ink = 1, .bold = true});
    }
  }
  return plot.finish();
}

}  // namespace panelqc
