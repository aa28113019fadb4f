#pragma once

#include <set>
#include <string>

#include "sequences/engine/plan.hpp"

namespace panelqc {

// Turns a step's values into measurements, and remembers how they went.
class Judge {
public:
  Judge(const Plan& plan, const Equipment& equipment, Journal& journal)
      : plan_{&plan}, equipment_{&equipment}, journal_{&journal} {}

  // With its limit, its uncertainty and its verdict. Nothing is recorded.
  [[nodiscard]] Measurement assess(const Value& value) const;
  void record(const Value& value, std::optional<double> endured);

  // At the end of the run.
  void note_what_is_missing();

  [[nodiscard]] bool has_judged() const { return judged_; }
  [[nodiscard]] bool has_failed() const { return failed_; }

private:
  const Plan* plan_;
  const Equipment* equipment_;
  Journal* journal_;
  std::set<std::string> measured_;
  bool judged_{};
  bool failed_{};
};

}  // namespace panelqc
