#include "sequences/plan/planner.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "metrology/optics/tour.hpp"

namespace panelqc {
namespace {

using Items = std::vector<PlanItem>;

struct Errand {
  Shot shot;
  std::string step;  // The first that asks for it.
};

// Steps can share readings until a barrier, or until one is asked for again, which is meant to look again.
class StepStretch {
public:
  // Returns whether that step can be in the same stretch as the one before.
  [[nodiscard]] bool goes_on_with(const Step& step) {
    const bool goes_on =
        std::exchange(open_, step.is_movable()) && step.is_movable() &&
        std::ranges::none_of(step.yields, [this](const std::string& key) { return keys_.contains(key); });
    if (!goes_on) {
      keys_.clear();
    }
    if (step.is_movable()) {
      keys_.insert(step.yields.begin(), step.yields.end());
    }
    return goes_on;
  }

private:
  std::set<std::string> keys_;
  bool open_{};
};

bool fits_into_warm_up(const Step& step) { return step.is_movable() && step.needs == Needs::power; }

Seconds travel_time(const Bench& bench, Position from, Position to) {
  constexpr Seconds by_hand = 5s;
  const auto* const stage = bench.find(Role::stage);
  if (stage == nullptr || from == to) {
    return 0s;
  }
  return bench.has_motorised_stage() ? stage->stage.travel_time(from, to) : by_hand;
}

// The probe is taken to start over white at the centre, where a warm-up leaves it.
std::vector<Errand> in_tour_order(const std::vector<Errand>& errands, std::optional<Position> end,
                                  const PanelSpec& panel, const Bench& bench) {
  constexpr Seconds drawing_time = 100ms;
  const auto change = pattern_settling_time(panel, bench) + drawing_time;
  const Shot start{Pattern::white(), panel.centre()};
  const auto seconds = [&](std::size_t a, std::size_t b) {
    const auto [first, second] = std::minmax(a, b);
    const auto shot = [&](std::size_t stop) -> const Shot& {
      return stop == 0 || stop > errands.size() ? start : errands[stop - 1].shot;
    };
    if (second > errands.size()) {
      return end ? travel_time(bench, shot(first).position, *end).count() : 0;
    }
    return std::max<Seconds>(travel_time(bench, shot(a).position, shot(b).position),
                             shot(a).pattern == shot(b).pattern ? 0s : change)
        .count();
  };
  std::vector<Errand> ordered;
  for (const auto stop : short_tour(errands.size(), seconds)) {
    ordered.push_back(errands[stop - 1]);
  }
  return ordered;
}

// After a fault the steps take their own readings, so that whatever can still be judged is, as in the written order.
PlanItem tour_of(std::vector<Errand> errands, Policy policy, Seconds estimate) {
  const auto first_point = errands.front().shot.position;
  const auto run = [errands = std::move(errands), policy](Workbench& work) {
    try {
      for (const auto& [shot, step] : errands) {
        work.optics.take_ahead(shot, step);
      }
      work.optics.require_in_step();
    } catch (const StationFault& fault) {
      if (policy.retries == 0) {
        throw;
      }
      work.optics.forget_readings();
      return Findings{.passed_on = fault.message()};
    }
    return Findings{};
  };
  return {.step = {.title = "readings",
                   .needs = Needs::warm_panel,
                   .roles = {Role::meter},
                   .points = {first_point},
                   .estimate = estimate,
                   .freedom = Freedom::movable,
                   .run = run},
          .policy = {.retries = 0}};
}

void hide_in_warm_up(Items& stretch, Items& ordered) {
  const auto rest = std::stable_partition(stretch.begin(), stretch.end(),
                                          [](const PlanItem& item) { return fits_into_warm_up(item.step); });
  if (rest == stretch.begin()) {
    return;
  }
  Seconds needed{};
  std::for_each(stretch.begin(), rest, [&](const PlanItem& item) { needed += item.step.estimate; });
  auto warm_up = ordered.back();
  ordered.back().step = warm_up.step.ending_sooner(needed);
  warm_up.step.estimate = 0s;
  std::move(stretch.begin(), rest, std::back_inserter(ordered));
  ordered.push_back(std::move(warm_up));
  stretch.erase(stretch.begin(), rest);
}

void add_stretch(Items stretch, Items& ordered, const PanelSpec& panel, const Bench& bench) {
  if (!ordered.empty() && ordered.back().step.ending_sooner) {
    hide_in_warm_up(stretch, ordered);
  }
  const auto first = std::ranges::find_if(stretch, [](const PlanItem& item) { return !item.step.shots.empty(); });
  std::move(stretch.begin(), first, std::back_inserter(ordered));
  std::vector<Errand> errands;
  std::optional<Position> next;
  Seconds estimate{};
  for (auto& item : std::span{first, stretch.end()}) {
    auto& step = item.step;
    item.finds_readings = true;
    estimate += step.shots.empty() ? 0s : std::exchange(step.estimate, 0s);
    if (!next && step.shots.empty() && !step.points.empty()) {
      next = step.points.front();
    }
    for (const auto& shot : step.shots) {
      if (std::ranges::count(errands, shot, &Errand::shot) == 0) {
        errands.push_back({shot, step.title});
      }
    }
  }
  if (first != stretch.end()) {
    ordered.push_back(tour_of(in_tour_order(errands, next, panel, bench), first->policy, estimate));
    std::move(first, stretch.end(), std::back_inserter(ordered));
  }
}

}  // namespace

void reorder(std::vector<PlanItem>& items, const PanelSpec& panel, const Bench& bench) {
  if (std::ranges::none_of(items, [](const PlanItem& item) { return item.step.is_movable() || !item.step.run; })) {
    return;
  }
  Items ordered;
  ordered.reserve(items.size() + 2);
  Items stretch;
  StepStretch so_far;
  for (auto& item : items) {
    if (!so_far.goes_on_with(item.step) && !stretch.empty()) {
      add_stretch(std::exchange(stretch, {}), ordered, panel, bench);
    }
    for (auto* inner : {&item.body, &item.stress, &item.otherwise}) {
      if (!inner->empty()) {
        reorder(*inner, panel, bench);
      }
    }
    (item.step.is_movable() ? stretch : ordered).push_back(std::move(item));
  }
  add_stretch(std::move(stretch), ordered, panel, bench);
  items = std::move(ordered);
}

}  // namespace panelqc
