#include <fmt/format.h>

#include "core/base/files.hpp"
#include "reports/json/json.hpp"
#include "reports/json/quality_json.hpp"
#include "reports/wording/text.hpp"
#include "reports/wording/wording.hpp"
#include "station/app/library.hpp"
#include "station/app/reporting.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/console.hpp"
#include "station/cli/common/output.hpp"

namespace panelqc {
namespace {

Exit print_lot(const LotStatus& status, const Options& options) {
  print(options.json ? lot_json(status) + "\n" : to_text(lot_document(status, {})));
  return Exit::pass;
}

LotRequest request_in(const Options& options) {
  auto request = options.lot;
  if (!options.path.empty()) {
    request.packing_list = {options.path, read_file(options.path, largest_table_file), options.hints};
  }
  return request;
}

}  // namespace

Exit lot_correct_command(const Options& options) {
  Store store{options.db, Store::Open::existing};

  return print_lot(correct_packing_list(store, request_in(options)), options);
}

Exit lot_open_command(const Options& options) {
  auto request = request_in(options);
  const auto panel = open_panel(options.panel);
  for (const auto& sequence : options.lot_sequences) {
    request.sequences.push_back(open_source(FileKind::sequence, sequence));
  }

  Store store{options.db, Store::Open::or_create};
  return print_lot(open_lot(store, request, panel), options);
}

Exit lot_show_command(const Options& options) {
  const Store store{options.db, Store::Open::to_read};
  return print_lot(lot_status(store, lot_named(store, options.lot.name)), options);
}

Exit lot_list_command(const Options& options) {
  TextRows rows{{"Lot", "Opened", "Supplier", "Panel", "Size", "Decision", "Alerts", "Deviations", ""}};
  std::vector<std::string> documents;
  for (const auto& summary : recent_lots({options.db, Store::Open::to_read}, std::numeric_limits<int>::max())) {
    const auto& [lot, standing, alerts, deviations] = summary;
    rows.push_back({lot.name, lot.opened_at.substr(0, 10), lot.supplier, lot.panel, std::to_string(lot.size),
                    name_of(standing), alerts > 0 ? std::to_string(alerts) : "",
                    deviations > 0 ? std::to_string(deviations) : "", lot.simulated ? "SIMULATED" : ""});
    documents.push_back(lot_summary_json(summary));
  }
  const auto text = documents.empty() ? "No lot has been opened.\n" : text_table(rows, "<<<<><>><");
  print(options.json ? json_array(documents) + "\n" : text);
  return Exit::pass;
}

// Lots whose names differ only in what a file's name cannot hold must not overwrite each other's reports.
Exit lot_report_command(const Options& options) {
  const Store store{options.db, Store::Open::to_read};
  const auto lot = lot_named(store, options.lot.name);
  const auto stem = file_stem(lot.name);
  print(paths_text(write_document(lot_report(store, lot.name),
                                  "lot-" + (stem == lot.name ? stem : stem + "-" + file_stem(lot.opened_at)), options),
                   options.json));
  return Exit::pass;
}

Exit ruling_command(const Options& options) {
  Store store{options.db, Store::Open::existing};
  const auto rulings = make_ruling(store, options.ruling);
  const auto lot = find_lot(store, rulings.back().lot);
  const auto where = lot ? " " + lot_line(lot_status(store, *lot)) : "";
  print((options.json ? rulings_json(rulings) : "Recorded. The result itself is unchanged." + where) + "\n");
  return Exit::pass;
}

Exit sampling_command(const Options& options) {
  const auto& asked = options.lot;
  const int size = parse_lot_size(asked.size);
  const auto level = parse_level(asked.level);
  ClassPlan found{
      .aql = parse_aql(asked.aqls.at(0)),
      .severity = asked.severity.empty() ? Severity::normal : named<Severity>(asked.severity, "--severity")};
  found.plan = sampling_plan(size, level, found.aql, found.severity);
  const auto [sample_size, accept, reject] = found.plan;
  print(options.json ? sampling_json(size, level, found) + "\n"
                     : fmt::format("Test {} of {}. Accept with {} defective or fewer, and reject with {} or "
                                   "more.\nMIL-STD-105E, level {}, letter {}, AQL {}, {} inspection.\n",
                                   sample_size, size, accept, reject, name_of(level), code_letter(size, level),
                                   found.aql.value, name_of(found.severity)));
  return Exit::pass;
}

}  // namespace panelqc
