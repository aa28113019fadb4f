#pragma once

#include "db/sqlite/store.hpp"
#include "metrology/ledger/lot_status.hpp"

// Only the files of this folder use these functions.
namespace panelqc {

[[nodiscard]] std::int64_t lot_number(Store::Connection& db, const std::string& name);

// All that is recorded of a lot and of its panels, as of one moment.
[[nodiscard]] LotFacts facts_in(Store::Connection& db, Lot lot);

[[nodiscard]] inline LotStatus status_in(Store::Connection& db, Lot lot) {
  return assess(facts_in(db, std::move(lot)));
}

}  // namespace panelqc
