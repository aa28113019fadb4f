#include "sequences/plan/flow/flow.hpp"

namespace panelqc {

Steering branch_on(Formula condition) {
  return [condition = std::move(condition)](Workbench& work, Block& steps, Block& otherwise) {
    const bool holds = condition.holds(work);
    (holds ? otherwise : steps).skip();
    (holds ? steps : otherwise).run();
  };
}

Steering loop_while(Formula condition, int most_rounds) {
  return [condition = std::move(condition), most_rounds](Workbench& work, Block& steps, Block& /*otherwise*/) {
    int rounds = 0;
    for (; rounds < most_rounds && condition.holds(work); ++rounds) {
      steps.run();
    }
    if (rounds == 0) {
      steps.skip();
    }
    if (condition.holds(work) && work.bench.pretence != Pretence::rehearsal) {
      work.journal.begin_step("while", 0s);
      throw StationFault{coded("loop_never_ends", "its condition still holds after {} rounds.", most_rounds)};
    }
  };
}

}  // namespace panelqc
