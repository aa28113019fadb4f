#pragma once

#include "db/sqlite/store.hpp"

namespace panelqc {

void add_ruling(Store& store, const Ruling& ruling);
[[nodiscard]] std::vector<Ruling> rulings_where(Store::Connection& db, std::string_view column,
                                                const std::string& value);

}  // namespace panelqc
