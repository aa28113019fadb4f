#include <algorithm>
#include <functional>

#include <fmt/format.h>

#include "core/base/version.hpp"
#include "metrology/sampling/sampling.hpp"
#include "reports/charts/quality_charts.hpp"
#include "reports/documents/documents.hpp"
#include "reports/wording/wording.hpp"

namespace panelqc {
namespace {

std::string lot_summary(const LotStatus& status) {
  const auto left = status.left > 0 ? fmt::format(" {} left to test.", status.left) : "";
  for (const auto& panel : status.panels) {
    if (const auto key = std::ranges::find_if(panel.failed, std::bind_front(is_critical, std::cref(status.lot)));
        key != panel.failed.end()) {
      return fmt::format("{} has a critical defect ({}), and one rejects the lot.{}", panel.serial, *key, left);
    }
  }
  for (const auto& [of_class, tested, defective, standing, to_test] : status.classes) {
    if (standing == Standing::rejected) {
      return fmt::format("Panels with a {} defect: {}. The plan rejects on {}.{}", name_of(of_class.defect_class),
                         defective, of_class.plan.reject, left);
    }
  }
  return (status.standing == Standing::open
              ? "Not decided yet."
              : "No class of defect can reach its rejection number. " + limits_not_judged(status.not_judged.size())) +
         left;
}

Section plan_section(const LotStatus& status) {
  using enum Table::Style;
  Table table{{{"Class"},
               {"AQL (%)", number},
               {"Inspection"},
               {"Sample", number},
               {"Accept", number},
               {"Reject", number},
               {"Tested", number},
               {"Defective", value},
               {"Decision", result}}};
  for (const auto& [of_class, tested, defective, standing, left] : status.classes) {
    const auto [sample_size, accept, reject] = of_class.plan;
    const bool in_gap = standing == Standing::in_gap;
    constexpr std::array looks{Judgement::info, Judgement::pass, Judgement::pass, Judgement::fail};
    table.rows.push_back({{capitalised(name_of(of_class.defect_class)),
                           fmt::to_string(of_class.aql.value),
                           status.lot.level ? name_of(of_class.severity) : "100 %",
                           fmt::to_string(sample_size),
                           fmt::to_string(accept),
                           fmt::to_string(reject),
                           fmt::to_string(tested),
                           fmt::to_string(defective),
                           {in_gap ? "ACCEPTED" : name_of(standing), in_gap ? "back to normal" : ""}},
                          looks.at(static_cast<std::size_t>(standing))});
  }
  return {.heading = "Plan",
          .table = table,
          .hint =
              "A panel counts by its first PASS or FAIL in each required sequence, and is tested once it has been "
              "through all "
              "of them. A voided run does not count, and a concession changes no count. One critical defect rejects "
              "the lot."};
}

Section rulings_section(const std::vector<Ruling>& rulings) {
  Table table{{{"Ruling"}, {"On"}, {"By"}, {"When"}, {"Reason"}}};
  for (const auto& r : rulings) {
    table.rows.push_back({{capitalised(name_of(r.kind)), r.run_id.empty() ? "The lot" : "Run " + r.run_id.substr(0, 8),
                           r.by, local_time_text(r.at), r.reason}});
  }
  return {.heading = "Concessions, scrap and voided runs", .table = table};
}

std::string list_summary(const LotStatus& status) {
  if (status.lists.empty()) {
    return status.lot.listed > 0 ? fmt::format("{} serials", status.lot.listed) : "";
  }
  const auto& list = status.lists.back();
  return fmt::format("{} serials, from {} to {}", list.listed, list.first, list.last);
}

std::string some_of(const std::vector<std::string>& serials) {
  constexpr std::size_t most_shown = 10;
  const auto shown = std::span{serials}.first(std::min(serials.size(), most_shown));
  return fmt::format("{}{}", fmt::join(shown, ", "),
                     serials.size() > most_shown ? fmt::format(" and {} more", serials.size() - most_shown) : "");
}

Section corrections_section(const std::vector<ListVersion>& lists) {
  Table table{{{"When"}, {"By"}, {"Reason"}, {"Added"}, {"Removed"}, {"Size"}}};
  for (const auto& v : lists) {
    if (!v.reason.empty()) {
      table.rows.push_back({{local_time_text(v.at), v.by, v.reason, some_of(v.added), some_of(v.removed),
                             v.listed == v.size_before ? fmt::to_string(v.listed)
                                                       : fmt::format("{}, was {}", v.listed, v.size_before)}});
    }
  }
  return {.heading = "Corrections of the packing list", .table = table};
}

Section panels_section(const LotStatus& status) {
  Table table{{{"Serial"},
               {"First runs"},
               {"Failed"},
               {"Limits not judged", Table::Style::number},
               {"Result", Table::Style::result}}};
  for (const auto& panel : status.panels) {
    std::string runs;
    for (const auto& run : panel.first_runs) {
      runs += (runs.empty() ? "" : " ") + run.id.substr(0, 8);
    }
    const auto unless_failed = panel.has_every_test ? Judgement::pass : Judgement::info;
    const auto* const unless_scrapped = panel.complete ? "" : "incomplete";
    const auto judgement = panel.failed.empty() ? unless_failed : Judgement::fail;
    table.rows.push_back(
        {{panel.serial,
          runs,
          {fmt::format("{}", fmt::join(panel.failed, ", ")),
           panel.failed_later.empty() ? "" : fmt::format("in a retest: {}", fmt::join(panel.failed_later, ", "))},
          std::to_string(panel.not_judged.size()),
          {judgement == Judgement::info ? "OPEN" : name_of(judgement), panel.scrapped ? "scrapped" : unless_scrapped}},
         judgement});
  }
  return {.heading = "Panels", .table = table};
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

Document lot_document(const LotStatus& status, const Quality& quality) {
  constexpr std::array looks{Verdict::aborted, Verdict::pass, Verdict::pass, Verdict::fail};
  const auto& lot = status.lot;
  Document document{.title = "Lot inspection report",
                    .subject = "Lot " + lot.name,
                    .simulated = lot.simulated,
                    .verdict = name_of(status.standing),
                    .looks_like = looks.at(static_cast<std::size_t>(status.standing)),
                    .summary = lot_summary(status),
                    .footer = fmt::format("panelqc {}", version())};
  // Green means that the lot can go on with no second look.
  if (status.standing == Standing::accepted && !(status.alerts.empty() && status.deviations.empty())) {
    document.looks_like = Verdict::error;
  }
  for (const auto& alert : status.alerts) {
    document.remarks.push_back({"Alert", alert.text});
  }
  for (const auto& [message, runs] : status.deviations) {
    document.remarks.push_back(
        {runs == 1 ? "Deviation in 1 run" : fmt::format("Deviation in {} runs", runs), pretty_unit(message.text)});
  }
  if (!status.lists.empty() && !status.lists.back().guesses.empty()) {
    document.remarks.push_back({"Packing list", fmt::to_string(fmt::join(status.lists.back().guesses, " "))});
  }
  if (!lot.severity_reason.empty()) {
    document.remarks.push_back({"Severity chosen by " + lot.opened_by, lot.severity_reason});
  }
  document.identify({{"Lot", lot.name},
                     {"Supplier", lot.supplier},
                     {"Model", lot.panel},
                     {"Size", fmt::to_string(lot.size)},
                     {"Purchase order", lot.purchase_order},
                     {"Sequences", fmt::format("{}", fmt::join(lot.sequences, ", "))},
                     {"Sampling", lot.level ? fmt::format("MIL-STD-105E, level {}, letter {}", name_of(*lot.level),
                                                          code_letter(lot.size, *lot.level))
                                            : "100 % inspection"},
                     {"Packing list", list_summary(status)},
                     {"Resubmitted", lot.resubmitted ? "Yes" : ""},
                     {"Opened", local_time_text(lot.opened_at)},
                     {"Opened by", lot.opened_by}});
  document.add(plan_section(status));
  document.add(corrections_section(status.lists));
  document.add(rulings_section(status.rulings));
  document.add({.charts = quality.pareto().empty() ? std::vector<Drawing>{} : std::vector{pareto_chart(quality)}});
  document.add(capability_section(quality));
  document.add(histograms(quality));
  document.add(panels_section(status));
  return document;
}

}  // namespace panelqc
