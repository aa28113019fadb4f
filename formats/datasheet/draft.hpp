#pragma once

#include "formats/datasheet/sheet.hpp"

namespace panelqc {

// The model is needed only if the sheet is of several. Throws InputError for one that has no table of a panel's limits.
[[nodiscard]] Draft draft_panel(const Datasheet& sheet, const KeyCatalogue& keys, const std::string& model = {});

}  // namespace panelqc
