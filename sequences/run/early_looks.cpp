#include "sequences/run/early_looks.hpp"

#include <fmt/format.h>

#include "sequences/steps/steps.hpp"

namespace panelqc {

PlanItem EarlyLooks::warm_up() {
  auto item = *plan_->warm_up;
  item.step.run = std::bind_front(&EarlyLooks::wait_and_look, this);
  return item;
}

Findings EarlyLooks::wait_and_look(Workbench& work) {
  const auto& whole = plan_->warm_up->step;
  std::vector<std::string> times(plan_->times.size());
  std::ranges::transform(plan_->times, times.begin(), [](Seconds time) { return to_string(time); });
  work.journal.note({NoteKind::condition, "Looks", verbatim(fmt::format("{}", fmt::join(times, ", ")))});
  while (taken_ < plan_->times.size() && !pass_) {
    if (auto dark = whole.ending_sooner(whole.estimate - plan_->times[taken_]).run(work); !dark.values.empty()) {
      return dark;
    }
    try {
      look(work);
    } catch (const StationFault& fault) {
      work.journal.note({NoteKind::retry, early_readings, fault.message()});
      taken_ = plan_->times.size();
    }
    work.optics.file_all_under({});
    work.evidence.clear();
    work.journal.describe({});
  }
  return pass_ ? Findings{} : whole.run(work);
}

std::vector<EarlyLooks::Measured> EarlyLooks::measure(Workbench& work) const {
  std::vector<Measured> steps;
  work.optics.file_all_under(early_readings);
  for (const auto& item : plan_->measuring) {
    if (!item.step.movable) {
      continue;
    }
    if (!item.finds_readings) {
      work.optics.forget_readings();
    }
    work.evidence.clear();
    auto findings = item.step.run(work);
    if (std::exchange(work.tour_failed, false)) {
      throw StationFault{findings.notes.front().message};
    }
    steps.push_back({&item, std::move(findings), work.evidence});
  }
  work.optics.file_all_under({});
  return steps;
}

void EarlyLooks::look(Workbench& work) {
  const auto read_white = [&] { return work.optics.read(centre_white(work.panel), warm_up_readings).light.luminance; };
  work.journal.describe("early look");
  const auto before = last_white_ ? *last_white_ : read_white();
  work.equipment.take_turn();
  EarlyLook look{.number = static_cast<int>(++taken_), .from = work.power.lit_for()};
  auto steps = measure(work);
  last_white_ = read_white();
  work.optics.require_in_step();
  look.to = work.power.lit_for();
  look.at = work.journal.elapsed();
  look.change = {100 * (*last_white_ / before - 1)};
  if (const auto room = work.variables.find("room_temperature"); room != work.variables.end()) {
    look.room = Celsius{room->second};
  }
  bool is_sound = !judge_->has_failed();
  for (auto& [item, findings, evidence] : steps) {
    for (auto& value : findings.values) {
      value.detail = (value.detail.empty() ? "" : value.detail + ", ") + "measured early";
      require_finite(value.key, value.value + look.change.value);  // Its prediction draws on both.
      const auto measurement = judge_->assess(value, evidence);
      look.values.push_back({.key = value.key,
                             .value = value.value,
                             .uncertainty = measurement.uncertainty,
                             .may_hide_drift = value.budget.empty() && item->step.needs == Needs::warm_panel});
      is_sound = is_sound && measurement.verdict != Judgement::fail;
    }
  }
  throw_if_stopped(work.stop);
  const auto deviation = (*foresee_)(look);
  look.ends_warm_up = deviation && is_sound;
  work.journal.keep(look);
  work.journal.commit();
  if (look.ends_warm_up) {
    pass_ = {deviation.value(), std::move(steps)};
  }
}

}  // namespace panelqc
