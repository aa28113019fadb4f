#pragma once

#include "sequences/plan/look_plan.hpp"
#include "sequences/run/engine.hpp"
#include "sequences/run/judge.hpp"

namespace panelqc {

// Takes the looks of one warm-up. They judge nothing, and a fault in one only puts an end to them.
class EarlyLooks {
public:
  struct Measured {
    const PlanItem* item;
    Findings findings;
    Evidence evidence;
  };

  // What a look that ends the warm-up has found.
  struct Pass {
    Note deviation;
    std::vector<Measured> steps;
  };

  EarlyLooks(const LookPlan& plan, const Judge& judge, const Foresight& foresee)
      : plan_{&plan}, judge_{&judge}, foresee_{&foresee} {}

  // The plan's warm-up with the looks in it. It ends at the first that is good enough.
  [[nodiscard]] PlanItem warm_up();
  [[nodiscard]] const std::optional<Pass>& pass() const { return pass_; }

private:
  Findings wait_and_look(Workbench& work);
  void look(Workbench& work);
  [[nodiscard]] std::vector<Measured> measure(Workbench& work) const;

  const LookPlan* plan_;
  const Judge* judge_;
  const Foresight* foresee_;
  std::size_t taken_{};
  std::optional<Luminance> last_white_;
  std::optional<Pass> pass_;
};

}  // namespace panelqc
