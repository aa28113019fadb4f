#include "metrology/ledger/standing.hpp"

#include <algorithm>

namespace panelqc {
namespace {

bool is_pass(const LedgerRun& run) { return !run.voided && run.verdict == Verdict::pass; }

Standing standing_by(const LedgerRun& run, LedgerRuns all) {
  const auto passes_its_sequence = [&](const LedgerRun* other) {
    return is_pass(*other) && other->sequence == run.sequence;
  };
  const auto lifts_its_doubt = [&](const LedgerRun* other) {
    const auto weakest = run.basis == Basis::predicted ? Basis::full : run.basis;
    return is_pass(*other) && other->basis <= weakest && other->method == run.method && other->number > run.number;
  };
  if (run.scrapped) {
    return Standing::failed;
  }
  if (run.voided) {
    return Standing::untested;
  }
  if (run.verdict == Verdict::fail) {
    return Standing::failed;
  }
  if ((run.has_unjudged_defect && !run.conceded) ||
      (run.is_pass_in_doubt() && std::ranges::none_of(all, lifts_its_doubt))) {
    return Standing::suspect;
  }
  return is_pass(run) || std::ranges::any_of(all, passes_its_sequence) ? Standing::good : Standing::without_result;
}

PlantAnswer latest_answer(LedgerRuns runs, PlantAnswer now) {
  auto latest = PlantAnswer::not_asked;
  for (const auto* run : runs) {
    if (!run->voided && run->plant_answer >= PlantAnswer::clear) {
      latest = run->plant_answer;
    }
  }
  return now >= PlantAnswer::clear ? now : latest;
}

}  // namespace

template <>
const Names& enum_names<Standing>() {
  static const Names names{"untested", "good", "without_result", "suspect", "failed"};
  return names;
}

PanelStanding standing_of(LedgerRuns runs, PlantAnswer now) {
  PanelStanding panel;
  bool lacks_concession = false;
  for (const auto* run : runs) {
    const auto standing = standing_by(*run, runs);
    panel.standing = std::max(panel.standing, standing);
    const bool has_concession = standing == Standing::failed && run->conceded && !run->scrapped;
    lacks_concession = lacks_concession || (standing >= Standing::suspect && !has_concession);
    if (!run->voided) {
      panel.failed.insert(run->failed.begin(), run->failed.end());
      panel.is_under_test = panel.is_under_test || !run->finished;
    }
  }
  if (latest_answer(runs, now) == PlantAnswer::failed) {
    panel.standing = Standing::failed;
    lacks_concession = true;
  }
  panel.is_conceded = panel.standing == Standing::failed && !lacks_concession;
  return panel;
}

}  // namespace panelqc
