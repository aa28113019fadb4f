#include "reports/charts/specification_charts.hpp"

#include "reports/charts/plot.hpp"
#include "reports/wording/wording.hpp"

namespace panelqc {

Drawing operating_curve_chart(const NamedSample& sample, int lot_size) {
  const auto curve = operating_curve(sample.plan, lot_size);
  Plot plot{
      {.title = sample.name,
       .caption = coded(
           "curve_caption",
           "A sample of {}, rejected on {}. The line is for this lot of {}, and the dashes for a supplier's process.",
           sample.plan.sample_size, sample.plan.reject, lot_size),
       .height = 170},
      {"Defective (%)", 0, curve.back().share.value},
      {"Lots accepted (%)", 0, 100}};
  Path of_lot{.width = 1.4};
  Path of_process{.stroke = 0.6, .dashed = true};
  for (const auto& point : curve) {
    of_lot.points.push_back(plot.at(point.share.value, 100 * point.of_lot));
    of_process.points.push_back(plot.at(point.share.value, 100 * point.of_process));
  }
  plot.add(std::move(of_process));
  plot.add(std::move(of_lot));
  return plot.finish();
}

Drawing difference_chart(const Agreement& agreement) {
  constexpr std::size_t most_points = 2000;
  const auto& spread = agreement.limits_of_agreement;
  std::vector<double> means;
  std::vector<double> differences;
  for (const auto& pair : agreement.pairs) {
    means.push_back((pair.theirs + pair.ours) / 2);
    differences.push_back(pair.theirs - pair.ours);
  }
  auto span = differences;
  span.insert(span.end(), {0, spread.min.value_or(0), spread.max.value_or(0)});
  const auto unit = pretty_unit(agreement.unit);
  Plot plot{{.title = unit.empty() ? agreement.label : coded("with_aside", "{} ({})", agreement.label, unit),
             .caption = "The dashes are the bias, and the limits within which 95 % of the differences lie.",
             .height = 170},
            Axis::around("Mean of both", means),
            Axis::around("Theirs less ours", span)};
  plot.level(agreement.bias, "");
  if (spread.bounded()) {
    plot.level(spread.min.value(), "");
    plot.level(spread.max.value(), "");
  }
  for (std::size_t i = 0; i < std::min(means.size(), most_points); ++i) {
    plot.add(Circle{plot.at(means[i], differences[i]), 1.8});
  }
  return plot.finish();
}

}  // namespace panelqc
