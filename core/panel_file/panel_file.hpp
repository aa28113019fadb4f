#pragma once

#include "core/panel/panel.hpp"

namespace panelqc {

// The catalogue must outlive the panel.
[[nodiscard]] PanelSpec load_panel(const Source& source, const KeyCatalogue& keys);
// This one goes on past each error, and leaves out what it could not read.
[[nodiscard]] PanelSpec load_panel(const Source& source, const KeyCatalogue& keys, InputErrors& errors);

// The order of grades and bins matters, and `canonical_text` does not keep it. This is empty if the file has none.
[[nodiscard]] std::string order_of_ranks(const Node& root);

// Reads a panel again from the files that a run, a lot or a revision has kept. Throws InputError.
[[nodiscard]] PanelSpec load_kept_panel(std::vector<Source> sources, const KeyCatalogue& keys);

}  // namespace panelqc
