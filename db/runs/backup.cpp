#include <csignal>

#include <SQLiteCpp/Backup.h>
#include <SQLiteCpp/VariadicBind.h>
#include <fmt/format.h>
#include <sqlite3.h>

#include "core/base/files.hpp"
#include "db/runs/records.hpp"
#include "db/sqlite/connection.hpp"

namespace panelqc {
namespace {

constexpr std::string_view partial_mark = "partial-copy";

// A copy that was killed leaves its hidden file, which is named after its process.
void remove_abandoned_copies(const std::filesystem::path& folder) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator{folder, ignored}) {
    const auto name = replace_all(entry.path().filename().string(), "-journal", "");
    const auto parts = split(name, '.');
    // Up to database format 8, the name had no mark.
    const bool is_ours = name.starts_with('.') && parts.size() > 3 &&
                         (parts.end()[-2] == partial_mark || (parts.end()[-2] == "bak" && contains(name, ".format-")));
    if (const auto process = is_ours ? parse_integer(parts.back()) : std::nullopt;
        process && *process > 0 && ::kill(*process, 0) != 0 && errno == ESRCH) {
      remove(entry.path(), ignored);
    }
  }
}

// A backup that was put in a database's place still has the files of its day, which give way to these.
void put_files(const StationFiles& station, SQLite::Database& copy) {
  copy.exec("PRAGMA secure_delete = ON; DROP TABLE IF EXISTS station_files; DROP TABLE IF EXISTS station_paths");
  if (station.files.empty()) {
    return;
  }
  if (const auto settings = std::ranges::find(station.files, station.settings, &StationFiles::File::path);
      settings != station.files.end()) {
    using std::filesystem::perms;
    std::filesystem::permissions(copy.getFilename(), ~settings->permissions & (perms::group_all | perms::others_all),
                                 std::filesystem::perm_options::remove);
  }
  copy.exec(
      "BEGIN; CREATE TABLE station_paths (root TEXT, database TEXT, settings TEXT, library TEXT); "
      "CREATE TABLE station_files (path TEXT, bytes BLOB, permissions INTEGER)");
  SQLite::Statement paths{copy, "INSERT INTO station_paths VALUES (?, ?, ?, ?)"};
  SQLite::bind(paths, station.root, station.database, station.settings, station.library);
  paths.exec();
  for (const auto& [path, bytes, permissions] : station.files) {
    SQLite::Statement file{copy, "INSERT INTO station_files VALUES (?, ?, ?)"};
    file.bind(1, path);
    file.bind(2, bytes.data(), static_cast<int>(bytes.size()));
    file.bind(3, static_cast<int>(permissions));
    file.exec();
  }
  copy.exec("COMMIT");
}

}  // namespace

// It gets its name only once it is whole and on the disk.
void copy_database(SQLite::Database& database, const std::filesystem::path& to,
                   const std::function<void(SQLite::Database&)>& amend) {
  std::error_code error;
  if (exists(to, error)) {
    throw InputError{{to.string()}, coded("file_exists", "this file exists already. Nothing was written.")};
  }
  const auto folder = absolute(to).parent_path();
  const auto partial = folder / fmt::format(".{}.{}.{}", to.filename().string(), partial_mark, ::getpid());
  create_directories(folder, error);
  remove_abandoned_copies(folder);
  try {
    SQLite::Database copy{partial.string(), SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE};
    const bool whole = SQLite::Backup{copy, database}.executeStep() == SQLITE_DONE;
    copy.exec("PRAGMA journal_mode = DELETE");
    if (whole && amend) {
      amend(copy);
    }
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

void back_up(const Store& store, const std::filesystem::path& to, const StationFiles& with) {
  copy_database(store.connection().database(), to, std::bind_front(put_files, std::cref(with)));
}

StationFiles files_in_backup(const Store& backup) {
  auto& db = backup.connection();
  StationFiles station;
  if (db.database().tableExists("station_paths")) {
    db.each_row("SELECT * FROM station_paths", [&](Row& r) { station = {r.text(), r.text(), r.text(), r.text()}; });
    db.each_row("SELECT * FROM station_files", [&](Row& r) {
      station.files.push_back(
          {r.text(), r.text(), static_cast<std::filesystem::perms>(r.count()) & std::filesystem::perms::all});
    });
  }
  return station;
}

}  // namespace panelqc
