#pragma once

#include <string>

#include "db/store.hpp"

namespace panelqc {

// Brings a new or older database to this program's version, all at once or not at all. Throws InputError, having
// changed nothing, for another program's database or that of a newer panelqc.
void migrate(Store::Connection& db, const std::string& file);

}  // namespace panelqc
