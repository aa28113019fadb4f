#include "reports/exports/exports.hpp"

#include <utility>

#include "reports/json/json.hpp"
#include "reports/wording/wording.hpp"

namespace panelqc {

template <>
const Names& enum_names<ExportFormat>() {
  static const Names names{"csv", "json", "xlsx", "junit", "csv-excel", "csv-excel-comma"};
  return names;
}

const Names& export_extensions() {
  static const Names extensions{".csv", ".json", ".xlsx", ".xml", ".csv", ".csv"};
  return extensions;
}

void export_runs(ExportFormat format, const RunSource& runs, const Sink& sink) {
  switch (format) {
    case ExportFormat::csv:
      return export_csv(runs, sink);
    case ExportFormat::csv_excel:
      return export_csv(runs, sink, CsvDialect::excel);
    case ExportFormat::csv_excel_comma:
      return export_csv(runs, sink, CsvDialect::excel_comma);
    case ExportFormat::json:
      return export_json(
          runs, [](const RunRecord& run) { return run_json(run); }, sink);
    case ExportFormat::xlsx:
      return export_xlsx(runs, sink);
    case ExportFormat::junit:
      return export_junit(runs, sink);
  }
}

void export_json(const RunSource& runs, const std::function<std::string(const RunRecord&)>& convert, const Sink& sink) {
  bool empty = true;
  runs([&](const RunRecord& run) { sink((std::exchange(empty, false) ? "[" : ",\n") + convert(run)); });
  sink(empty ? "[]\n" : "]\n");
}

void each_sheet_row(const RunSource& runs, const std::function<void(const SheetCells&)>& visit) {
  const SheetCells headings{"run_id",    "started_at",  "serial",      "panel",    "sequence", "lot",   "operator",
                            "simulated", "run_verdict", "key",         "value",    "unit",     "min",   "typ",
                            "max",       "verdict",     "uncertainty", "marginal", "rulings",  "basis", "bench",
                            "slot",      "purpose",     "grade",       "bins",     "revisions"};
  visit(headings);
  runs([&](const RunRecord& run) {
    const auto& h = run.header;
    std::string rulings;
    for (const auto& ruling : run.rulings) {
      rulings += (rulings.empty() ? "" : " ") + name_of(ruling.kind);
    }
    std::string revisions;
    for (const auto& revision : run.revisions) {
      revisions += fmt::format("{}{} {}", revisions.empty() ? "" : ", ", revision.name, revision.number);
    }
    const SheetCells of_run{
        rulings,           name_of(run.outcome.basis),  h.bench,  std::optional<double>{h.slot}, name_of(h.purpose),
        run.outcome.grade, bins_text(run.outcome.bins), revisions};
    const auto row = [&](const SheetCells& measured) {
      SheetCells cells{h.id,
                       h.started_at,
                       h.serial,
                       h.panel,
                       h.sequence,
                       h.lot,
                       h.operator_name,
                       h.simulated ? "SIMULATED" : "",
                       name_of(run.outcome.verdict)};
      cells.insert(cells.end(), measured.begin(), measured.end());
      cells.resize(headings.size() - of_run.size());
      cells.insert(cells.end(), of_run.begin(), of_run.end());
      visit(cells);
    };
    if (run.measurements.empty()) {
      row({});
    }
    for (const auto& m : run.measurements) {
      row({m.key, std::optional{m.value}, m.unit, m.limit.min, m.limit.typ, m.limit.max, name_of(m.verdict),
           m.uncertainty, m.marginal ? "marginal" : ""});
    }
  });
}

}  // namespace panelqc
