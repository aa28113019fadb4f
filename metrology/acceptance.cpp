#include "metrology/acceptance.hpp"

#include <algorithm>

namespace panelqc {
namespace {

std::vector<LotPanel> panels_of(const Lot& lot, std::span<const LotRun> runs, std::span<const Ruling> rulings) {
  std::set<std::string> scrapped;
  for (const auto& ruling : rulings) {
    scrapped.insert(ruling.kind == RulingKind::scrap ? ruling.run_id : "");
  }
  std::vector<LotPanel> panels;
  std::map<std::string, std::size_t> places;
  std::map<std::size_t, std::set<std::string>> finished;
  for (const auto& run : runs) {
    const auto place = places.try_emplace(upper(run.serial), panels.size()).first->second;
    auto& panel = place < panels.size() ? panels[place] : panels.emplace_back(LotPanel{run.serial});
    if (std::ranges::count(panel.first_runs, run.sequence, &LotRun::sequence) == 0) {
      panel.first_runs.push_back(run);
      panel.failed.insert(run.failed.begin(), run.failed.end());
    }
    if (run.finished) {
      finished[place].insert(run.sequence);
    }
    panel.complete = panel.complete || finished[place].size() == lot.sequences.size() ||
                     (scrapped.contains(run.id) && !panel.failed.empty()) ||
                     std::ranges::any_of(panel.failed, [&](const auto& key) { return is_critical(lot, key); });
  }
  return panels;
}

// A lot is accepted once the rest of the sample could not reject it, unless every panel is to be inspected.
ClassStatus status_of(const Lot& lot, const ClassPlan& plan, std::span<const LotPanel> panels) {
  const auto [sample_size, accept, reject] = plan.plan;
  ClassStatus status{plan};
  for (const auto& panel : panels.first(std::min<std::size_t>(sample_size, panels.size()))) {
    const auto is_ours = [&](const std::string& key) { return lot.counts_as(key) == plan.defect_class; };
    status.tested += panel.complete ? 1 : 0;
    status.defective += std::ranges::any_of(panel.failed, is_ours) ? 1 : 0;
  }
  const int left = sample_size - status.tested;
  if (status.defective >= reject) {
    status.standing = Standing::rejected;
  } else if (status.defective + left <= accept && (left == 0 || sample_size < lot.size)) {
    status.standing = Standing::accepted;
  } else if (left == 0) {
    status.standing = Standing::in_gap;
  }
  return status;
}

}  // namespace

bool is_critical(const Lot& lot, const std::string& key) {
  return lot.classes.contains(key) && lot.classes.at(key) == DefectClass::critical;
}

LotStatus assess(Lot lot, std::span<const LotRun> runs, std::vector<Ruling> rulings) {
  LotStatus status{std::move(lot), std::move(rulings)};
  status.panels = panels_of(status.lot, runs, status.rulings);
  for (const auto& plan : status.lot.plans) {
    status.classes.push_back(status_of(status.lot, plan, status.panels));
  }
  const auto any = [&](Standing standing) {
    return std::ranges::count(status.classes, standing, &ClassStatus::standing) > 0;
  };
  const auto unless_rejected = any(Standing::open) ? Standing::open : Standing::accepted;
  status.standing = any(Standing::rejected) ? Standing::rejected : unless_rejected;
  for (const auto& of_class : status.classes) {
    if (!status.lot.level || (status.standing == Standing::open && of_class.standing == Standing::open)) {
      status.left = std::max(status.left, of_class.plan.plan.sample_size - of_class.tested);
    }
  }
  return status;
}

}  // namespace panelqc
