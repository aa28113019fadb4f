#include "sequences/plan/look_plan.hpp"

#include <algorithm>

namespace panelqc {
namespace {

bool can_be_done_cold(const PlanItem& item, const PanelSpec& panel) {
  const auto& step = item.step;
  return !item.steer && item.body.empty() && item.stress.empty() && step.needs != Needs::warm_panel &&
         !step.ending_sooner && (step.is_movable() || !step.only_computes()) &&
         std::ranges::all_of(step.yields, [&](const std::string& name) {
           const auto key = panel.key(name);
           return key && key->nature != Nature::optical;
         });
}

bool yields_each_key_once(std::span<const PlanItem> items) {
  std::set<std::string> keys;
  return std::ranges::all_of(items, [&](const PlanItem& item) {
    return std::ranges::all_of(item.step.yields, [&](const std::string& key) { return keys.insert(key).second; });
  });
}

}  // namespace

std::optional<LookPlan> plan_looks(const Plan& plan) {
  const auto& items = plan.items;
  const auto warm_up = std::ranges::find_if(items, [](const PlanItem& item) { return !!item.step.ending_sooner; });
  if (warm_up == items.end() || !is_full_warm_up(warm_up->step, plan.panel) || plan.credit > 0s) {
    return std::nullopt;
  }
  const auto rest = std::find_if(warm_up + 1, items.end(), [](const PlanItem& item) {
    return !item.step.is_movable() && !item.step.ending_sooner;
  });
  LookPlan found{&*warm_up, {warm_up + 1, rest}};
  Seconds length{};
  for (const auto& item : found.measuring) {
    length += item.step.is_movable() ? item.step.estimate : 0s;
  }
  // Each ends before the next begins, and the panel has the second half of its warm-up to itself.
  const auto whole = warm_up->step.estimate;
  for (const auto time : {Seconds{}, whole / 10, whole / 3}) {
    if (time + length < whole / 2 && (found.times.empty() || time > found.times.back() + length)) {
      found.times.push_back(time);
    }
  }
  const bool is_sound =
      length > 0s && !found.times.empty() && yields_each_key_once(items) &&
      std::all_of(rest, items.end(), [&](const PlanItem& item) { return can_be_done_cold(item, plan.panel); });
  return is_sound ? std::optional{found} : std::nullopt;
}

bool takes_looks(const Plan& plan) {
  const auto& bench = plan.bench;
  const bool is_free =
      !bench.shares(Role::meter) && (bench.find(Role::stage) == nullptr || bench.has_motorised_stage());
  return plan.looks != Looks::never && (is_free || plan.looks != Looks::where_free) && plan_looks(plan);
}

}  // namespace panelqc
