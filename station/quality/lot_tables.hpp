#pragma once

#include "formats/table/table.hpp"
#include "metrology/specification/correlation.hpp"
#include "station/app/accounts.hpp"

namespace panelqc {

// Those of a correlation's lots that were opened, and so can keep its table.
[[nodiscard]] std::vector<std::string> lots_to_keep(const Store& store, const Correlation& correlation);

// Keeps the table with each of those lots, for its report. Throws InputError.
void keep_table(Store& store, const TableFile& file, const Correlation& correlation, const Credentials& by);

}  // namespace panelqc
