#pragma once

#include <array>
#include <span>

#include "core/base/units.hpp"
#include "formats/datasheet/pages/printed.hpp"

namespace panelqc {

// A line of a table that has the columns Min and Max, and usually Typ.
struct SpecLine {
  const PrintedLine* printed{};
  std::string label;                 // All that stands before the values: item, symbol and condition.
  std::array<std::string, 3> cells;  // What stands under Min, Typ and Max.
  std::string unit;
  bool is_unclear{};  // Something stands between two columns.

  [[nodiscard]] bool has_values() const;
  // None unless each cell is a number, or blank.
  [[nodiscard]] std::optional<Limit> limit() const;
};

struct SpecTable {
  bool is_absolute{};  // It has the ratings past which the panel is damaged.
  std::vector<SpecLine> lines;
};

[[nodiscard]] std::vector<SpecTable> spec_tables(std::span<const PrintedLine> lines);

}  // namespace panelqc
