#include <algorithm>

#include <fmt/format.h>

#include "core/base/version.hpp"
#include "metrology/limits/limits.hpp"
#include "reports/charts/quality_charts.hpp"
#include "reports/documents/documents.hpp"
#include "reports/wording/wording.hpp"

namespace panelqc {
namespace {

Table process_table(std::string first_heading) {
  using enum Table::Style;
  return {{{std::move(first_heading)},
           {"Count", number},
           {"Mean", number},
           {"Sigma", number},
           {"Lower limit", number},
           {"Upper limit", number},
           {"Cpk", value},
           {"Ppk", value}}};
}

// Past that, the values are all but equal, and the figure says nothing more.
std::string capability_text(std::optional<double> index) { return index > 99.0 ? "> 99" : fixed(index, 2); }

Table::Row process_row(Table::Cell name, const Process& process, const Limit& limit) {
  return {{std::move(name), fmt::to_string(process.count()), format_value(process.mean()),
           process.count() > 1 ? format_uncertainty(process.sigma_overall()) : "–", format_bound(limit.min),
           format_bound(limit.max), capability_text(process.cpk(limit)), capability_text(process.ppk(limit))}};
}

Section suppliers_section(const Quality& quality) {
  using enum Table::Style;
  Table table{{{"Supplier"},
               {"Panels", number},
               {"Yield (%)", value},
               {"95 % interval", number},
               {"Lots accepted", number},
               {"Lots rejected", number}}};
  for (const auto& [name, supplier] : quality.suppliers) {
    const auto [low, yield, high] = supplier.yield.interval();
    table.rows.push_back({{name, fmt::to_string(supplier.yield.panels), fixed(yield, 1),
                           fmt::format("{} … {}", fixed(low, 1), fixed(high, 1)),
                           fmt::to_string(supplier.lots_accepted), fmt::to_string(supplier.lots_rejected)}});
  }
  return {.heading = "Suppliers", .table = table};
}

Section standings_section(const Quality& quality) {
  Table table{{{"Standing", Table::Style::term}, {"Panels", Table::Style::number}}};
  for (const auto& [standing, panels] : quality.standings) {
    table.rows.push_back({{in_words(standing), fmt::to_string(panels)}});
  }
  return {.heading = "Panels today, by all their runs", .table = table};
}

Section key_section(const KeyStatistics& key) {
  const double band = 3 * key.process.sigma_within();
  Section section{.heading = coded("title_and_subject", "{}, {}", key.label, key.panel),
                  .table = process_table("Supplier"),
                  .facts = {{"Mean", format_value(key.process.mean())},
                            {"Control limits", fmt::format("{} … {}", format_value(key.process.mean() - band),
                                                           format_value(key.process.mean() + band))}},
                  .charts = {control_chart(key), histogram(key)}};
  for (const auto& [name, process] : key.by_supplier) {
    section.table.rows.push_back(process_row(name, process, key.limit));
  }
  const auto signals = key.signals();
  for (std::size_t i = signals.size() - std::min(signals.size(), charted_points); i < signals.size(); ++i) {
    if (signals[i] > 0) {
      section.facts.push_back(Fact::ours(
          key.recent_serials[i], coded("breaks_rule", "{} breaks rule {}", format_value(key.recent[i]), signals[i])));
    }
  }
  return section;
}

}  // namespace

Section capability_section(const Quality& quality) {
  auto table = process_table("Measurement");
  table.columns.front().style = Table::Style::term;
  table.columns.insert(table.columns.end(), {{"Failed", Table::Style::number}, {"Signals", Table::Style::number}});
  for (const auto& key : quality.keys) {
    const bool one_model = quality.keys.front().panel == quality.keys.back().panel;
    auto row = process_row({one_model ? key.label : within(key.panel, key.label), pretty_unit(key.unit)}, key.process,
                           key.limit);
    row.cells.insert(row.cells.end(), {fmt::to_string(key.failed),
                                       fmt::to_string(std::ranges::count_if(key.signals(), std::identity{}))});
    table.rows.push_back(std::move(row));
    for (const auto& [limit, process, first_serial] : key.mixes_limits() ? key.by_limit : std::vector<UnderLimit>{}) {
      auto part =
          process_row(coded("under_limit_from", "– by the limit first used on {}", first_serial), process, limit);
      part.cells.insert(part.cells.end(), {"", ""});
      table.rows.push_back(std::move(part));
    }
  }
  return {.heading = "Capability",
          .table = table,
          .hint =
              "Cpk takes sigma from the moving range, and Ppk from all the values. Both assume a normal distribution, "
              "and mean little under 30 values. Signals are points that break a Western Electric rule."};
}

Document quality_document(const Quality& quality, bool in_detail) {
  Document document{
      .title = "Quality statistics", .simulated = quality.simulated, .footer = fmt::format("panelqc {}", version())};
  document.summary = quality.yield.panels > 0 ? coded("first_pass_count", "{} of {} panels passed at the first try.",
                                                      quality.yield.passed, quality.yield.panels)
                                              : "No panel has a result here.";
  document.identify({{"First-pass yield", fixed(quality.yield.percent(), 1) + " %"},
                     {"Station error rate", fixed(quality.error_percent(), 1) + " %"},
                     {"Runs", fmt::to_string(quality.runs)},
                     {"Aborted", fmt::to_string(quality.aborted)}});
  std::vector<Message> changed;
  for (const auto& key : quality.keys) {
    if (key.mixes_limits()) {
      changed.push_back(key.label);
    }
  }
  if (!changed.empty()) {
    document.remarks.push_back(
        Fact::ours("Limits changed",
                   coded("limits_mixed", "These runs were judged by more than one limit on: {}. The yield mixes them.",
                         joined(changed, "; "))));
  }
  document.add(standings_section(quality));
  document.add(suppliers_section(quality));
  if (!quality.pareto().empty() && !in_detail) {
    document.add({.charts = {pareto_chart(quality)}});
  }
  document.add(capability_section(quality));
  if (in_detail) {
    for (const auto& key : quality.keys) {
      document.add(key_section(key));
    }
  }
  return document;
}

Document gauge_document(const GaugeStudy& study, bool simulated) {
  using enum Table::Style;
  Table anova{{{"Source"}, {"DF", number}, {"SS", number}, {"MS", number}, {"F", number}, {"p", number}}};
  for (const auto& row : study.anova) {
    anova.rows.push_back({{row.source, fmt::to_string(row.freedom), fmt::format("{:.6g}", row.squares),
                           &row == &study.anova.back() ? "" : fmt::format("{:.6g}", row.mean_square()), fixed(row.f, 3),
                           fixed(row.p, 3)}});
  }
  Table components{{{"Component"},
                    {"Variance", number},
                    {"Sigma", number},
                    {"% study variation", value},
                    {"% contribution", number}}};
  for (const auto& c : study.components) {
    components.rows.push_back({{c.source, fmt::format("{:.6g}", c.variance), fmt::format("{:.6g}", c.sigma),
                                fixed(c.study_percent, 2), fixed(c.contribution_percent, 2)}});
  }
  Document document{
      .title = "Gauge R&R study",
      .simulated = simulated,
      .summary = fmt::format(
          "The gauge makes {:.2f} % of the study's variation. The AIAG accepts under 10 %, and refuses over 30 %.",
          study.gauge().study_percent),
      .footer = fmt::format("panelqc {}", version())};
  document.identify({{"Parts", fmt::to_string(study.parts)},
                     {"Appraisers", fmt::format("{} ({})", study.appraisers, fmt::join(study.appraiser_names, ", "))},
                     {"Trials", fmt::to_string(study.trials)},
                     {"Distinct categories", study.categories ? fmt::to_string(*study.categories) : ""},
                     {"Interaction", study.pooled ? "Pooled with repeatability" : "Part of reproducibility"}});
  document.add({.heading = "ANOVA", .table = anova});
  document.add({.heading = "Components", .table = components});
  return document;
}

}  // namespace panelqc
