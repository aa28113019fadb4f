#include <fmt/format.h>

#include "reports/json/json.hpp"
#include "reports/wording/text.hpp"
#include "station/cli/commands/inspecting/demo_history.hpp"
#include "station/cli/commands/inspecting/one_panel.hpp"
#include "station/cli/commands/inspecting/serving.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"
#include "station/safety/signals.hpp"

namespace panelqc {
namespace {

void inspect_samples(const Context& context, const std::stop_token& stop) {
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
  TextRows rows{{"Serial", "Panel", "Simulated as", "Verdict", "Limits not judged", "Failed"}};
  std::vector<std::string> documents;
  for (const auto& sample : samples) {
    throw_if_stopped(stop);
    const OnePanel asked{.files = {"incoming", sample.panel, "sim"},
                         .simulation = {sample.faults},
                         .serial = fmt::format("DEMO-{}", rows.size()),
                         .lot = "DEMO",
                         .shows_progress = false};
    const auto [record, reports, after_fault] = inspect_one(asked, context, stop);
    std::string failed;
    for (const auto& m : record.measurements) {
      if (m.verdict == Judgement::fail) {
        failed += m.key + " ";
      }
    }
    rows.push_back({record.header.serial, sample.panel, sample.story, name_of(record.outcome.verdict),
                    std::to_string(record.not_judged), failed});
    documents.push_back(run_json(record, reports));
  }
  print(context.json ? json_array(documents) + "\n"
                     : fmt::format("{}\nAll of these are SIMULATED.\nReports:  {}\nDatabase: {}\n",
                                   text_table(rows, "<<<<><"), context.reports, context.db));
}

class DemoCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("DIR", &folder_, "The folder for its reports and database, if not panelqc-demo");
    flags.add("--db", &db_, "Another database");
    flags.add("--serve", &serves_, "Open the console instead, on the simulated bench and with a history");
    flags.add("--bench", &serving_.bench, "With --serve: sim-rack, for four slots",
              {.choices = {"sim", "sim-rack"}, .needs = {"--serve"}});
    declare_port(flags, serving_.port);
  }

  Exit run(const Context& context) override {
    const StopOnSignal signals;
    const auto folder = std::filesystem::absolute(folder_);
    const Context own{.json = context.json,
                      .db = db_.empty() ? (folder / "panelqc.db").string() : db_,
                      .reports = (folder / "reports").string()};
    if (serves_) {
      make_history(own.db, signals.token());
      return serve(serving_, own, signals.token());
    }
    inspect_samples(own, signals.token());
    return Exit::pass;
  }

private:
  std::string folder_{"panelqc-demo"};
  std::string db_;
  bool serves_{};
  Serving serving_{.bench = "sim"};
};

}  // namespace

// The demo keeps to its own folder, and never touches a station's bench or records.
CommandKind demo_command() {
  return {.words = "demo",
          .purpose = "Inspect a few good and bad simulated panels",
          .command = std::make_shared<DemoCommand>(),
          .reads_settings = false};
}

}  // namespace panelqc
