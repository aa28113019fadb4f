#pragma once

#include "core/record/earlier_mark.hpp"
#include "db/sqlite/store.hpp"

namespace panelqc {

// Returns the marks on the maps of that title, from the latest 200 runs on other panels of the same model in the same
// slot of the same bench.
[[nodiscard]] std::vector<EarlierMark> marks_on_other_panels(const Store& store, const RunHeader& run,
                                                             const std::string& title);

}  // namespace panelqc
