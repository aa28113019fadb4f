#pragma once

#include <filesystem>
#include <stop_token>
#include <vector>

#include "station/cli/common/commands.hpp"

namespace panelqc {

struct Finished {
  RunRecord record;
  std::vector<std::filesystem::path> reports;
};

// From the flags to a stored run and its report.
[[nodiscard]] Finished inspect_one(const Options& options, const std::stop_token& stop, bool with_progress);

// The console, until a stop is requested.
Exit serve(Options options, const std::stop_token& stop);

// Fills a database that has no lots with simulated ones.
void make_history(const std::string& database, const std::stop_token& stop);

[[nodiscard]] Exit exit_for(Verdict verdict);

// Returns the exit code of its verdict.
Exit print_run(const Finished& finished, const Options& options);

}  // namespace panelqc
