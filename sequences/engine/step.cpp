#include "sequences/engine/step.hpp"

#include <algorithm>

namespace panelqc {

void Workbench::wait(Seconds time) {
  if (time > 5s) {
    equipment.end_turn();
  }
  for (const auto end = clock.now() + time; clock.now() < end; journal.tick()) {
    clock.sleep_until(std::min<Time>(end, clock.now() + 1s), stop);
  }
}

Step omitted_step(std::string title, std::vector<Note> omissions) {
  return {.title = std::move(title),
          .needs = Needs::nothing,
          .omissions = std::move(omissions),
          .movable = true,
          .run = [](Workbench&) { return Findings{}; }};
}

Step make_step(OpticalStep optical, const Setup& setup) {
  constexpr Seconds move_and_read = 400ms;
  Step step{.title = optical.title,
            .needs = Needs::warm_panel,
            .roles = {Role::meter},
            .yields = optical.yields,
            .estimate = optical.shots.size() * (pattern_settling_time(setup.panel, setup.bench) + move_and_read),
            .movable = true,
            .shots = optical.shots};
  for (const auto& shot : optical.shots) {
    step.points.push_back(shot.position);
  }
  step.run = [optical = std::move(optical)](Workbench& work) {
    return optical.evaluate(work.panel, work.optics.take(optical.shots));
  };
  return step;
}

}  // namespace panelqc
