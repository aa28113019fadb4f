#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "metrology/limits/limits.hpp"
#include "reports/charts/charts.hpp"
#include "reports/documents/lot_sections.hpp"
#include "reports/documents/specification_documents.hpp"
#include "reports/wording/wording.hpp"

namespace panelqc {
namespace {

Table::Row failure_row(const RunRecord& run, const Measurement& m, const Lot& lot, const LotEvidence& evidence) {
  const auto printed = format_measured(m.value, m.uncertainty, m.limit);
  const auto* const unknown = m.value == std::round(m.value) && m.unit.empty() ? "" : "?";
  const auto page = evidence.pages.find(m.key);
  return {{{run.header.serial, run.header.id.substr(0, 8)},
           {m.label, m.marginal ? "marginal" : ""},
           printed.value,
           m.uncertainty ? "±" + printed.uncertainty : unknown,
           bounds_text(m.limit),
           pretty_unit(m.unit),
           capitalised(name_of(is_critical(lot, m.key) ? DefectClass::critical : lot.counts_as(m.key))),
           page != evidence.pages.end() ? page->second : "–"},
          Judgement::fail,
          m.key};
}

}  // namespace

Section failures_section(const LotStatus& status, const LotEvidence& evidence, bool of_sample) {
  using enum Table::Style;
  std::set<std::string> sample;
  for (const auto& panel : status.panels) {
    std::ranges::transform(panel.first_runs, std::inserter(sample, sample.end()), &LedgerRun::id);
  }
  Table table{{{"Serial and run"},
               {"Measurement", term},
               {"Value", value},
               {"U", faint},
               {"Limit", number},
               {"Unit", unit},
               {"Class", term},
               {"Datasheet page", number}}};
  for (const auto& run : evidence.runs) {
    for (const auto& m : run.measurements) {
      if (m.verdict == Judgement::fail && sample.contains(run.header.id) == of_sample) {
        table.rows.push_back(failure_row(run, m, status.lot, evidence));
      }
    }
  }
  return {.heading = of_sample ? "Failed panels" : "Failures in the sort, or in a retest",
          .table = table,
          .hint = of_sample ? "U is the expanded uncertainty (k = 2, about 95 %), and ? means that it is not known. A "
                              "value is marginal if it is nearer to a limit than U."
                            : ""};
}

Section pictures_section(const LotEvidence& evidence) {
  Section section{"Defect maps and photographs"};
  const auto add = [&](Drawing picture, const RunRecord& run) {
    picture.title = run.header.serial;
    section.charts.push_back(std::move(picture));
  };
  for (const auto& run : evidence.runs) {
    for (const auto& trace : run.traces) {
      if (trace.kind == TraceKind::defect_map && !trace.marks.empty()) {
        add(defect_map(trace), run);
      } else if (trace.kind == TraceKind::touch_map) {
        add(touch_map(trace), run);
      }
    }
    for (const auto& attachment : run.attachments) {
      if (auto photograph = photograph_of(attachment)) {
        add(*std::move(photograph), run);
      }
    }
    for (const auto& defect : run.outcome.verdict == Verdict::fail ? run.defects() : std::vector<Note>{}) {
      section.facts.push_back(Fact::ours(run.header.serial, within(verbatim(defect.subject), defect.message)));
    }
  }
  return section;
}

Section instruments_section(const LotEvidence& evidence) {
  std::map<std::array<std::string, 4>, int> runs;
  for (const auto& run : evidence.runs) {
    for (const auto& used : run.instruments) {
      ++runs[{run.header.bench, used.role, used.identity, used.calibration_due}];
    }
  }
  Table table{{{"Bench"},
               {"Role", Table::Style::term},
               {"Instrument"},
               {"Calibration due", Table::Style::term},
               {"Runs", Table::Style::number}}};
  for (const auto& [used, count] : runs) {
    table.rows.push_back(
        {{used[0], used[1], used[2], used[3].empty() ? "not stated" : used[3], std::to_string(count)}});
  }
  return {.heading = "Instruments", .table = table};
}

Section revisions_section(const LotEvidence& evidence) {
  std::vector<Revision> used;
  for (const auto& run : evidence.runs) {
    for (const auto& revision : run.revisions) {
      const auto is_it = [&](const Revision& other) {
        return other.digest == revision.digest && other.number == revision.number;
      };
      if (std::ranges::none_of(used, is_it)) {
        used.push_back(revision);
      }
    }
  }
  return revisions_section(used);
}

Section ranks_section(const LotStatus& status) {
  Table table{{{"Grade or bin", Table::Style::term}, {"Good panels", Table::Style::value}}};
  for (const auto& [grade, panels] : status.grades) {
    table.rows.push_back({{coded("grade_named", "Grade {}", grade), fmt::to_string(panels)}});
  }
  for (const auto& [set, counts] : status.bins) {
    for (const auto& [bin, panels] : counts) {
      table.rows.push_back({{bins_text({{set, bin}}), fmt::to_string(panels)}});
    }
  }
  return {.heading = "Grades and bins", .table = table};
}

Section inspectors_section(const LotEvidence& evidence) {
  std::map<std::string, std::vector<std::string>> starts;
  for (const auto& run : evidence.runs) {
    starts[run.header.operator_name].push_back(run.header.started_at);
  }
  Table table{{{"Inspector"}, {"First run"}, {"Last run"}, {"Runs", Table::Style::number}}};
  for (const auto& [name, moments] : starts) {
    table.rows.push_back({{name.empty() ? "–" : name, local_time_text(moments.front()), local_time_text(moments.back()),
                           std::to_string(moments.size())}});
  }
  return {.heading = "Inspectors", .table = table};
}

Section barred_panels_section(const LotStatus& status) {
  Table table{{{"Serial"}, {"Standing", Table::Style::term}, {"Where", Table::Style::term}}};
  for (const auto& panel : status.holding.known) {
    if (panel.bars_release() || panel.must_come_back) {
      table.rows.push_back(
          {{panel.serial,
            in_words(panel.standing),
            {panel.place ? in_words(*panel.place) : "–", panel.must_come_back ? "take it back" : ""}}});
    }
  }
  return {.heading = "Panels that cannot be released", .table = table};
}

Section panels_section(const LotStatus& status, const LotEvidence& evidence) {
  const auto labels_of = [&](const std::set<std::string>& keys) {
    std::vector<Message> labels;
    for (const auto& key : keys) {
      const auto known = std::ranges::find(evidence.quality.keys, key, &KeyStatistics::key);
      labels.emplace_back(known != evidence.quality.keys.end() ? known->label : key);
    }
    return joined(labels, "; ");
  };
  Table table{{{"Serial"},
               {"First runs"},
               {"Failed", Table::Style::term},
               {"Limits not judged", Table::Style::number},
               {"Basis", Table::Style::term},
               {"Result", Table::Style::result}}};
  std::set<std::string> sample;
  std::ranges::transform(status.panels, std::inserter(sample, sample.end()), &LotPanel::serial);
  for (const auto& panel : status.all_panels()) {
    std::string runs;
    for (const auto* run : panel.first_runs) {
      runs += (runs.empty() ? "" : " ") + run->id.substr(0, 8);
    }
    const auto unless_failed = panel.has_every_test ? Judgement::pass : Judgement::info;
    const auto* const taken_for = sample.contains(panel.serial) ? "" : "in the sort";
    const auto* const unless_scrapped = panel.complete ? taken_for : "incomplete";
    const auto judgement = panel.failed.empty() ? unless_failed : Judgement::fail;
    table.rows.push_back(
        {{panel.serial,
          runs,
          {labels_of(panel.failed),
           panel.failed_later.empty() ? "" : coded("in_a_retest", "in a retest: {}", labels_of(panel.failed_later))},
          std::to_string(panel.not_judged().size()),
          name_of(panel.basis()),
          {judgement == Judgement::info ? "OPEN" : name_of(judgement), panel.scrapped ? "scrapped" : unless_scrapped}},
         judgement});
  }
  return {.heading = "Panels", .table = table};
}

}  // namespace panelqc
