#include "sequences/plan/station_facts.hpp"

#include <algorithm>

namespace panelqc {

void declare_facts(Stretch stretch, PlanningContext& planning) {
  planning.stretch = stretch;
  for (const auto* name : {"serial", "panel", "lot", "operator", "sequence", "bench", "date"}) {
    planning.declare_text(name);
  }
  planning.texts["purpose"] = enum_names<RunPurpose>();
  planning.declared.insert({{"slot", Unit::none}, {"simulated", Unit::none}});
  if (stretch != Stretch::after) {
    return;
  }
  for (const auto& key : planning.panel.keys->keys()) {
    planning.declared[key.name] = key.unit;
  }
  for (const auto& row : planning.panel.limits) {
    planning.declared[row.key.name] = row.key.unit;
  }
  for (const auto* name : {"result", "failures", "run", "grade", "bins"}) {
    planning.declare_text(name);
  }
  planning.texts["verdict"] = enum_names<Verdict>();
  planning.texts["basis"] = enum_names<Basis>();
  planning.declared.insert({{"good", Unit::none}, {"keep_apart", Unit::none}, {"safe_to_unplug", Unit::none}});
}

Docket docket_of(const RunHeader& header) {
  return {.serial = header.serial,
          .texts = {{"serial", header.serial},
                    {"panel", header.panel},
                    {"lot", header.lot},
                    {"operator", header.operator_name},
                    {"sequence", header.sequence},
                    {"bench", header.bench},
                    {"date", day_of(header.started_at)},
                    {"purpose", name_of(header.purpose)}},
          .numbers = {{"slot", header.slot}, {"simulated", header.simulated ? 1 : 0}}};
}

void add_results(std::span<const RunRecord> runs, const Outcome& outcome, bool must_be_kept_apart, Docket& docket) {
  std::set<std::string> failures;
  for (const auto& run : runs) {
    docket.texts["run"] = run.header.id;
    for (const auto& measurement : run.measurements) {
      docket.numbers[measurement.key] = measurement.value;
      if (measurement.verdict == Judgement::fail) {
        failures.insert(measurement.key);
      }
    }
  }
  const bool has_passed = outcome.verdict == Verdict::pass;
  const bool is_trial = docket.texts["purpose"] == name_of(RunPurpose::trial);
  const bool is_good = has_passed && !must_be_kept_apart && !is_trial;
  docket.numbers["good"] = is_good ? 1 : 0;
  docket.texts["grade"] = is_good ? outcome.grade : "";
  docket.texts["bins"] = "";
  for (const auto& [set, bin] : is_good ? outcome.bins : decltype(outcome.bins){}) {
    docket.texts["bins"] += (docket.texts["bins"].empty() ? "" : " ") + bin;
  }
  docket.numbers["keep_apart"] = must_be_kept_apart ? 1 : 0;
  docket.numbers["safe_to_unplug"] = outcome.safe_to_unplug ? 1 : 0;
  docket.texts["verdict"] = name_of(outcome.verdict);
  docket.texts["basis"] = name_of(outcome.basis);
  docket.texts["failures"] = fmt::format("{}", fmt::join(failures, ", "));
  // A label must never say a plain PASS of a panel that may not be used, or that was never really tested.
  docket.texts["result"] =
      fmt::format("{}{}{}", docket.numbers["simulated"] != 0 ? "SIMULATED " : "", is_trial ? "TRIAL " : "",
                  has_passed && must_be_kept_apart ? "KEEP APART" : name_of(outcome.verdict));
}

}  // namespace panelqc
