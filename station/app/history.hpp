#pragma once

#include "db/lots/ledger.hpp"

namespace panelqc {

// The panel's earlier failures, and rulings on it or on its lot. A retest must not hide them.
[[nodiscard]] std::vector<Note> history_of(const Store& store, const PanelLedger& ledger,
                                           const std::optional<Lot>& lot);

// Whether the panel must be kept from the good ones even if it passes now.
[[nodiscard]] bool must_be_kept_apart(const Store& store, const PanelLedger& ledger, const std::optional<Lot>& lot,
                                      PlantAnswer now = {});

}  // namespace panelqc
