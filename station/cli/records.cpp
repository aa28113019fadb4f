#include <fstream>
#include <iostream>

#include <fmt/format.h>

#include "core/files.hpp"
#include "instruments/recording/recording.hpp"
#include "reports/csv.hpp"
#include "reports/html.hpp"
#include "reports/json.hpp"
#include "reports/text.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/console.hpp"

// The commands that read the store.
namespace panelqc {
namespace {

namespace fs = std::filesystem;

RunFilter filter_of(const Options& options) {
  return {options.labels.serial, options.panel, options.labels.lot, options.verdict};
}

void refuse_to_overwrite_database(const Options& options) {
  if (std::error_code ignored; fs::equivalent(options.output, options.db, ignored)) {
    throw InputError{{options.output}, "this is the database itself. Nothing was written."};
  }
}

// Writes each element as it comes, so that memory stays flat.
class JsonArray {
public:
  explicit JsonArray(std::ostream& out) : out_{&out} {}

  void add(const std::string& element) { *out_ << (std::exchange(empty_, false) ? "[" : ",\n") << element; }
  void close() { *out_ << (empty_ ? "[]\n" : "]\n"); }

private:
  std::ostream* out_;
  bool empty_{true};
};

}  // namespace

Exit runs_command(const Options& options) {
  const Store store{options.db, Store::Open::existing};
  if (options.json) {
    JsonArray array{std::cout};
    store.each_run(filter_of(options), [&](RunNumber, const RunRecord& run) { array.add(run_summary_json(run)); });
    array.close();
    return Exit::pass;
  }
  TextRows rows{{"Id", "Started (UTC)", "Serial", "Panel", "Sequence", "Lot", "Verdict", ""}};
  store.each_run(filter_of(options), [&](RunNumber, const RunRecord& run) {
    const auto& h = run.header;
    rows.push_back({h.id.substr(0, 8), replace_all(h.started_at.substr(0, 19), "T", " "), h.serial, h.panel, h.sequence,
                    h.lot, name_of(run.outcome.verdict) + (run.finished_at.empty() ? " (unfinished)" : ""),
                    h.simulated ? "SIMULATED" : ""});
  });
  print(rows.size() > 1 ? text_table(rows, "<<<<<<<<") : "No runs match.\n");
  return Exit::pass;
}

Exit report_command(const Options& options) {
  const Store store{options.db, Store::Open::existing};
  refuse_to_overwrite_database(options);
  const auto run = store.load(store.find(options.names.front()));
  const std::vector paths{options.output.empty() ? options.reports / fs::path{report_file_name(run.header)}
                                                 : fs::path{options.output}};
  write_file(paths.front(), html_report(run));
  print((options.json ? run_json(run, paths) : paths.front().string()) + "\n");
  return Exit::pass;
}

Exit traffic_command(const Options& options) {
  const Store store{options.db, Store::Open::existing};
  refuse_to_overwrite_database(options);
  const auto number = store.find(options.names.front());
  const auto text = recording_text(store.load(number), store.traffic(number));
  if (options.output.empty()) {
    print(options.json ? flat_json({{"recording", text}}) + "\n" : text);
  } else {
    write_file(options.output, text);
    print((options.json ? list_json("files", {options.output}) : options.output) + "\n");
  }
  return Exit::pass;
}

Exit compare_command(const Options& options) {
  const Store store{options.db, Store::Open::existing};
  const auto before = store.load(store.find(options.names.at(0)), false);
  const auto after = store.load(store.find(options.names.at(1)), false);
  if (before.header.simulated != after.header.simulated) {
    throw InputError{"one of these runs is simulated and the other is real, and the two never mix."};
  }
  print(options.json ? comparison_json(before, after) + "\n" : comparison_text(before, after));
  return Exit::pass;
}

Exit export_command(const Options& options) {
  const Store store{options.db, Store::Open::existing};
  refuse_to_overwrite_database(options);
  const bool implied = options.json || options.raw || lower(options.output).ends_with(".json");
  const bool json = options.format.empty() ? implied : same_ignoring_case(options.format, "json");
  if (!json && (options.json || options.raw)) {
    throw InputError{"--json and --raw do not go with --format csv."};
  }
  std::vector<RunNumber> named(options.names.size());
  std::ranges::transform(options.names, named.begin(), [&](const std::string& id) { return store.find(id); });

  std::ofstream file;
  if (!options.output.empty()) {
    file.open(options.output, std::ios::binary);
  }
  auto& out = options.output.empty() ? std::cout : file;
  JsonArray array{out};
  const auto write = [&](RunNumber number) {
    const auto run = store.load(number, options.raw);
    json ? array.add(options.raw ? raw_run_json(run) : run_json(run)) : void(out << csv_rows(run));
  };
  out << (json ? "" : csv_header());
  std::ranges::for_each(named, write);
  if (named.empty()) {
    store.each_run(filter_of(options), [&](RunNumber number, const RunRecord&) { write(number); });
  }
  if (json) {
    array.close();
  }
  if (!out.flush()) {
    throw StationFault{fmt::format("{}: cannot write the export: {}.",
                                   options.output.empty() ? "stdout" : options.output, last_system_error())};
  }
  print(options.json && !options.output.empty() ? list_json("files", {options.output}) + "\n" : "");
  return Exit::pass;
}

}  // namespace panelqc
