#pragma once

#include <string_view>
#include <vector>

#include "sequences/engine/plan.hpp"

namespace panelqc {

// What is known before the run: what it will not measure, and where it departs from the datasheet.
// `today` is written as 2027-06-30.
[[nodiscard]] std::vector<Note> caveats(const Plan& plan, std::string_view today);

}  // namespace panelqc
