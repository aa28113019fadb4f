#include "reports/wording/text.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "core/base/catalogue.hpp"
#include "core/base/clock.hpp"
#include "metrology/limits/comparison.hpp"
#include "metrology/limits/limits.hpp"
#include "reports/wording/wording.hpp"

namespace panelqc {
namespace {

std::size_t characters(std::string_view text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return byte < 0x80 || byte >= 0xC0; });
}

}  // namespace

std::string text_table(const TextRows& rows, std::string_view alignment) {
  std::vector<std::size_t> widths(alignment.size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], characters(row[i]));
    }
  }
  std::string table;
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - characters(row[i]), ' ');
      table += (alignment[i] == '<' ? row[i] + padding : padding + row[i]) + "  ";
    }
    table.resize(table.find_last_not_of(' ') + 1);
    table += '\n';
  }
  return table;
}

std::string run_text(const RunRecord& run) {
  TextRows rows{{"Key", "Value", "+/-", "Unit", "Min", "Typ", "Max", "Result"}};
  for (const auto& m : run.measurements) {
    // An endurance test shows only where it stands now, and what failed on the way.
    if (m.verdict == Judgement::fail || !m.endured || &m == run.find(m.key)) {
      const auto remark = m.marginal ? "marginal" : m.detail.text;
      const auto printed = format_measured(m.value, m.uncertainty, m.limit);
      rows.push_back({m.key, printed.value, printed.uncertainty, m.unit, format_bound(m.limit.min),
                      format_bound(m.limit.typ), format_bound(m.limit.max), name_of(m.verdict),
                      m.verdict == Judgement::fail || m.marginal ? "<< " + remark : ""});
    }
  }
  auto text = run.measurements.empty() ? "" : text_table(rows, "<>><>>><<") + "\n";
  if (run.endured.of > 0) {
    text += fmt::format("Endured: {}.\n", endurance(run));
  }
  const auto& catalogue = MessageCatalogue::of_terminal();
  const auto missing = run.notes_of(NoteKind::not_measured);
  if (!missing.empty()) {
    text += fmt::format("Not measured: {} of the datasheet's rows. The report says which.\n", missing.size());
  }
  for (const auto& note : run.notes_of(NoteKind::history)) {
    text += fmt::format("History: {}\n", catalogue.word(note.message));
  }
  for (const auto& note : run.notes_of(NoteKind::deviation)) {
    text += fmt::format("Deviation: {}\n", catalogue.word(note.message));
  }
  if (!run.outcome.grade.empty()) {
    text += fmt::format("Grade: {}\n", run.outcome.grade);
  }
  if (!run.outcome.bins.empty()) {
    text += fmt::format("Bins: {}\n", bins_text(run.outcome.bins));
  }
  text += fmt::format("{}{}{}  {} {}  {}\n", run.header.purpose == RunPurpose::trial ? "TRIAL " : "",
                      name_of(run.outcome.verdict), run.header.simulated ? " (SIMULATED)" : "", run.header.panel,
                      run.header.serial, summary(run));
  if (!run.outcome.error.empty()) {
    text += catalogue.word(run.outcome.error) + "\n";
  }
  return text + (run.outcome.safe_to_unplug
                     ? "The panel is off and can be unplugged.\n"
                     : "DO NOT UNPLUG the panel until you have switched the supply off by hand.\n");
}

std::string spec_text(const PanelSpec& panel) {
  TextRows rows{{"Key", "Min", "Typ", "Max", "Unit", ""}};
  for (const auto& [key, limit, where] : panel.limits) {
    rows.push_back({key.name, format_bound(limit.min), format_bound(limit.typ), format_bound(limit.max),
                    std::string{symbol(key.unit)}, key.label.text});
  }
  auto text = fmt::format("{} {}, {}, {} bits\n\n{}", panel.maker, panel.name, to_string(panel.pixels), panel.bits,
                          text_table(rows, "<>>><<"));
  for (const auto& stand_in : panel.stand_ins) {
    text += stand_in.text + "\n";
  }
  return text;
}

std::string coverage_text(const std::vector<CoverageRow>& coverage) {
  std::string text;
  for (const auto& [status, heading] : {std::pair{Covered::measured, "MEASURED"},
                                        {Covered::condition, "APPLIED AS A CONDITION"},
                                        {Covered::out_of_reach, "OUT OF A STATION'S REACH"}}) {
    std::vector<std::string> groups;
    for (const auto& row : coverage) {
      if (row.status == status && std::ranges::count(groups, row.how) == 0) {
        groups.push_back(row.how);
      }
    }
    text += fmt::format("\n{}\n", heading);
    for (const auto& how : groups) {
      text += fmt::format("  {}:\n", how);
      for (const auto& row : coverage) {
        if (row.status == status && row.how == how) {
          text += fmt::format("      {:<48} {}\n", row.row, row.value);
        }
      }
    }
  }
  return text;
}

std::string comparison_text(const RunRecord& before, const RunRecord& after) {
  const auto run_row = [](const char* which, const RunRecord& run) {
    const auto& h = run.header;
    return std::vector<std::string>{
        which,    h.id.substr(0, 8), day_of(h.started_at),         h.panel,
        h.serial, h.sequence,        name_of(run.outcome.verdict), h.simulated ? "SIMULATED" : ""};
  };
  const auto value = [](const std::optional<Measurement>& m) { return m ? format_value(m->value, m->limit) : "-"; };
  const auto verdict = [](const std::optional<Measurement>& m) { return m ? name_of(m->verdict) : "-"; };
  TextRows rows{{"Key", "Before", "After", "Unit", "Change", "%", "Result"}};
  for (const auto& c : changes(before, after)) {
    const auto difference = c.difference();
    const auto percent = c.percent();
    rows.push_back({c.key, value(c.before), value(c.after), c.unit, difference ? format_change(*difference) : "",
                    percent ? fmt::format("{:+.1f}", *percent) : "",
                    verdict(c.before) == verdict(c.after)
                        ? verdict(c.after)
                        : fmt::format("{} -> {}", verdict(c.before), verdict(c.after))});
  }
  return fmt::format("{}{}\n{}", text_table({run_row("Before", before), run_row("After", after)}, "<<<<<<<<"),
                     before.header.serial == after.header.serial ? "" : "These are two different panels.\n",
                     text_table(rows, "<>><>><"));
}

std::string edid_text(const Edid& edid) {
  TextRows rows{
      {"manufacturer", edid.manufacturer},
      {"product code", fmt::format("0x{0:04X} ({0})", edid.product_code)},
      {"text", fmt::format("{}", fmt::join(edid.text, ", "))},
      {"version", edid.version},
      {"timing", edid.timing ? fmt::format("{} at {:.2f} Hz, {:.2f} MHz", to_string(edid.timing->resolution()),
                                           edid.timing->frame_rate().value, edid.timing->pixel_clock.value / 1e6)
                             : "none in the base block"}};
  for (const auto& [name, colour] : edid.colours()) {
    rows.push_back({name, fmt::format("{:.4f}, {:.4f}", colour.x, colour.y)});
  }
  rows.push_back({"checksum", edid.checksum_ok ? "correct" : "WRONG"});
  if (edid.missing_blocks > 0) {
    rows.push_back({"extensions", fmt::format("{} declared, but not in this file", edid.missing_blocks)});
  }
  for (const auto& problem : edid.problems) {
    rows.push_back({"PROBLEM", problem});
  }
  return text_table(rows, "<<");
}

}  // namespace panelqc
