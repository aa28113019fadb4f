#include <algorithm>
#include <functional>

#include <fmt/format.h>

#include "core/base/version.hpp"
#include "metrology/sampling/sampling.hpp"
#include "reports/charts/quality_charts.hpp"
#include "reports/documents/documents.hpp"
#include "reports/documents/lot_sections.hpp"
#include "reports/documents/specification_documents.hpp"
#include "reports/wording/wording.hpp"

namespace panelqc {
namespace {

Message why_so_decided(const LotStatus& status) {
  for (const auto& panel : status.panels) {
    if (const auto key = std::ranges::find_if(panel.failed, std::bind_front(is_critical, std::cref(status.lot)));
        key != panel.failed.end()) {
      return coded("rejected_for_critical", "{} has a critical defect ({}), and one rejects the lot.", panel.serial,
                   *key);
    }
  }
  for (const auto& own : status.own_samples) {
    if (own.decision == Acceptance::rejected) {
      return coded("rejected_by_own_sample", "Panels that failed {}: {}. Its sample rejects on {}.",
                   own.sample.sequence, own.defective, own.plan.plan.reject);
    }
  }
  for (const auto& [of_class, tested, defective, decision, to_test] : status.classes) {
    if (decision == Acceptance::rejected) {
      return coded("rejected_by_plan", "Panels with a {} defect: {}. The plan rejects on {}.",
                   name_of(of_class.defect_class), defective, of_class.plan.reject);
    }
  }
  if (status.decision == Acceptance::open) {
    return "Not decided yet.";
  }
  return joined({"No class of defect can reach its rejection number.", limits_not_judged(status.not_judged.size())});
}

Table::Cell scheme_cell(const Lot& lot, const ClassPlan& rule) {
  switch (rule.scheme) {
    case Scheme::aql:
      return {fmt::format("AQL {}", rule.aql.value), name_of(rule.severity)};
    case Scheme::accept_on_zero:
      return {
          fmt::format("MIL-STD-1916, VL {}, {}", name_of(rule.verification), code_letter(lot.size, rule.verification)),
          name_of(rule.severity)};
    case Scheme::fixed:
      return "Fixed sample";
    case Scheme::all:
      break;
  }
  return {"100 %", rule.aql > Percent{} ? fmt::format("AQL {}", rule.aql.value) : ""};
}

Table::Cell scheme_cell(const OwnSample& sample) {
  if (!sample.level) {
    return "Fixed sample";
  }
  return {coded("level_named", "Level {}", name_of(*sample.level)),
          sample.aql > Percent{} ? fmt::format("AQL {}", sample.aql.value) : ""};
}

Section plan_section(const LotStatus& status) {
  using enum Table::Style;
  Table table{{{"Class", term},
               {"Inspection", term},
               {"Sample", number},
               {"Accept", number},
               {"Reject", number},
               {"Tested", number},
               {"Defective", value},
               {"Decision", result}}};
  const auto add_row = [&](Message name, Table::Cell scheme, const ClassStatus& counts) {
    const auto [sample_size, accept, reject] = counts.plan.plan;
    const bool in_gap = counts.decision == Acceptance::in_gap;
    constexpr std::array looks{Judgement::info, Judgement::pass, Judgement::pass, Judgement::fail};
    table.rows.push_back({{std::move(name),
                           std::move(scheme),
                           fmt::to_string(sample_size),
                           fmt::to_string(accept),
                           fmt::to_string(reject),
                           fmt::to_string(counts.tested),
                           fmt::to_string(counts.defective),
                           {in_gap ? "ACCEPTED" : name_of(counts.decision), in_gap ? "back to normal" : ""}},
                          looks.at(static_cast<std::size_t>(counts.decision))});
  };
  for (const auto& of_class : status.classes) {
    add_row(capitalised(name_of(of_class.plan.defect_class)), scheme_cell(status.lot, of_class.plan), of_class);
  }
  for (const auto& own : status.own_samples) {
    add_row(coded("sequence_named", "Sequence {}", own.sample.sequence), scheme_cell(own.sample), own);
  }
  return {.heading = "Plan",
          .table = table,
          .hint =
              "A panel counts by its first PASS or FAIL in each required sequence, and is tested once it has been "
              "through all "
              "of them. A voided run does not count, and a concession changes no count. One critical defect rejects "
              "the lot."};
}

Message list_summary(const LotStatus& status) {
  if (status.lists.empty()) {
    return status.lot.listed > 0 ? coded("serial_count", "{} serials", status.lot.listed) : "";
  }
  const auto& list = status.lists.back();
  return coded("serial_span", "{} serials, from {} to {}", list.listed, list.first, list.last);
}

Message how_read(const ListVersion& list) {
  return list.how_read.empty() ? joined({list.guesses.begin(), list.guesses.end()}) : list.how_read;
}

Message bases_text(const Lot& lot) {
  std::vector<Message> names;
  std::ranges::transform(lot.allowed_bases, std::back_inserter(names),
                         [](Basis basis) { return verbatim(name_of(basis)); });
  return joined(names, ", ");
}

Section histograms(const Quality& quality) {
  Section section{"Distributions"};
  for (const auto& key : quality.keys) {
    if (key.limit.bounded() && key.process.sigma_overall() > 0) {
      section.charts.push_back(histogram(key));
    }
  }
  return section;
}

}  // namespace

Document lot_document(const LotStatus& status, const LotEvidence& evidence) {
  const auto& quality = evidence.quality;
  constexpr std::array looks{Verdict::aborted, Verdict::pass, Verdict::pass, Verdict::fail};
  const auto& lot = status.lot;
  Document document{.title = "Lot inspection report",
                    .subject = lot_title(lot),
                    .simulated = lot.simulated,
                    .verdict = name_of(status.decision),
                    .looks_like = looks.at(static_cast<std::size_t>(status.decision)),
                    .summary = joined({why_so_decided(status),
                                       status.left > 0 ? coded("left_to_test", "{} left to test.", status.left) : ""}),
                    .footer = fmt::format("panelqc {}", version())};
  if (status.state() == LotState::cancelled) {
    document.verdict = "CANCELLED";
    document.summary = "This lot was opened by mistake, and nothing can be tested for it.";
  }
  // Green means that the lot can go on with no second look.
  if (status.decision == Acceptance::accepted && !(status.alerts.empty() && status.deviations.empty())) {
    document.looks_like = Verdict::error;
  }
  for (const auto& alert : status.alerts) {
    document.remarks.push_back(Fact::ours("Alert", alert));
  }
  Section deviations{"Deviations from the datasheet's method"};
  for (const auto& [message, runs] : status.deviations) {
    deviations.facts.push_back(Fact::ours(
        runs == 1 ? "Deviation in 1 run" : coded("deviation_in_runs", "Deviation in {} runs", runs), message));
  }
  if (!deviations.facts.empty()) {
    document.remarks.push_back(
        Fact::ours("Deviations", coded("listed_apart", "{}, listed in their own section.", deviations.facts.size())));
  }
  // How the list was read matters when the lot is opened, and hardly to the supplier.
  auto corrections = corrections_section(status.lists);
  if (!status.lists.empty() && !status.lists.back().guesses.empty()) {
    (evidence.runs.empty() ? document.remarks : corrections.facts)
        .push_back(Fact::ours("Packing list", how_read(status.lists.back())));
  }
  if (!lot.severity_reason.empty()) {
    document.remarks.push_back(
        {coded("severity_chosen_by", "Severity chosen by {}", lot.opened_by), lot.severity_reason});
  }
  document.identify({{"Lot", lot.name},
                     {"Supplier", lot.supplier},
                     {"Part number", lot.part},
                     {"Model", lot.panel},
                     {"Size", fmt::to_string(lot.size)}});
  each_detail(lot, [&](const Field& field, const std::string& text) {
    document.identify({{std::string{field.label}, text}});
  });
  document.identify({{"Sequences", fmt::format("{}", fmt::join(lot.sequences, ", "))},
                     Fact::ours("Sampling", lot.level ? coded("sampling_level", "MIL-STD-105E, level {}, letter {}",
                                                              name_of(*lot.level), code_letter(lot.size, *lot.level))
                                                      : ""),
                     Fact::ours("Packing list", list_summary(status)),
                     Fact::ours("Disposition", status.dispositions.empty() ? "" : capitalised(name_of(status.state()))),
                     Fact::ours("Resubmitted", lot.resubmitted ? "Yes" : ""),
                     Fact::ours("Early pass", lot.allows_early_pass ? "Allowed" : ""),
                     Fact::ours("Also allowed", bases_text(lot)),
                     {"Opened", local_time_text(lot.opened_at)},
                     {"Opened by", lot.opened_by}});
  document.add(plan_section(status));
  document.add(failures_section(status, evidence, true));
  document.add(ranks_section(status));
  document.add(draw_section(status));
  document.add(dispositions_section(status));
  document.add(barred_panels_section(status));
  document.add(corrective_action_section(status));
  document.add(failures_section(status, evidence, false));
  document.add(pictures_section(evidence));
  for (const auto& correlation : evidence.correlations) {
    for (auto& section : correlation_sections(correlation)) {
      document.add(std::move(section));
    }
  }
  document.add(revisions_section(evidence));
  document.add(instruments_section(evidence));
  document.add(deviations);
  document.add(inspectors_section(evidence));
  if (!evidence.runs.empty() || !status.entries.empty()) {
    document.add(sign_off_section(status));
  }
  document.add(corrections);
  document.add(rulings_section(status));
  if (!quality.pareto().empty()) {
    document.add({.charts = {pareto_chart(quality)}});
  }
  document.add(capability_section(quality));
  document.add(histograms(quality));
  if (!evidence.runs.empty()) {
    document.add(operating_curves_section(samples_of(lot), lot.size));
  }
  document.add(panels_section(status, evidence));
  return document;
}

}  // namespace panelqc
