#include "sequences/step/step.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace panelqc {

void Workbench::wait(Seconds time) {
  if (time > 5s) {
    equipment.end_turn();
  }
  constexpr Seconds longest_gap = 5s;
  for (const auto end = clock.now() + time; clock.now() < end;) {
    const auto began = clock.now();
    clock.sleep_until(std::min<Time>(end, began + 1s), stop);
    journal.tick();
    if (const auto gap = clock.now() - began; gap > longest_gap && power.is_on()) {
      journal.note({NoteKind::deviation, "station",
                    coded("station_stood_still",
                          "The station stood still for {} while the panel was on, and nothing watched it.",
                          to_string(std::chrono::floor<std::chrono::seconds>(gap)))});
    }
  }
}

// A supply measures at its own pace and answers with its latest figure. So this waits out one of its rounds, and then
// wants two figures that agree.
Load Workbench::measure(const std::string& rail) {
  constexpr int most_readings = 6;
  const auto& supply = *bench.find(bench.rails.at(rail).instrument);
  const auto changed_at = std::max(power.changed_at(), optics.settled_at());
  clock.sleep_until(changed_at + supply.refresh, stop);
  evidence.add(optics.observe());
  auto load = power.measure(rail, stop);
  for (int readings = 1; readings < most_readings; ++readings) {
    const bool may_be_old = readings > 1 || clock.now() < changed_at + 2 * supply.refresh;
    clock.sleep_for(may_be_old ? supply.refresh / 2 : 0s, stop);
    const auto before = std::exchange(load, power.measure(rail, stop));
    if (abs(load.current - before.current) <= load.current * 0.03 + Amperes{0.002} &&
        abs(load.voltage - before.voltage) <= load.voltage * 0.01) {
      return load;
    }
  }
  throw StationFault{
      coded("supply_unsettled", "{}: its readings of {} do not settle.", supply.name, signal_label(rail))};
}

void Workbench::assign(const std::string& name, double value) {
  variables[name] = value;
  if (evidence.observations().empty()) {
    evidence_of.erase(name);
  } else {
    evidence_of[name] = evidence;
  }
}

void Workbench::assign_text(const std::string& name, std::string text) {
  variables.erase(name);
  texts[name] = std::move(text);
}

void Workbench::draw_on(const std::vector<std::string>& names) {
  for (const auto& name : names) {
    if (const auto found = evidence_of.find(name); found != evidence_of.end()) {
      evidence.add(found->second);
    }
  }
}

Step omitted_step(std::string title, std::vector<Note> omissions) {
  return {.title = std::move(title),
          .needs = Needs::nothing,
          .omissions = std::move(omissions),
          .freedom = Freedom::movable,
          .run = [](Workbench&) { return Findings{}; }};
}

Step make_step(OpticalStep optical, const PlanningContext& planning) {
  constexpr Seconds move_and_read = 400ms;
  Step step{.title = optical.title,
            .needs = Needs::warm_panel,
            .roles = {Role::meter},
            .yields = optical.yields,
            .estimate = optical.shots.size() * (pattern_settling_time(planning.panel, planning.bench) + move_and_read),
            .freedom = Freedom::movable,
            .shots = optical.shots};
  for (const auto& shot : optical.shots) {
    step.points.push_back(shot.position);
  }
  step.run = [optical = std::move(optical)](Workbench& work) {
    try {
      return optical.evaluate(work.panel, work.optics.take(optical.shots));
    } catch (const StationFault& fault) {
      const auto is_limited = [&](const std::string& key) { return work.panel.limit(key).bounded(); };
      if (!optical.may_be_too_dark || fault.message().code != "under_range" ||
          std::ranges::any_of(optical.yields, is_limited)) {
        throw;
      }
      return Findings{.notes = {{NoteKind::not_measured, optical.yields.front(), fault.message()}}};
    }
  };
  return step;
}

}  // namespace panelqc
