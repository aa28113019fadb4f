#pragma once

#include "db/sqlite/store.hpp"
#include "instruments/bench/bench.hpp"

namespace panelqc {

// The label of a disposition in ZPL. The `number` counts from 1, and is empty for the latest that is in effect. The
// template is that of the bench's first printer, or the shipped one. Throws InputError.
[[nodiscard]] std::string box_label_zpl(const Store& store, const std::string& lot, const std::string& number,
                                        const Bench* bench);

// Sends it to that printer. Throws InputError if the bench has no real one, and StationFault if it cannot be reached.
void print_box_label(const Store& store, const std::string& lot, const std::string& number, const Bench& bench);

// Throws InputError if the bench's template for it is wrong.
void check_box_label(const Bench& bench);

}  // namespace panelqc
