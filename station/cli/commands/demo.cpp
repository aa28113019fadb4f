#include <fmt/format.h>

#include "reports/json/json.hpp"
#include "reports/wording/text.hpp"
#include "station/cli/commands/run.hpp"
#include "station/cli/common/console.hpp"
#include "station/safety/signals.hpp"

namespace panelqc {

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
  const auto folder = std::filesystem::absolute(options.path.empty() ? "panelqc-demo" : options.path);
  Options run{.db = options.db.empty() ? (folder / "panelqc.db").string() : options.db,
              .reports = (folder / "reports").string(),
              .sequence = "incoming",
              .bench = "sim"};
  if (options.serve) {
    run.port = options.port;
    run.bench = options.bench.empty() ? run.bench : options.bench;
    run.json = options.json;
    make_history(run.db, signals.token());
    return serve(run, signals.token());
  }
  TextRows rows{{"Serial", "Panel", "Simulated as", "Verdict", "Limits not judged", "Failed"}};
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
    rows.push_back({record.header.serial, sample.panel, sample.story, name_of(record.outcome.verdict),
                    std::to_string(record.not_judged), failed});
    documents.push_back(run_json(record, reports));
  }
  print(options.json ? json_array(documents) + "\n"
                     : fmt::format("{}\nAll of these are SIMULATED.\nReports:  {}\nDatabase: {}\n",
                                   text_table(rows, "<<<<><"), run.reports, run.db));
  return Exit::pass;
}

}  // namespace panelqc
