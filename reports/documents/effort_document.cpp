#include <fmt/format.h>

#include "core/base/version.hpp"
#include "reports/charts/specification_charts.hpp"
#include "reports/documents/specification_documents.hpp"
#include "reports/wording/wording.hpp"

namespace panelqc {

Section operating_curves_section(std::span<const NamedSample> samples, int lot_size) {
  using enum Table::Style;
  Section section{.heading = "Operating curves",
                  .table = {{{"Sample of", term},
                             {"Panels", number},
                             {"Reject", number},
                             {"Accepted 95 % of the time", value},
                             {"Half of the time", value},
                             {"10 % of the time", value}}},
                  .hint =
                      "Each figure is the share of defective panels in a supplier's process. A defect that only one "
                      "sequence can find meets only that sequence's sample."};
  for (const auto& sample : samples) {
    // Where each panel is tested, nothing is left to chance.
    if (sample.plan.sample_size >= lot_size) {
      continue;
    }
    const auto share = [&](double chance) {
      return fmt::format("{:.3g} %", quality_accepted(sample.plan, chance).value);
    };
    section.table.rows.push_back({{sample.name, fmt::to_string(sample.plan.sample_size),
                                   fmt::to_string(sample.plan.reject), share(0.95), share(0.5), share(0.1)}});
    section.charts.push_back(operating_curve_chart(sample, lot_size));
  }
  return section;
}

Document effort_document(const LotEffort& effort) {
  using enum Table::Style;
  const auto& lot = effort.lot;
  Document document{
      .title = "Inspection plan",
      .subject = fmt::format("{} · {}", lot.part, lot.supplier),
      .summary = joined({coded("lot_hours", "A lot of {} takes {:.1f} hours.", lot.size, effort.total() / 1h),
                         lot.own_samples.empty() ? Message{}
                                                 : coded("lot_hours_on_one_sample",
                                                         "With one sample for every sequence it would take {:.1f}.",
                                                         effort.total_on_one_sample() / 1h)}),
      .footer = fmt::format("panelqc {}", version())};
  document.identify({{"Part number", lot.part},
                     {"Supplier", lot.supplier},
                     {"Model", lot.panel},
                     {"Bench", effort.bench},
                     {"Slots", fmt::to_string(effort.slots)}});
  Table hours{{{"Sequence"}, {"Panels", number}, {"Each", number}, {"Hours", value}}};
  for (const auto& [name, panels, each] : effort.sequences) {
    hours.rows.push_back({{name, fmt::to_string(panels), clock_time(each), fixed(panels * each / 1h, 1)}});
  }
  document.add({.heading = "Time",
                .table = hours,
                .hint = "These are the times of simulated instruments, with no early pass, and with an operator who "
                        "takes 5 s over each answer."});
  document.add(operating_curves_section(samples_of(lot), lot.size));
  return document;
}

}  // namespace panelqc
