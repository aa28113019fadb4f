#pragma once

#include <set>
#include <span>

#include "core/lot.hpp"

namespace panelqc {

// A panel by its first result in each sequence that the lot requires.
struct LotPanel {
  std::string serial;
  std::vector<LotRun> first_runs;
  std::set<std::string> failed;  // Keys.
  bool complete{};               // It has them all, or else a critical defect, or it was scrapped.
};

struct ClassStatus {
  ClassPlan plan;
  int tested{};
  int defective{};
  Standing standing{};
};

struct LotStatus {
  Lot lot;
  std::vector<Ruling> rulings;
  Standing standing{};  // Never in the gap, which is a matter of one class.
  int left{};
  std::vector<ClassStatus> classes;
  std::vector<LotPanel> panels;  // In the order that they were tested.
};

[[nodiscard]] bool is_critical(const Lot& lot, const std::string& key);

// Each class looks at as many of the first panels as its plan asks for. The runs come in the order that they ended.
[[nodiscard]] LotStatus assess(Lot lot, std::span<const LotRun> runs, std::vector<Ruling> rulings);

}  // namespace panelqc
