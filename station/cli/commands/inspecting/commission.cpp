#include <fmt/format.h>

#include "core/base/files.hpp"
#include "core/scan/scan.hpp"
#include "instruments/session/recording.hpp"
#include "reports/documents/documents.hpp"
#include "reports/json/json.hpp"
#include "station/app/proving.hpp"
#include "station/cli/commands/inspecting/one_panel.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"
#include "station/safety/signals.hpp"

namespace panelqc {
namespace {

class CommissionCommand final : public Command {
public:
  void declare(Flags& flags) override {
    asked_.files.declare(flags);
    flags.add("--serial", &asked_.serial, "The known panel's serial number", {.shows_default = true});
    declare_assignments(flags, "--known", known_,
                        "A value of that panel from its certificate, as in white_luminance=312. The default is its "
                        "golden reference");
    flags.add("--operator", &asked_.operator_name, "Who is commissioning the bench");
    flags.database();
    flags.reports();
    asked_.simulation.declare(flags);
  }

  Exit run(const Context& context) override {
    const StopOnSignal signals;
    if (const auto known = known_values(context); !known.empty()) {
      asked_.files.parameters.insert(asked_.files.parameters.begin(), "known=" + known);
    }
    auto [run, files, after_fault] = inspect_one(asked_, context, signals.token());
    const Store store{context.db, Store::Open::existing};
    const auto& recording =
        files.emplace_back(std::filesystem::path{context.reports} / (file_stem(run.header) + ".rec"));
    write_file(recording, recording_text(run, store.traffic(store.find(run.header.id))));
    if (context.json) {
      print(run_json(run, files) + "\n");
    } else {
      auto document = run_document(run, step_keys());
      std::erase_if(document.sections, [](const Section& section) {
        return std::ranges::count(Names{"Conditions", "Instruments"}, section.heading.text) > 0;
      });
      // The advice leads the report, but in a terminal the last lines are the ones in view.
      std::stable_partition(document.sections.begin(), document.sections.end(),
                            [](const Section& section) { return section.heading.text != "What to change"; });
      document = translated(document, MessageCatalogue::of_terminal());
      print(fmt::format(
          "\n{}\nReport: {}\nRecording: {}\n{}\n", to_text(document), files.front().string(), recording.string(),
          run.outcome.safe_to_unplug ? "The panel is off and can be unplugged."
                                     : "DO NOT UNPLUG the panel until you have switched the supply off by hand."));
    }
    return run.outcome.error.code == "bench_not_proved" && run.outcome.safe_to_unplug ? Exit::fail
                                                                                      : exit_for(run.outcome.verdict);
  }

private:
  [[nodiscard]] std::string known_values(const Context& context) const {
    if (!known_.empty() || !std::filesystem::exists(context.db)) {
      return fmt::to_string(fmt::join(known_, "; "));
    }
    const auto panel = open_panel(context, asked_.files.panel);
    return known_from_reference(Store{context.db, Store::Open::existing}, open_bench(asked_.files.bench), panel.name,
                                read_scan(asked_.serial, panel.label).serial);
  }

  OnePanel asked_{.serial = "KNOWN-PANEL", .purpose = RunPurpose::commissioning};
  std::vector<std::string> known_;
};

}  // namespace

CommandKind commission_command() {
  return {"commission", "Prove a new or changed bench with one known panel", std::make_shared<CommissionCommand>()};
}

}  // namespace panelqc
