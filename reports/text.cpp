#include "reports/text.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "metrology/limits.hpp"
#include "reports/wording.hpp"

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
  TextRows rows{{"Key", "Value", "Unit", "Min", "Typ", "Max", "Result"}};
  for (const auto& m : run.measurements) {
    rows.push_back({m.key, format_value(m.value, m.limit), m.unit, format_bound(m.limit.min), format_bound(m.limit.typ),
                    format_bound(m.limit.max), name_of(m.verdict),
                    m.verdict == Judgement::fail ? "<< " + m.detail : ""});
  }
  auto text = run.measurements.empty() ? "" : text_table(rows, "<><>>><<") + "\n";
  const auto missing = run.notes_of(NoteKind::not_measured);
  if (!missing.empty()) {
    text += fmt::format("Not measured: {} of the panel's limits. The report lists them.\n", missing.size());
  }
  for (const auto& note : run.notes_of(NoteKind::deviation)) {
    text += fmt::format("Deviation: {}\n", note.text);
  }
  text += fmt::format("{}{}  {} {}  {}\n", name_of(run.outcome.verdict), run.header.simulated ? " (SIMULATED)" : "",
                      run.header.panel, run.header.serial, summary(run));
  if (!run.outcome.error.empty()) {
    text += run.outcome.error + "\n";
  }
  return text + (run.outcome.safe_to_unplug
                     ? "The panel is off and can be unplugged.\n"
                     : "DO NOT UNPLUG the panel until you have switched the supply off by hand.\n");
}

std::string spec_text(const PanelSpec& panel) {
  TextRows rows{{"Key", "Min", "Typ", "Max", "Unit", ""}};
  for (const auto& [key, limit] : panel.limits) {
    rows.push_back({key.name, format_bound(limit.min), format_bound(limit.typ), format_bound(limit.max),
                    std::string{symbol(key.unit)}, key.label});
  }
  return fmt::format("{} {}, {}, {} bits\n\n{}", panel.maker, panel.name, to_string(panel.pixels), panel.bits,
                     text_table(rows, "<>>><<"));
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
