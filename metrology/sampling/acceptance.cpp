#include "metrology/sampling/acceptance.hpp"

#include <algorithm>
#include <functional>
#include <unordered_map>

#include "metrology/sampling/sampling.hpp"

namespace panelqc {
namespace {

bool has_critical_defect(const Lot& lot, const LotPanel& panel) {
  return std::ranges::any_of(panel.failed, [&](const std::string& key) { return is_critical(lot, key); });
}

void add_run(std::span<const std::string> required, const LedgerRun& run, LotPanel& panel) {
  const auto has_run = [&](const std::string& sequence, bool LedgerRun::*quality) {
    return std::ranges::any_of(panel.first_runs,
                               [&](const LedgerRun* first) { return first->sequence == sequence && first->*quality; });
  };
  if (has_run(run.sequence, &LedgerRun::whole)) {
    panel.failed_later.insert(run.failed.begin(), run.failed.end());
    return;
  }
  panel.first_runs.push_back(&run);
  panel.failed.insert(run.failed.begin(), run.failed.end());
  panel.has_every_sequence =
      std::ranges::all_of(required, [&](const auto& name) { return has_run(name, &LedgerRun::finished); });
  panel.has_every_test =
      std::ranges::all_of(required, [&](const auto& name) { return has_run(name, &LedgerRun::whole); });
}

// A lot is accepted once the rest of the sample could not reject it, unless every panel is to be inspected. Adds the
// serials of those that fail beyond the sample to `beyond`.
ClassStatus status_of(const Lot& lot, const ClassPlan& plan, const std::function<bool(const std::string&)>& is_ours,
                      std::span<const LotPanel> panels, std::set<std::string>& beyond) {
  const auto [sample_size, accept, reject] = plan.plan;
  ClassStatus status{plan};
  int places = 0;
  int gone = 0;
  bool critical = false;
  for (const auto& panel : panels) {
    const bool defective = std::ranges::any_of(panel.failed, is_ours);
    const bool tested = panel.has_every_test || has_critical_defect(lot, panel) ||
                        (defective && (panel.has_every_sequence || panel.scrapped));
    critical = critical || std::ranges::any_of(panel.failed,
                                               [&](const auto& key) { return is_ours(key) && is_critical(lot, key); });
    if (!tested && panel.scrapped) {
      ++gone;
    } else if (places++ < sample_size) {
      status.tested += tested ? 1 : 0;
      status.defective += defective ? 1 : 0;
    } else if (defective) {
      beyond.insert(panel.serial);
    }
  }
  status.left = std::max(std::min(sample_size, lot.size - gone) - status.tested, 0);
  if (status.defective >= reject || critical) {
    status.decision = Acceptance::rejected;
  } else if (status.tested == 0 || std::ssize(panels) > lot.size) {
    status.decision = Acceptance::open;
  } else if (status.defective + status.left <= accept && (status.left == 0 || sample_size < lot.size)) {
    status.decision = Acceptance::accepted;
  } else if (status.left == 0) {
    status.decision = Acceptance::in_gap;
  }
  return status;
}

std::vector<LotPanel> panels_in(const Lot& lot, const OwnSample& own, LedgerRuns runs) {
  std::vector<const LedgerRun*> its_runs;
  std::ranges::copy_if(runs, std::back_inserter(its_runs),
                       [&](const LedgerRun* run) { return run->sequence == own.sequence; });
  return panels_of(lot, its_runs, {&own.sequence, 1});
}

void judge_own_sample(const Lot& lot, const OwnSample& own, LedgerRuns runs, SampleStatus& sample) {
  const auto panels = panels_in(lot, own, runs);
  const auto any_key = [](const std::string& /*key*/) { return true; };
  const auto status =
      status_of(lot, {.plan = plan_for(lot, own), .scheme = Scheme::fixed}, any_key, panels, sample.failed_beyond);
  sample.own_samples.push_back({status, own});
  std::set<DefectClass> failed;
  for (const auto& panel : panels) {
    for (const auto& key : panel.failed) {
      failed.insert(lot.counts_as(key));
    }
  }
  for (auto& of_class : sample.classes) {
    if (status.decision == Acceptance::rejected && failed.contains(of_class.plan.defect_class)) {
      of_class.decision = Acceptance::rejected;
    } else if (status.decision == Acceptance::open && of_class.decision != Acceptance::rejected) {
      of_class.decision = Acceptance::open;
    }
  }
}

}  // namespace

Names LotPanel::not_judged() const {
  const auto& first = first_runs.front()->not_judged;
  auto keys = first.empty() ? Names{} : split(first, ' ');
  for (const auto* run : std::span{first_runs}.subspan(1)) {
    const auto others = words(run->not_judged);
    std::erase_if(keys, [&](std::string_view key) { return std::ranges::count(others, key) == 0; });
  }
  return keys;
}

Basis LotPanel::basis() const { return std::ranges::max(first_runs, {}, &LedgerRun::basis)->basis; }

bool is_critical(const Lot& lot, const std::string& key) {
  return lot.classes.contains(key) && lot.classes.at(key) == DefectClass::critical;
}

std::vector<LotPanel> panels_of(const Lot& lot, LedgerRuns runs, std::span<const std::string> required) {
  std::vector<LotPanel> panels;
  std::unordered_map<std::string, std::size_t> places;
  for (const auto* run : runs) {
    const auto place = places.try_emplace(upper(run->serial), panels.size()).first->second;
    auto& panel = place < panels.size() ? panels[place] : panels.emplace_back(LotPanel{run->serial});
    add_run(required, *run, panel);
    panel.scrapped = panel.scrapped || run->scrapped;
    panel.complete = panel.has_every_test || panel.scrapped || has_critical_defect(lot, panel);
  }
  return panels;
}

std::vector<std::string> sequences_of_sort(const Lot& lot, LedgerRuns runs) {
  auto required = lot.sequences;
  for (const auto& own : lot.own_samples) {
    const auto panels = panels_in(lot, own, runs);
    const auto is_clean = [](const LotPanel& panel) { return panel.failed.empty() && panel.failed_later.empty(); };
    if (std::ranges::all_of(panels, is_clean) &&
        std::ranges::count_if(panels, &LotPanel::has_every_test) >= plan_for(lot, own).sample_size) {
      std::erase(required, own.sequence);
    }
  }
  return required;
}

SampleStatus judge_sample(const Lot& lot, LedgerRuns runs) {
  SampleStatus sample{.panels = panels_of(lot, runs, lot.common_sequences())};
  for (const auto& plan : lot.plans) {
    const auto is_ours = [&](const std::string& key) { return lot.counts_as(key) == plan.defect_class; };
    sample.classes.push_back(status_of(lot, plan, is_ours, sample.panels, sample.failed_beyond));
  }
  for (const auto& own : lot.own_samples) {
    judge_own_sample(lot, own, runs, sample);
  }
  const auto any = [&](Acceptance decision) {
    return std::ranges::count(sample.classes, decision, &ClassStatus::decision) > 0;
  };
  const auto unless_rejected = any(Acceptance::open) ? Acceptance::open : Acceptance::accepted;
  sample.decision = any(Acceptance::rejected) ? Acceptance::rejected : unless_rejected;
  for (const auto& of_class : sample.classes) {
    if (of_class.plan.scheme == Scheme::all ||
        (sample.decision == Acceptance::open && of_class.decision == Acceptance::open)) {
      sample.left = std::max(sample.left, of_class.left);
    }
  }
  for (const auto& own : sample.own_samples) {
    if (sample.decision == Acceptance::open && own.decision == Acceptance::open) {
      sample.left = std::max(sample.left, own.left);
    }
  }
  for (const auto& panel : sample.panels) {
    if (!std::ranges::includes(panel.failed, panel.failed_later)) {
      sample.failed_beyond.insert(panel.serial);
    }
  }
  return sample;
}

}  // namespace panelqc
