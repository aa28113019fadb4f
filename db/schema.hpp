#pragma once

#include <string>

namespace SQLite {
class Database;
}

namespace panelqc {

// Brings a new or older database to this program's version, all at once or not at all. Throws InputError, having
// changed nothing, for another program's database or that of a newer panelqc.
void migrate(SQLite::Database& database, const std::string& file);

}  // namespace panelqc
