#include <SQLiteCpp/Backup.h>
#include <fmt/format.h>
#include <sqlite3.h>

#include "core/base/files.hpp"
#include "db/runs/records.hpp"
#include "db/sqlite/connection.hpp"

namespace panelqc {

// It gets its name only once it is whole and on the disk.
void copy_database(SQLite::Database& database, const std::filesystem::path& to) {
  std::error_code error;
  if (exists(to, error)) {
    throw InputError{{to.string()}, coded("file_exists", "this file exists already. Nothing was written.")};
  }
  const auto folder = absolute(to).parent_path();
  const auto partial = folder / fmt::format(".{}.{}", to.filename().string(), ::getpid());
  create_directories(folder, error);
  try {
    SQLite::Database copy{partial.string(), SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE};
    const bool whole = SQLite::Backup{copy, database}.executeStep() == SQLITE_DONE;
    copy.exec("PRAGMA journal_mode = DELETE");
    if (!whole || copy.execAndGet("PRAGMA integrity_check(1)").getString() != "ok") {
      throw SQLite::Exception{whole ? "the database is damaged" : "the database is locked"};
    }
  } catch (const SQLite::Exception& fault) {
    remove(partial, error);
    throw StationFault{coded("backup_failed", "the backup failed. {}", describe(to.string(), fault))};
  }
  rename(partial, to, error);
  if (error || !sync_folder(folder)) {
    throw StationFault{coded("backup_unwritable", "{}: cannot write the backup: {}.", to.string(),
                             error ? error.message() : last_system_error())};
  }
}

void back_up(const Store& store, const std::filesystem::path& to) { copy_database(store.connection().database(), to); }

}  // namespace panelqc
