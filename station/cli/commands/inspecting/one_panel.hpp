#pragma once

#include "sequences/plan/plan.hpp"
#include "station/cli/common/simulation_flags.hpp"

// The inspection of one panel from the command line, for `run`, `golden`, `commission` and `demo`.
namespace panelqc {

// The files that make a plan.
struct PlanFlags {
  std::string sequence;
  std::string panel;
  std::string bench;
  std::vector<std::string> parameters;
  int slot{1};

  // All but the sequence, which each command takes in its own way.
  void declare(Flags& flags, std::string_view waived_by = {});
};

struct OnePanel {
  PlanFlags files;
  SimulationFlags simulation;
  std::string serial;
  std::string lot;
  std::string operator_name;
  std::string credit;
  bool written_order{};

  RunPurpose purpose{};
  std::string continues;
  std::vector<std::string> attachments;
  bool early_pass{};
  bool asks_person{};  // The person gets even the questions that the simulated operator could answer.
  bool shows_progress{true};
  bool goes_step_by_step{};

  // Declares the flags for the members down to `written_order`.
  void declare(Flags& flags, std::string_view waived_by = {});
};

struct Finished {
  RunRecord record;
  std::vector<std::filesystem::path> reports;
  Message after_fault;  // What went wrong in the station's steps after it.
};

// Both store the run and write its reports.
[[nodiscard]] Finished inspect_one(const OnePanel& asked, const Context& context, const std::stop_token& stop);
[[nodiscard]] Finished inspect_at(Site& site, Plan& plan, const OnePanel& asked, const Context& context,
                                  const std::stop_token& stop);

[[nodiscard]] Exit exit_for(Verdict verdict);

// Returns the exit code of its verdict.
Exit print_run(const Finished& finished, const Context& context);

}  // namespace panelqc
