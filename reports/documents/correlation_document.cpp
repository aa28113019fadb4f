#include <fmt/format.h>

#include "core/base/version.hpp"
#include "metrology/limits/limits.hpp"
#include "reports/charts/specification_charts.hpp"
#include "reports/documents/specification_documents.hpp"
#include "reports/wording/wording.hpp"

namespace panelqc {
namespace {

std::string interval_text(const Limit& interval, const std::function<std::string(double)>& format) {
  return interval.bounded() ? fmt::format("{} … {}", format(interval.min.value()), format(interval.max.value())) : "";
}

Table::Row agreement_row(const Agreement& key) {
  constexpr std::array explanations{"Not known", "Yes", "Perhaps", "No"};
  const auto slope = [](double value) { return fixed(value, 2); };
  return {{{key.label, pretty_unit(key.unit)},
           fmt::to_string(key.pairs.size()),
           format_change(key.bias),
           interval_text(key.bias_interval, format_change),
           {fixed(key.slope, 2), interval_text(key.slope_interval, slope)},
           key.uncertainty ? "±" + format_uncertainty(key.uncertainty) : "?",
           explanations.at(static_cast<std::size_t>(key.explained))},
          key.explained == Explained::no ? std::optional{Judgement::fail} : std::nullopt,
          key.key};
}

}  // namespace

std::vector<Section> correlation_sections(const Correlation& correlation) {
  using enum Table::Style;
  Section keys{
      .heading = coded("their_numbers", "{} against our values", correlation.theirs),
      .table = {{{"Measurement", term},
                 {"Pairs", number},
                 {"Bias", value},
                 {"95 % interval", number},
                 {"Slope", number},
                 {"U", faint},
                 {"Within U", term}}},
      .hint =
          correlation.keys.empty()
              ? ""
              : "The bias is theirs less ours. The slope is Deming's, with errors of one size on both sides, and means "
                "little where the panels are much alike. Our expanded uncertainty U explains a bias that lies within "
                "it. "
                "Perhaps means that the bias lies outside it, and its interval does not."};
  for (const auto& key : correlation.keys) {
    keys.table.rows.push_back(agreement_row(key));
    keys.charts.push_back(difference_chart(key));
  }
  for (const auto& guess : correlation.guesses) {
    keys.facts.push_back(Fact::ours("How it was read", guess));
  }
  Table disputes{{{"Serial"}, {"Theirs", term}, {"Ours", term}, {"Keys"}}};
  for (const auto& [serial, theirs, ours, failed] : correlation.disputes) {
    disputes.rows.push_back({{serial, name_of(theirs), name_of(ours), fmt::to_string(fmt::join(failed, ", "))}});
  }
  return {std::move(keys), {.heading = "Panels on which the verdicts differ", .table = disputes}};
}

Document correlation_document(const Correlation& correlation) {
  Document document{.title = "Correlation study",
                    .subject = correlation.theirs,
                    .simulated = correlation.simulated,
                    .summary = coded("correlated",
                                     "Panels that both sides measured: {}. Differing verdicts: {}. Biases that our "
                                     "uncertainty does not explain: {}.",
                                     correlation.panels, correlation.disputes.size(),
                                     std::ranges::count(correlation.keys, Explained::no, &Agreement::explained)),
                    .footer = fmt::format("panelqc {}", version())};
  document.identify({{"Model", correlation.panel}, {"Lot", fmt::to_string(fmt::join(correlation.lots, ", "))}});
  for (auto& section : correlation_sections(correlation)) {
    document.add(std::move(section));
  }
  return document;
}

}  // namespace panelqc
