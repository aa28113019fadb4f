#pragma once

#include <set>

#include "core/record/lot.hpp"
#include "metrology/statistics/statistics.hpp"

namespace panelqc {

struct SecondVerdict {
  Verdict verdict{};
  std::set<std::string> failed;
  std::set<std::string> unmeasured;  // The keys that have a new limit, and that the run did not measure.
  Message why_none;                  // The run cannot be judged again unless this is empty.
};

// Judges the stored values of runs that had one panel file by another.
class Rejudge {
public:
  Rejudge(const PanelSpec& then, const PanelSpec& now);

  // The run must have passed or failed.
  [[nodiscard]] SecondVerdict operator()(const RunRecord& run) const;

private:
  struct NewLimit {
    Limit was;
    Limit now;
    std::string unit;
    bool is_stated{};  // The new file has a row with a bound for it.
  };

  void note_limit_of(const Key& key, const PanelSpec& then, const PanelSpec& now);
  [[nodiscard]] Decision rule_for(const RunRecord& run) const;
  // Returns whether the value has a limit to be judged by.
  bool judge_again(const Measurement& measurement, const RunRecord& run, SecondVerdict& second) const;

  std::map<std::string, NewLimit> new_limits_;
  Message other_method_;
  bool counts_defects_otherwise_{};
  Decision rule_then_;
  Decision rule_now_;
};

// What another panel file would have made of the stored runs.
struct WhatIf {
  struct ChangedRun {
    std::string serial;
    std::string id;
    std::string sequence;
    std::string lot;
    Verdict was{};
    Verdict now{};
    std::set<std::string> keys;  // Those that failed then, or fail now.
  };
  struct UnjudgedRun {
    std::string serial;
    std::string id;
    Message why;
  };
  struct ChangedLot {
    std::string name;
    Acceptance was{};
    Acceptance now{};
  };

  static constexpr std::size_t most_unjudged = 1000;

  std::string panel;
  bool simulated{};
  long runs{};
  // Both go by each panel's first result in each sequence. They leave out a panel that cannot be judged again.
  Yield before;
  Yield after;
  std::vector<ChangedRun> changed;
  std::vector<ChangedLot> lots;
  long unjudged_count{};
  std::vector<UnjudgedRun> unjudged;       // The first of them.
  std::map<std::string, long> unmeasured;  // For each key with a new limit, the runs that did not measure it.
};

}  // namespace panelqc
