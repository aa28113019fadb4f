#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/record/lot.hpp"
#include "db/sqlite/store.hpp"

namespace panelqc {

// What the store has to say of a run before it starts.

// The panel's earlier failures, and rulings on it or on its lot. A retest must not hide them.
[[nodiscard]] std::vector<Note> history_of(const Store& store, const RunHeader& run, const std::optional<Lot>& lot);

// Whether that history keeps a panel from the good ones even if it passes now.
[[nodiscard]] bool must_be_kept_apart(const std::vector<Note>& history);

// Why that serial cannot be one of the lot's sample, if it cannot.
[[nodiscard]] std::optional<Refusal> why_not_of_lot(const Store& store, const Lot& lot, const std::string& serial);

// Why the run will not count for the lot that it names. Empty if it will.
[[nodiscard]] Message why_not_counted(const Store& store, const RunHeader& run, const std::optional<Lot>& lot);

}  // namespace panelqc
