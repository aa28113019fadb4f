#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "core/panel/keys.hpp"
#include "metrology/limits/comparison.hpp"
#include "metrology/limits/limits.hpp"
#include "metrology/limits/proposals.hpp"
#include "reports/charts/charts.hpp"
#include "reports/documents/documents.hpp"
#include "reports/documents/specification_documents.hpp"
#include "reports/wording/wording.hpp"

namespace panelqc {
namespace {

constexpr std::size_t most_rows = 500;

Message with_pretty_units(Message message) {
  message.text = pretty_unit(message.text);
  return message;
}

Section measurements(const RunRecord& run) {
  using enum Table::Style;
  const auto first = std::ranges::find_if(run.measurements, [](const Measurement& m) { return m.endured.has_value(); });
  const auto first_check = first != run.measurements.end() ? first->endured : std::nullopt;
  Table table{{{"Measurement", term},
               {"Value", value},
               {"U", faint},
               {"Unit", unit},
               {"Min", number},
               {"Typ", number},
               {"Max", number},
               {"Margin", number},
               {"Result", result}}};
  for (const auto& m : failures_first(run)) {
    if (table.rows.size() == most_rows) {
      break;
    }
    // The charts have the values between the first and the last.
    if (m.endured && m.verdict != Judgement::fail && m.endured != first_check &&
        m.endured != run.find(m.key)->endured) {
      continue;
    }
    const auto printed = format_measured(m.value, m.uncertainty, m.limit);
    const auto verdict =
        run.header.purpose == RunPurpose::commissioning && m.faults_the_bench() ? Judgement::fail : m.verdict;
    const auto* const unknown = m.value == std::round(m.value) && m.unit.empty() ? "" : "?";
    table.rows.push_back({{{m.label, m.endured ? coded("after_rounds", "after {} {}", *m.endured, run.endured.unit)
                                               : with_pretty_units(m.detail)},
                           printed.value,
                           m.uncertainty ? "±" + printed.uncertainty : unknown,
                           pretty_unit(m.unit),
                           format_bound(m.limit.min),
                           format_bound(m.limit.typ),
                           format_bound(m.limit.max),
                           format_margin(m.value, m.limit),
                           {name_of(verdict), m.marginal ? "marginal" : ""}},
                          verdict,
                          m.key});
  }
  const auto left_out = run.measurements.size() - table.rows.size();
  return {
      .heading = "Measurements",
      .table = table,
      .hint = joined(
          {"Limits are inclusive. The margin is the distance to the nearer limit, and negative outside it. INFO has "
           "no limit and is not judged. U is the expanded uncertainty (k = 2, about 95 %), and ? means that it is "
           "not known. A value is marginal if it is nearer to a limit than U.",
           run.header.decision == Decision::guarded
               ? "The decision rule is guarded acceptance, as in ILAC-G8: a marginal value fails."
               : "The decision rule is simple acceptance: U does not change a verdict.",
           left_out > 0 ? coded("more_measurements", "Another {} measurements are in the database.", left_out) : ""})};
}

Section change(const RunRecord& run) {
  using enum Table::Style;
  Table table{{{"Measurement", term}, {"Before", number}, {"After", number}, {"Unit", unit}, {"Change", value}}};
  for (const auto& row : changes_endured(run)) {
    const auto& after = row.after.value();
    table.rows.push_back({{after.label, format_value(row.before.value().value), format_value(after.value),
                           pretty_unit(row.unit), fmt::format("{:+.2f} %", row.percent().value_or(0))}});
  }
  return table.rows.empty() ? Section{} : Section{.heading = "Change from the first check to the last", .table = table};
}

Message with_mark(const Note& note, const Message& name) {
  return note.mark > 0 ? coded("numbered_mark", "#{} {}", note.mark, name) : name;
}

Section notes(std::string heading, const std::vector<Note>& listed) {
  Section section{std::move(heading)};
  for (const auto& note : listed) {
    section.facts.push_back(Fact::ours(with_mark(note, note.subject), note.message));
  }
  return section;
}

Section operator_rulings(const RunRecord& run) {
  Section section{"The operator's rulings"};
  for (const auto& note : run.operator_rulings()) {
    const bool is_withdrawal = note.kind == NoteKind::withdrawn;
    const auto name = with_mark(note, is_withdrawal ? "Withdrawn by the operator" : note.subject);
    section.facts.push_back(Fact::ours(name, is_withdrawal ? joined({note.subject, note.message}) : note.message));
    const auto crop = std::ranges::find(run.attachments, note.crop, &Attachment::name);
    if (auto picture = crop != run.attachments.end() ? photograph_of(*crop) : std::nullopt) {
      picture->title = name;
      section.charts.push_back(*std::move(picture));
    }
  }
  return section;
}

Section conditions(const RunRecord& run) {
  auto listed = run.notes_of(NoteKind::condition);
  std::erase_if(listed, std::mem_fn(&Note::is_ruling));
  auto section = notes("Conditions", listed);
  for (const auto& parameter : run.header.parameters) {
    const auto name = parameter_heading(parameter.first);
    if (const auto fact = std::ranges::find(section.facts, Message{name.text}, &Fact::name);
        fact != section.facts.end()) {
      fact->name = name;
    }
  }
  return section;
}

Section not_measured(const RunRecord& run, const KeyCatalogue& keys) {
  std::map<std::string, std::pair<Message, std::vector<Message>>> by_reason;
  for (const auto& note : run.notes_of(NoteKind::not_measured)) {
    auto& [reason, labels] = by_reason[note.message.text];
    reason = note.message;
    labels.push_back(keys.label_of(note.subject));
  }
  Section section{"Not measured"};
  for (const auto& [english, group] : by_reason) {
    section.facts.push_back({joined(group.second, "; "), capitalised(english), group.first});
  }
  return section;
}

Section timings(const RunRecord& run) {
  using enum Table::Style;
  constexpr std::array words{"Verified by scope", "Not met", "Kept by the station", "Not verified"};
  Table table{{{"Label"},
               {"Interval", term},
               {"Min (ms)", number},
               {"Max (ms)", number},
               {"Measured (ms)", value},
               {"Status", term}}};
  auto by_label = run.timings;
  std::ranges::sort(by_label, {}, [](const PowerTiming& t) {
    return std::tuple{t.label.size(), t.label, t.interval.from.place, t.interval.to.place};
  });
  for (const auto& t : by_label) {
    const bool is_missed_unseen = t.status == TimingStatus::missed && !t.measured;
    table.rows.push_back(
        {{t.label, describe(t.interval), format_bound(t.milliseconds.min), format_bound(t.milliseconds.max),
          t.measured ? format_value(*t.measured, t.milliseconds) : "",
          is_missed_unseen ? "Not kept by the station" : words.at(static_cast<std::size_t>(t.status))}});
  }
  return {.heading = "Power sequence",
          .diagram = timing_diagram(run.timings),
          .table = table,
          .hint =
              "The diagram is not to scale. ✓ verified by scope, ✗ not met, ? not verified; the others were kept by "
              "the station."};
}

Section instruments(const RunRecord& run) {
  Section section{"Instruments"};
  for (const auto& i : run.instruments) {
    section.facts.push_back(Fact::ours(coded("with_aside", "{} ({})", i.name, i.role),
                                       i.calibration_due.empty() ? i.identity
                                                                 : coded("calibration_due_on", "{}; calibration due {}",
                                                                         i.identity, i.calibration_due)));
    if (!i.settings.empty()) {
      section.facts.push_back(Fact::ours(coded("settings_of", "Settings of {}", i.name), i.settings));
    }
  }
  return section;
}

Section attachments(const RunRecord& run) {
  Section section{"Attachments"};
  for (const auto& attachment : run.attachments) {
    section.facts.push_back(Fact::ours(attachment.name, coded("bytes_long", "{} bytes", attachment.size)));
    const bool is_shown_above = std::ranges::count(run.notes, attachment.name, &Note::crop) > 0;
    if (auto photograph = is_shown_above ? std::nullopt : photograph_of(attachment)) {
      section.charts.push_back(*std::move(photograph));
    }
  }
  return section;
}

Section proposals(const RunRecord& run) {
  Table table{{{"Instrument"}, {"Proposed line"}}};
  for (const auto& [instrument, key, value] : proposals_of(run)) {
    table.rows.push_back({{instrument, fmt::format("{}: {}", key, value)}});
  }
  return {.heading = "Figures for the bench file",
          .table = table,
          .hint = "Each is what was measured, with a margin. A bench that is sound already can keep its own."};
}

bool is_fault_of_bench(const Fact& remark) { return remark.said.code == "bench_fault"; }

Section what_to_change(const std::vector<Fact>& remarks) {
  Table table{{{"Finding and advice", Table::Style::term}}};
  for (const auto& remark : remarks) {
    if (is_fault_of_bench(remark)) {
      table.rows.push_back({{with_pretty_units(remark.said)}});
    }
  }
  return {.heading = "What to change", .table = table};
}

// The bench is the subject, and a verdict is no finding on the panel.
void make_it_of_the_bench(const RunRecord& run, Document& document) {
  const bool is_proved = run.outcome.verdict == Verdict::pass;
  const bool is_trial = run.outcome.basis != Basis::full;
  document.title = "Bench commissioning report";
  document.subject = verbatim(run.header.bench);
  document.verdict = is_proved ? "PROVED" : "NOT PROVED";
  if (!is_proved) {
    document.summary = "Put right what this report names, and commission the bench again.";
  } else if (is_trial) {
    document.summary =
        "Each check that was made is met. The warm-up was shortened, so this is a trial and unlocks nothing.";
  } else {
    document.summary = "Each check that was made is met.";
  }
  document.add(what_to_change(document.remarks));
  std::erase_if(document.remarks, is_fault_of_bench);
  document.add(proposals(run));
}

}  // namespace

Document run_document(const RunRecord& run, const KeyCatalogue& keys) {
  const auto& h = run.header;
  Document document{.title = "Panel inspection report",
                    .subject = fmt::format("{} · {}", h.panel, h.serial),
                    .simulated = h.simulated,
                    .verdict = name_of(run.outcome.verdict),
                    .looks_like = run.outcome.verdict,
                    .summary = summary(run),
                    .code = h.id,
                    .footer = joined({coded("run_named", "Run {}", h.id), h.software}, " · ")};
  if (!run.outcome.error.empty()) {
    document.remarks.push_back(Fact::ours("", run.outcome.error));
  }
  for (const auto& ruling : run.rulings) {
    document.remarks.push_back({capitalised(name_of(ruling.kind)),
                                fmt::format("{} ({}, {})", ruling.reason, ruling.by, local_time_text(ruling.at))});
  }
  for (const auto& note : run.notes_of(NoteKind::history)) {
    document.remarks.push_back(Fact::ours("History", note.message));
  }
  for (const auto& note : run.notes_of(NoteKind::deviation)) {
    document.remarks.push_back(Fact::ours("Deviation", note.message));
  }
  document.identify(
      {{"Serial", h.serial},
       {"Model", h.panel},
       {"Maker", h.maker},
       {"Lot", h.lot},
       {"Grade", run.outcome.grade},
       {"Bins", bins_text(run.outcome.bins)},
       {"Sequence", h.sequence},
       {"Bench", h.bench},
       {"Operator", h.operator_name},
       {"Started", local_time_text(h.started_at)},
       Fact::ours("Decision rule", h.decision == Decision::guarded ? "Guarded (ILAC-G8)" : "Simple acceptance"),
       Fact::ours("Basis", name_of(run.outcome.basis)),
       Fact::ours("Endured", run.endured.of > 0 ? endurance(run) : ""),
       {"Continues run", h.continues.substr(0, 8)},
       {"Duration", to_string(std::chrono::round<std::chrono::seconds>(run.outcome.station_time))}});
  if (h.purpose == RunPurpose::commissioning) {
    make_it_of_the_bench(run, document);
  }
  if (h.purpose == RunPurpose::trial) {
    document.title = "Engineering trial report";
    document.verdict = joined({"TRIAL", document.verdict});
    document.looks_like = Verdict::aborted;
  }
  document.add(revisions_section(run.revisions));
  document.add(change(run));
  // Predictions lead only where the verdict rests on them.
  if (run.outcome.measured_early) {
    document.add(early_look_section(run));
  }
  document.add(measurements(run));
  document.add({.charts = charts_of(run)});
  document.add(notes("Defects seen", run.defects()));
  document.add(operator_rulings(run));
  document.add(not_measured(run, keys));
  document.add(conditions(run));
  if (!run.outcome.measured_early) {
    document.add(early_look_section(run));
  }
  document.add(timings(run));
  document.add(notes("Station faults that were retried", run.notes_of(NoteKind::retry)));
  document.add(attachments(run));
  document.add(instruments(run));
  return document;
}

std::string file_stem(std::string_view name) {
  std::string stem{name.substr(0, 64)};
  std::ranges::replace_if(
      stem, [](char c) { return !is_letter(c) && !is_digit(c) && c != '-'; }, '_');
  return stem.starts_with('-') ? "_" + stem : stem;
}

std::string file_stem(const RunHeader& header) { return fmt::format("{}-{}", file_stem(header.serial), header.id); }

std::string file_name_for(const Attachment& attachment) {
  const std::string_view name = attachment.name;
  const auto dot = std::min(name.rfind('.'), name.size());
  return file_stem(name.substr(0, dot)) + (dot < name.size() ? "." + file_stem(name.substr(dot + 1)) : "");
}

}  // namespace panelqc
