#include <iostream>

#include "reports/json/json.hpp"
#include "reports/wording/text.hpp"
#include "reports/wording/wording.hpp"
#include "station/app/reporting.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"

namespace panelqc {
namespace {

class RunsCommand final : public Command {
public:
  void declare(Flags& flags) override { declare_run_filter(flags, filter_); }

  Exit run(const Context& context) override {
    const Store store{context.db, Store::Open::to_read};
    if (context.json) {
      const auto filter = checked(filter_);
      export_json(
          [&](const RunVisitor& visit) {
            store.each_run(filter, [&](RunNumber, const RunRecord& run) { visit(run); });
          },
          run_summary_json, [](std::string_view text) { std::cout << text; });
      return Exit::pass;
    }
    TextRows rows{{"Id", "Started (UTC)", "Serial", "Panel", "Sequence", "Lot", "Verdict", "Limits not judged", ""}};
    store.each_run(checked(filter_), [&](RunNumber, const RunRecord& run) {
      const auto& h = run.header;
      rows.push_back({h.id.substr(0, 8), replace_all(h.started_at.substr(0, 19), "T", " "), h.serial, h.panel,
                      h.sequence, h.lot, verdict_in_full(run) + (run.finished_at.empty() ? " (unfinished)" : ""),
                      run.finished_at.empty() ? "" : std::to_string(run.not_judged), h.simulated ? "SIMULATED" : ""});
    });
    print(rows.size() > 1 ? text_table(rows, "<<<<<<<><") : "No runs match.\n");
    return Exit::pass;
  }

private:
  RunFilter filter_;
};

}  // namespace

CommandKind runs_command() { return {"runs", "List stored runs", std::make_shared<RunsCommand>()}; }

}  // namespace panelqc
