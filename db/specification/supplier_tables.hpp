#pragma once

#include "core/record/lot.hpp"
#include "db/sqlite/store.hpp"

namespace panelqc {

// A table takes the place of an earlier one with the same file's name. Nothing is added if it is the same again.
void add_supplier_table(Store& store, const Lot& lot, const SupplierTable& table);
[[nodiscard]] std::vector<SupplierTable> supplier_tables(const Store& store, const Lot& lot);

}  // namespace panelqc
