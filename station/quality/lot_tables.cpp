#include "station/quality/lot_tables.hpp"

#include <algorithm>

#include "core/base/clock.hpp"
#include "core/base/encoding.hpp"
#include "db/lots/lots.hpp"
#include "db/specification/supplier_tables.hpp"

namespace panelqc {

std::vector<std::string> lots_to_keep(const Store& store, const Correlation& correlation) {
  std::vector<std::string> lots;
  std::ranges::copy_if(correlation.lots, std::back_inserter(lots), [&](const std::string& name) {
    const auto lot = find_lot(store, name);
    return lot && same_ignoring_case(lot->panel, correlation.panel) && lot->simulated == correlation.simulated;
  });
  return lots;
}

void keep_table(Store& store, const TableFile& file, const Correlation& correlation, const Credentials& by) {
  const SupplierTable table{.file = one_line(correlation.theirs.text, "file's name"),
                            .bytes = file.bytes,
                            .encoding = file.hints.encoding,
                            .sheet = file.hints.sheet,
                            .decimal = file.hints.decimal,
                            .matches = correlation.matches,
                            .by = signed_by(store, by, Action::write_entry).name,
                            .at = utc_now()};
  for (const auto& name : lots_to_keep(store, correlation)) {
    add_supplier_table(store, lot_named(store, name), table);
  }
}

}  // namespace panelqc
