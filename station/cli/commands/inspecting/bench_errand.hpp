#pragma once

#include "station/app/inspection.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/console.hpp"
#include "station/cli/common/simulation_flags.hpp"
#include "station/safety/signals.hpp"
#include "station/site/planning.hpp"

namespace panelqc {

// For a command that lights a panel in order to set the bench up. Nothing is stored.
class BenchErrand {
public:
  void declare(Flags& flags, const std::string& about_panel) {
    flags.add("--panel", &panel_, about_panel, {.required = true});
    declare_bench(flags, bench_);
    declare_slot(flags, slot_);
    simulation_.declare(flags);
  }

  [[nodiscard]] Plan plan(std::string_view sequence, const Context& context) const {
    return plan_for(open_source(FileKind::sequence, sequence), open_panel(context, panel_),
                    open_bench(bench_).in_slot(slot_), {});
  }

  [[nodiscard]] RunRecord run(const Plan& plan) const {
    const StopOnSignal signals;
    const auto site = open_site(plan.bench, &plan.panel, simulation_.read(plan.bench, plan.panel), signals.token());
    Console console;
    return run_unstored(plan, site->access(slot_, plan.panel, console), signals.token(),
                        std::bind_front(&Console::show, &console));
  }

private:
  std::string panel_;
  std::string bench_;
  int slot_{1};
  SimulationFlags simulation_;
};

}  // namespace panelqc
