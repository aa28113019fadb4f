#pragma once

#include "core/record/lot.hpp"

namespace panelqc {

// The chance that a plan accepts a lot from a process that makes that share of defective panels. It is binomial. A
// count in the gap of reduced inspection accepts the lot.
[[nodiscard]] double chance_to_accept(const SamplingPlan& plan, Percent defective);
// The same for one lot that holds exactly that many defective panels. It is hypergeometric.
[[nodiscard]] double chance_to_accept(const SamplingPlan& plan, int lot_size, int defective);
// The share of defective panels at which the plan accepts a process's lots with that chance.
[[nodiscard]] Percent quality_accepted(const SamplingPlan& plan, double chance);

struct CurvePoint {
  int defective{};
  Percent share;
  double of_lot{};
  double of_process{};
};

// The points run from a perfect lot to one that is hardly ever accepted.
[[nodiscard]] std::vector<CurvePoint> operating_curve(const SamplingPlan& plan, int lot_size);

// One of a lot's samples: that of a class of defect, or a sequence's own.
struct NamedSample {
  Message name;
  SamplingPlan plan;
};

[[nodiscard]] std::vector<NamedSample> samples_of(const Lot& lot);

// What it takes to inspect a lot that is accepted.
struct LotEffort {
  struct Sequence {
    std::string name;
    int panels{};
    Seconds each{};  // The time from one panel's result to the next, with all the slots at work.
  };

  Lot lot;
  std::string bench;
  int slots{};
  std::vector<Sequence> sequences;

  [[nodiscard]] Seconds total() const;
  // The time that it would take if every sequence had the largest sample.
  [[nodiscard]] Seconds total_on_one_sample() const;
};

}  // namespace panelqc
