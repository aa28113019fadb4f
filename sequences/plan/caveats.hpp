#pragma once

#include <string_view>
#include <vector>

#include "sequences/plan/plan.hpp"

namespace panelqc {

// What is known before the run: what it will not measure, and where it departs from the datasheet.
[[nodiscard]] std::vector<Note> caveats(const Plan& plan, std::string_view now);

}  // namespace panelqc
