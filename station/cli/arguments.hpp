#pragma once

#include "instruments/sim/faults.hpp"
#include "sequences/engine/plan.hpp"
#include "station/cli/commands.hpp"

// From the text of flags to what they mean. Each throws InputError.
namespace panelqc {

[[nodiscard]] PanelSpec open_panel(const std::string& name_or_path);
[[nodiscard]] Bench open_bench(const std::string& name_or_path);
[[nodiscard]] Plan open_plan(const Options& options);
[[nodiscard]] Parameters parameters_of(const Options& options);
[[nodiscard]] sim::Options simulation_of(const Options& options, const PanelSpec& panel);
[[nodiscard]] std::vector<sim::Fault> faults_of(const Options& options);

}  // namespace panelqc
