#include <array>

#include <fmt/format.h>
#include <unistd.h>

#include "core/files.hpp"
#include "instruments/equipment.hpp"
#include "instruments/sim/simulated_bench.hpp"
#include "reports/html.hpp"
#include "reports/json.hpp"
#include "reports/text.hpp"
#include "station/cli/arguments.hpp"
#include "station/cli/console.hpp"
#include "station/signals.hpp"

namespace panelqc {
namespace {

namespace fs = std::filesystem;

struct Finished {
  RunRecord record;
  std::vector<fs::path> reports;
};

// Better to find out now than after half an hour.
void require_writable(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error || ::access(folder.c_str(), W_OK) != 0) {
    throw InputError{{folder.string()},
                     fmt::format("cannot write reports here: {}.", error ? error.message() : last_system_error())};
  }
}

Finished inspect_one(const Options& options, const std::stop_token& stop, bool with_progress) {
  const auto plan = open_plan(options);
  const auto labels = checked(options.labels);
  std::optional<sim::SimulatedBench> simulated;
  if (plan.bench.in_process()) {
    simulated.emplace(plan.panel, plan.bench, simulation_of(options));
  } else if (!options.true_values.empty() || options.seed) {
    throw InputError{"--sim-set and --sim-seed need a bench that is simulated in this process, such as --bench sim."};
  }
  require_writable(options.reports);
  Store store{options.db, Store::Open::or_create};

  SimulatedClock simulated_clock;
  RealClock real_clock;
  Clock& clock = simulated ? static_cast<Clock&>(simulated_clock) : real_clock;
  Console console;
  Station station{simulated ? simulated->connector(clock) : connect_for_real, clock, console, store, {}, stop};
  if (with_progress) {
    station.show = [&](const Progress& progress) { console.show(progress); };
  }
  Finished finished{inspect(plan, labels, station)};
  for (const auto& abuse : simulated ? simulated->abuses(clock.now()) : std::vector<std::string>{}) {
    print_error(fmt::format("The simulated panel was abused: {}.\n", abuse));
  }
  try {
    const auto path = options.reports / fs::path{report_file_name(finished.record.header)};
    write_file(path, html_report(finished.record));
    finished.reports.push_back(path);
  } catch (const StationFault& fault) {
    print_error(fmt::format("{} `panelqc report {}` makes it again.\n", fault.what(), finished.record.header.id));
  }
  return finished;
}

}  // namespace

Exit run_command(const Options& options) {
  const StopOnSignal signals;
  const auto [record, reports] = inspect_one(options, signals.token(), true);
  if (options.json) {
    print(run_json(record, reports) + "\n");
    print_error(record.outcome.error.empty() ? "" : record.outcome.error + "\n");
  } else {
    print("\n" + run_text(record));
    print(reports.empty() ? "" : fmt::format("Report: {}\n", reports.front().string()));
  }
  constexpr std::array exits{Exit::pass, Exit::fail, Exit::error, Exit::aborted};
  return exits.at(static_cast<std::size_t>(record.outcome.verdict));
}

Exit demo_command(const Options& options) {
  struct Sample {
    std::string panel;
    std::vector<std::string> faults;
    std::string story;
  };
  const std::vector<Sample> samples{
      {"B140RTN02.1", {}, "a typical panel"},
      {"B140RTN02.1", {"contrast=440", "uniformity_13=1.62"}, "grey blacks and a dim corner"},
      {"B101UAT02.2", {}, "a typical panel"},
      {"B141EW04-V6", {"response_fall=19", "white_y=0.354"}, "slow, and too green"},
      {"B156XTN04.1", {"lit=0"}, "a dead backlight"},
      {"B140RW02-V1", {}, "a typical panel"}};
  const StopOnSignal signals;
  const auto folder = fs::absolute(options.path.empty() ? "panelqc-demo" : options.path);
  Options run{.db = options.db.empty() ? (folder / "panelqc.db").string() : options.db,
              .reports = (folder / "reports").string(),
              .sequence = "incoming",
              .bench = "sim"};
  TextRows rows{{"Serial", "Panel", "Simulated as", "Verdict", "Failed"}};
  std::vector<std::string> documents;
  for (const auto& sample : samples) {
    throw_if_stopped(signals.token());
    run.panel = sample.panel;
    run.true_values = sample.faults;
    run.labels = {fmt::format("DEMO-{}", rows.size()), "DEMO", ""};
    const auto [record, reports] = inspect_one(run, signals.token(), false);
    std::string failed;
    for (const auto& m : record.measurements) {
      failed += m.verdict == Judgement::fail ? m.key + " " : "";
    }
    rows.push_back({record.header.serial, sample.panel, sample.story, name_of(record.outcome.verdict), failed});
    documents.push_back(run_json(record, reports));
  }
  print(options.json ? fmt::format("[{}]\n", fmt::join(documents, ",\n"))
                     : fmt::format("{}\nAll of these are SIMULATED.\nReports:  {}\nDatabase: {}\n",
                                   text_table(rows, "<<<<<"), run.reports, run.db));
  return Exit::pass;
}

}  // namespace panelqc
