#pragma once

#include <vector>

#include "core/record/coverage.hpp"
#include "instruments/bench/bench.hpp"

namespace panelqc {

// Every row of the panel file, and what the shipped sequences do about it on that bench.
[[nodiscard]] std::vector<CoverageRow> coverage(const PanelSpec& panel, const Bench& bench);

}  // namespace panelqc
