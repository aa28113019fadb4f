#include "station/cli/run.hpp"

#include <array>

#include <fmt/format.h>
#include <unistd.h>

#include "core/files.hpp"
#include "instruments/equipment.hpp"
#include "instruments/sim/simulated_bench.hpp"
#include "instruments/sim/simulated_operator.hpp"
#include "reports/html.hpp"
#include "reports/json.hpp"
#include "reports/text.hpp"
#include "station/bench_lock.hpp"
#include "station/cli/arguments.hpp"
#include "station/cli/console.hpp"
#include "station/guardian.hpp"
#include "station/signals.hpp"

namespace panelqc {
namespace {

namespace fs = std::filesystem;

// Better to find out now than after half an hour.
void require_writable(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error || ::access(folder.c_str(), W_OK) != 0) {
    throw InputError{{folder.string()},
                     fmt::format("cannot write reports here: {}.", error ? error.message() : last_system_error())};
  }
}

}  // namespace

Finished inspect_one(const Options& options, const std::stop_token& stop, bool with_progress) {
  auto plan = open_plan(options);
  const auto labels = checked(options.labels);
  std::optional<sim::SimulatedBench> simulated;
  if (plan.bench.in_process()) {
    simulated.emplace(plan.panel, plan.bench, simulation_of(options, plan.panel));
  } else if (!options.true_values.empty() || options.seed || options.calibration_errors || !options.faults.empty()) {
    throw InputError{"The --sim flags need a bench that is simulated in this process, such as --bench sim."};
  }
  for (const auto& fault : faults_of(options)) {
    simulated.value().inject(fault);
  }
  require_writable(options.reports);
  std::optional<BenchLock> lock;
  std::optional<Guardian> guardian;
  if (!simulated && plan.bench.vdd) {
    lock.emplace(plan.bench, stop);
    guardian.emplace(plan.panel, plan.bench);
  }
  Store store{options.db, options.continues.empty() ? Store::Open::or_create : Store::Open::existing};
  if (const auto* generator = plan.bench.find(Role::generator); lock && generator != nullptr) {
    store.close_interrupted(to_string(generator->address));
  }
  const auto interrupted =
      options.continues.empty() ? RunRecord{} : prepare_to_continue(options.continues, plan, labels, store);

  SimulatedClock simulated_clock;
  RealClock real_clock;
  Clock& clock = simulated ? static_cast<Clock&>(simulated_clock) : real_clock;
  Console console;
  std::optional<sim::SimulatedOperator> stand_in;
  Operator* person = &console;
  if (simulated && !options.ask) {
    person = &stand_in.emplace(simulated->fixture(), plan.bench, clock, console);
  }
  Station station{simulated ? simulated->connector(clock) : connect_for_real, clock, *person, store, {}, stop};
  if (with_progress) {
    station.show = [&](const Progress& progress) { console.show(progress); };
  }
  Finished finished{inspect(plan, labels, station, interrupted)};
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

Exit print_run(const Finished& finished, const Options& options) {
  const auto& [record, reports] = finished;
  if (options.json) {
    print(run_json(record, reports) + "\n");
    print_error(record.outcome.error.empty() ? "" : record.outcome.error + "\n");
  } else {
    const bool interrupted = record.outcome.verdict == Verdict::error || record.outcome.verdict == Verdict::aborted;
    print("\n" + run_text(record));
    print(reports.empty() ? "" : fmt::format("Report: {}\n", reports.front().string()));
    print(interrupted && record.endured.of > 0
              ? fmt::format("To go on, run it again with --continue {}\n", record.header.id.substr(0, 8))
              : "");
  }
  constexpr std::array exits{Exit::pass, Exit::fail, Exit::error, Exit::aborted};
  return exits.at(static_cast<std::size_t>(record.outcome.verdict));
}

Exit run_command(const Options& options) {
  const StopOnSignal signals;
  return print_run(inspect_one(options, signals.token(), true), options);
}

}  // namespace panelqc
