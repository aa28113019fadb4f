#pragma once

#include <functional>
#include <stop_token>
#include <string>

#include "db/sqlite/store.hpp"
#include "sequences/run/engine.hpp"
#include "station/app/admission.hpp"
#include "station/site/site.hpp"

namespace panelqc {

// All that a run needs around it.
struct Station {
  Site& site;
  Operator& person;
  Store& store;
  std::function<void(const Progress&)> show;
  std::stop_token stop;
  std::function<void(const Entry&)> found;
  std::function<void(const RunHeader&)> began;  // The run has its row in the store.
  std::function<void(const Message&)> outlook;  // Whether the panel may still pass early, and if not, why.
  bool goes_step_by_step{};  // The person is shown the variables before each step, and says when to go on.
};

// Call this before the first run on a site that has just been taken.
void close_interrupted_runs(const Site& site, const Bench& bench, Store& store);

// The time on an ageing rack, as typed. Throws InputError.
[[nodiscard]] Seconds parse_credit(const std::string& text);

// Makes the plan go on where that run stopped. Throws InputError unless it is an unfinished endurance test of the same
// panel, with the same sequence and parameters, that has neither failed nor been continued already.
[[nodiscard]] RunRecord prepare_to_continue(const std::string& id, Plan& plan, const Labels& labels,
                                            const Store& store);

// Runs the plan and stores it as it goes. Throws only if the panel is not of its lot or nothing can be stored, and then
// nothing was powered. If its end cannot be stored, the record that is returned says so, and is no PASS.
[[nodiscard]] RunRecord inspect(const Plan& plan, const Labels& labels, const Station& station,
                                const RunRecord& interrupted = {});

// Powers the panel by the plan, as any run does, but inspects nothing and so stores nothing.
[[nodiscard]] RunRecord run_unstored(const Plan& plan, const BenchAccess& around, const std::stop_token& stop,
                                     const std::function<void(const Progress&)>& show,
                                     const std::function<void(const Entry&)>& found = {});

}  // namespace panelqc
