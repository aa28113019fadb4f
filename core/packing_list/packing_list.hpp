#pragma once

#include "core/panel/label.hpp"
#include "core/table/table.hpp"

namespace panelqc {

// The serials on a supplier's list, in its order and as a scan would give them. Throws InputError, also for a serial
// that is there twice, and for a label that does not fit the rule.
[[nodiscard]] Interpreted<std::vector<std::string>> read_packing_list(TableFile file, const LabelRule& rule);

}  // namespace panelqc
