#include "reports/wording.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace panelqc {

std::string pretty_unit(std::string_view unit) {
  return replace_all(replace_all(unit == "deg" ? "°" : unit, "cd/m2", "cd/m²"), "degC", "°C");
}

std::string clock_time(Seconds time) {
  const auto seconds = std::lround(time.count());
  return seconds < 3600 ? fmt::format("{}:{:02}", seconds / 60, seconds % 60)
                        : fmt::format("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

std::string endurance(const RunRecord& run) {
  return fmt::format("{} of {} {}", run.endured.rounds, run.endured.of, run.endured.unit);
}

std::string summary(const RunRecord& run) {
  const auto count = [&](Judgement verdict) {
    return std::ranges::count(run.measurements, verdict, &Measurement::verdict);
  };
  const auto failed = count(Judgement::fail);
  const auto judged = failed + count(Judgement::pass);
  const auto marginal = std::ranges::count_if(run.measurements, &Measurement::marginal);
  const auto doubt =
      marginal == 0 ? ""
                    : fmt::format(" {} {} marginal{}.", marginal, marginal == 1 ? "is" : "are",
                                  run.header.decision == Decision::guarded ? ", which the guarded rule fails" : "");
  switch (run.outcome.verdict) {
    case Verdict::pass:
      return (judged == 1 ? "The one limit that was judged is met."
                          : fmt::format("All {} limits that were judged are met.", judged)) +
             doubt;
    case Verdict::fail:
      return fmt::format("{} of {} judged {} not met.{}", failed,
                         judged == 1 ? "1 limit" : fmt::format("{} limits", judged), failed == 1 ? "is" : "are", doubt);
    case Verdict::error:
      return "The station could not tell. This is no finding against the panel.";
    case Verdict::aborted:
      break;
  }
  return "The run was stopped before its end. This is no finding against the panel.";
}

std::vector<Measurement> failures_first(const RunRecord& run) {
  auto rows = run.measurements;
  std::stable_partition(rows.begin(), rows.end(), [](const Measurement& m) { return m.verdict == Judgement::fail; });
  return rows;
}

}  // namespace panelqc
