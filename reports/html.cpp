#include "reports/html.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>
#include <kainjow/mustache.hpp>

#include "core/embedded.hpp"
#include "core/keys.hpp"
#include "metrology/limits.hpp"
#include "reports/charts/charts.hpp"
#include "reports/wording.hpp"

namespace panelqc {
namespace {

using kainjow::mustache::data;
using kainjow::mustache::list;
using kainjow::mustache::object;

constexpr std::size_t most_rows = 500;

// To a template, an empty string is true.
data text_or_false(const std::string& text) { return text.empty() ? data{false} : data{text}; }

// A list that its heading can be left out with.
data section(const list& rows) { return rows.empty() ? data{false} : data{object{{"rows", rows}}}; }

data pair(const std::string& name, const std::string& text) { return object{{"name", name}, {"text", text}}; }

list identity(const RunRecord& run) {
  const auto& h = run.header;
  const auto started = fmt::format("{} {} UTC", h.started_at.substr(0, 10), h.started_at.substr(11, 8));
  const std::vector<std::pair<std::string, std::string>> fields{
      {"Serial", h.serial},
      {"Model", h.panel},
      {"Maker", h.maker},
      {"Lot", h.lot},
      {"Sequence", h.sequence},
      {"Bench", h.bench},
      {"Operator", h.operator_name},
      {"Started", started},
      {"Decision rule", run.header.decision == Decision::guarded ? "Guarded (ILAC-G8)" : "Simple acceptance"},
      {"Endured", run.endured.of > 0 ? endurance(run) : ""},
      {"Continues run", h.continues.substr(0, 8)},
      {"Duration", to_string(std::chrono::round<std::chrono::seconds>(run.outcome.station_time))}};
  list rows;
  for (const auto& [name, text] : fields) {
    if (!text.empty()) {
      rows.push_back(pair(name, text));
    }
  }
  return rows;
}

list measurements(const RunRecord& run) {
  const auto first = std::ranges::find_if(run.measurements, [](const Measurement& m) { return m.endured.has_value(); });
  const auto first_check = first != run.measurements.end() ? first->endured : std::nullopt;
  list rows;
  for (const auto& m : failures_first(run)) {
    if (rows.size() == most_rows) {
      break;
    }
    // The charts have the values between the first and the last.
    if (m.endured && m.verdict != Judgement::fail && m.endured != first_check &&
        m.endured != run.find(m.key)->endured) {
      continue;
    }
    const auto* const unknown = m.value == std::round(m.value) && m.unit.empty() ? "" : "?";
    rows.emplace_back(object{
        {"label", m.label},
        {"uncertainty", m.uncertainty ? "±" + format_uncertainty(m.uncertainty) : unknown},
        {"marginal", m.marginal},
        {"key", m.key},
        {"detail",
         text_or_false(m.endured ? fmt::format("after {} {}", *m.endured, run.endured.unit) : pretty_unit(m.detail))},
        {"value", format_value(m.value, m.limit)},
        {"unit", pretty_unit(m.unit)},
        {"min", format_bound(m.limit.min)},
        {"typ", format_bound(m.limit.typ)},
        {"max", format_bound(m.limit.max)},
        {"margin", format_margin(m.value, m.limit)},
        {"result", name_of(m.verdict)}});
  }
  return rows;
}

list notes(const RunRecord& run, NoteKind kind) {
  list rows;
  for (const auto& note : run.notes_of(kind)) {
    rows.push_back(pair(note.subject, pretty_unit(note.text)));
  }
  return rows;
}

list not_measured(const RunRecord& run) {
  std::map<std::string, std::string> by_reason;
  for (const auto& note : run.notes_of(NoteKind::not_measured)) {
    auto& labels = by_reason[upper(note.text.substr(0, 1)) + note.text.substr(1)];
    labels += (labels.empty() ? "" : "; ") + find_key(note.subject).value_or(Key{.label = note.subject}).label;
  }
  list rows;
  for (const auto& [reason, labels] : by_reason) {
    rows.push_back(pair(reason, labels));
  }
  return rows;
}

list timings(const RunRecord& run) {
  constexpr std::array words{"Verified by scope", "Not met", "Kept by the station", "Not verified"};
  list rows;
  auto by_label = run.timings;
  std::ranges::sort(by_label, {}, [](const PowerTiming& t) { return std::tuple{t.label.size(), t.label, t.interval}; });
  for (const auto& t : by_label) {
    const bool tied = t.status == TimingStatus::missed && !t.measured;
    rows.emplace_back(
        object{{"label", t.label},
               {"meaning", std::string{describe(t.interval)}},
               {"min", format_bound(t.milliseconds.min)},
               {"max", format_bound(t.milliseconds.max)},
               {"measured", t.measured ? format_value(*t.measured, t.milliseconds) : ""},
               {"status", tied ? "Not kept: the signals are tied" : words.at(static_cast<std::size_t>(t.status))}});
  }
  return rows;
}

list instruments(const RunRecord& run) {
  list rows;
  for (const auto& i : run.instruments) {
    rows.push_back(pair(
        fmt::format("{} ({})", i.name, i.role),
        i.calibration_due.empty() ? i.identity : fmt::format("{}; calibration due {}", i.identity, i.calibration_due)));
  }
  return rows;
}

list charts(const RunRecord& run) {
  list rows;
  for (const auto& chart : charts_of(run)) {
    rows.emplace_back(object{{"title", chart.title}, {"caption", chart.caption}, {"svg", to_svg(chart)}});
  }
  return rows;
}

}  // namespace

std::string html_report(const RunRecord& run) {
  constexpr std::array signs{"✓", "✗", "!", "–"};
  const auto rows = measurements(run);
  const auto left_out = run.measurements.size() - rows.size();
  const data page{object{
      {"serial", run.header.serial},
      {"panel", run.header.panel},
      {"id", run.header.id},
      {"software", run.header.software},
      {"simulated", run.header.simulated},
      {"verdict", name_of(run.outcome.verdict)},
      {"sign", signs.at(static_cast<std::size_t>(run.outcome.verdict))},
      {"summary", summary(run)},
      {"error", text_or_false(run.outcome.error)},
      {"identity", identity(run)},
      {"deviations", notes(run, NoteKind::deviation)},
      {"measurements", section(rows)},
      {"left_out", text_or_false(left_out > 0 ? std::to_string(left_out) : "")},
      {"charts", charts(run)},
      {"not_measured", section(not_measured(run))},
      {"conditions", section(notes(run, NoteKind::condition))},
      {"defects", section(notes(run, NoteKind::defect))},
      {"timings", section(timings(run))},
      {"timing_diagram", to_svg(timing_diagram(run.timings))},
      {"guarded", run.header.decision == Decision::guarded},
      {"retries", section(notes(run, NoteKind::retry))},
      {"instruments", section(instruments(run))},
      {"style", std::string{embedded_text("reports/templates/report.css")}},
  }};
  return kainjow::mustache::mustache{std::string{embedded_text("reports/templates/run.html")}}.render(page);
}

std::string report_file_name(const RunHeader& header) {
  auto serial = header.serial.substr(0, 64);
  std::ranges::replace_if(
      serial, [](char c) { return !is_letter(c) && !is_digit(c) && c != '-'; }, '_');
  return fmt::format("{}{}-{}.html", serial.starts_with('-') ? "_" : "", serial, header.id);
}

}  // namespace panelqc
