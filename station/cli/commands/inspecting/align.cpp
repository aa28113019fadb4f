#include <fmt/format.h>

#include "reports/json/json.hpp"
#include "station/cli/commands/inspecting/bench_errand.hpp"
#include "station/cli/commands/inspecting/one_panel.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"
#include "station/safety/log.hpp"

namespace panelqc {
namespace {

class AlignCommand final : public Command {
public:
  void declare(Flags& flags) override { errand_.declare(flags, "The panel on the fixture"); }

  Exit run(const Context& context) override {
    const auto plan = errand_.plan("align", context);
    const auto run = errand_.run(plan);
    const auto& outcome = run.outcome;
    if (outcome.verdict != Verdict::pass) {
      const auto why =
          outcome.error.text.empty() ? "The probe saw no lit panel at the stage's centre." : outcome.error.text;
      print_error("\n" + why + "\n");
      if (context.json) {
        print(flat_json({{"error", why}}) + "\n");
      }
      return outcome.verdict == Verdict::fail ? Exit::error : exit_for(outcome.verdict);
    }
    const Offset offset{{run.find("offset_x")->value}, {run.find("offset_y")->value}};
    const auto* stage = plan.bench.find(Role::stage);
    const auto whole = plan.bench.origin + offset;
    const auto centre = stage->stage.target(whole);
    const auto advice = plan.bench.slots ? fmt::format("Give slot {} this:\n  offset: [{:.1f} mm, {:.1f} mm]",
                                                       plan.bench.slot, whole.right.value, whole.down.value)
                                         : fmt::format("At {}:{}, give {} this:\n  centre: [{:.1f} mm, {:.1f} mm]",
                                                       stage->where.file.text(), stage->where.line, stage->name,
                                                       centre.x.value, centre.y.value);
    print(context.json ? numbers_json({{"offset_x_mm", offset.right.value},
                                       {"offset_y_mm", offset.down.value},
                                       {"centre_x_mm", centre.x.value},
                                       {"centre_y_mm", centre.y.value}}) +
                             "\n"
                       : fmt::format("\nThe panel lies {:.1f} mm to the {} and {:.1f} mm {} where the bench file says. "
                                     "It is off again.\n{}\n",
                                     abs(offset.right).value, offset.right.value < 0 ? "left" : "right",
                                     abs(offset.down).value, offset.down.value < 0 ? "above" : "below", advice));
    return Exit::pass;
  }

private:
  BenchErrand errand_;
};

}  // namespace

CommandKind align_command() {
  return {"align", "Light a panel, and find where it lies under the stage", std::make_shared<AlignCommand>()};
}

}  // namespace panelqc
