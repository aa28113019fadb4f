#include "reports/csv.hpp"

#include <fmt/format.h>

#include "metrology/limits.hpp"

namespace panelqc {
namespace {

// A spreadsheet would run text that starts like a formula. After an apostrophe it stays text.
std::string cell(std::string text) {
  if (!text.empty() && contains("=+-@\t\r", text.substr(0, 1))) {
    text.insert(text.begin(), '\'');
  }
  return text.find_first_of(",;\"\r\n") == std::string::npos ? text : '"' + replace_all(text, "\"", "\"\"") + '"';
}

}  // namespace

std::string csv_header() {
  return "run_id,started_at,serial,panel,sequence,lot,operator,simulated,run_verdict,key,value,unit,min,typ,max,"
         "verdict,uncertainty,marginal\r\n";
}

std::string csv_rows(const RunRecord& run) {
  const auto& h = run.header;
  const auto start =
      fmt::format("{},{},{},{},{},{},{},{},{}", h.id, h.started_at, cell(h.serial), cell(h.panel), cell(h.sequence),
                  cell(h.lot), cell(h.operator_name), h.simulated ? "SIMULATED" : "", name_of(run.outcome.verdict));
  std::string rows = run.measurements.empty() ? start + ",,,,,,,,,\r\n" : "";
  for (const auto& m : run.measurements) {
    rows += fmt::format("{},{},{},{},{},{},{},{},{},{}\r\n", start, cell(m.key), m.value, cell(m.unit),
                        format_bound(m.limit.min), format_bound(m.limit.typ), format_bound(m.limit.max),
                        name_of(m.verdict), format_bound(m.uncertainty), m.marginal ? "marginal" : "");
  }
  return rows;
}

}  // namespace panelqc
