#pragma once

#include <set>
#include <string>

#include "sequences/plan/plan.hpp"

namespace panelqc {

// Throws StationFault if the value is not finite.
void require_finite(const std::string& key, double value);

// Turns a step's values into measurements, and remembers how they went.
class Judge {
public:
  Judge(const Plan& plan, const Equipment& equipment, Journal& journal)
      : plan_{&plan}, equipment_{&equipment}, journal_{&journal} {}

  // Gives the value its limit, its uncertainty and its verdict, and records nothing.
  [[nodiscard]] Measurement assess(const Value& value, const Evidence& evidence) const;
  Measurement record(const Value& value, const Evidence& evidence, std::optional<double> endured);

  void skip(const std::string& key) { skipped_.insert(key); }

  // Call this at the end of the run.
  void note_what_is_missing();

  [[nodiscard]] bool has_judged() const { return judged_; }
  [[nodiscard]] bool has_failed() const { return failed_; }
  // In a run that proves the bench, the labels of the values that broke their limits.
  [[nodiscard]] const std::vector<Message>& faults_of_bench() const { return faults_of_bench_; }
  [[nodiscard]] bool proves_bench() const { return plan_->proves_bench; }
  [[nodiscard]] bool has_unjudged_defect() const { return has_unjudged_defect_; }
  // The basis of the values that have been recorded.
  [[nodiscard]] Basis basis() const;

private:
  [[nodiscard]] Key key_of(const Value& value) const;
  void note_what_no_limit_catches(const Key& key, const Measurement& measurement);
  void blame_bench(const Value& value, Measurement& measurement);

  const Plan* plan_;
  const Equipment* equipment_;
  Journal* journal_;
  std::set<std::string> measured_;
  std::set<std::string> skipped_;
  std::set<std::string> held_to_datasheet_;
  std::vector<Message> faults_of_bench_;
  bool measured_cold_{};
  bool has_unjudged_defect_{};
  bool judged_{};
  bool failed_{};
};

}  // namespace panelqc
