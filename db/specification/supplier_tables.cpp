#include "db/specification/supplier_tables.hpp"

#include <fmt/format.h>

#include "db/sqlite/rows.hpp"

namespace panelqc {

void add_supplier_table(Store& store, const Lot& lot, const SupplierTable& table) {
  auto& db = store.connection();
  db.transaction([&] {
    for (const auto& kept : supplier_tables(store, lot)) {
      if (kept.file == table.file && kept.bytes == table.bytes && kept.matches == table.matches &&
          kept.sheet == table.sheet) {
        return;
      }
    }
    const auto hash = sha256_of(table.bytes);
    const auto owner = db.integer_of("SELECT number FROM lots WHERE name = ?", lot.name);
    db.execute("INSERT OR IGNORE INTO contents VALUES (?, ?)", hash, Blob{table.bytes});
    seal_record(db, RecordKind::table, insert(db, "lot_tables", row_of(table).with("lot", owner).with("sha256", hash)));
  });
}

std::vector<SupplierTable> supplier_tables(const Store& store, const Lot& lot) {
  std::vector<SupplierTable> tables;
  store.connection().each_row(
      fmt::format(
          "SELECT {}, bytes FROM lot_tables t JOIN contents USING (sha256) WHERE t.number IN (SELECT max(o.number) "
          "FROM lots l JOIN lot_tables o ON o.lot = l.number WHERE l.name = ? GROUP BY o.file) ORDER BY t.number",
          columns_of<SupplierTable>("t")),
      [&](Row& row) {
        auto& table = tables.emplace_back(read_record<SupplierTable>(row));
        table.bytes = row.text();
      },
      lot.name);
  return tables;
}

}  // namespace panelqc
