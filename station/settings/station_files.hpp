#pragma once

#include "db/runs/records.hpp"
#include "station/settings/settings.hpp"

// What a backup holds besides the database, and the way back.
namespace panelqc {

// Gathers the settings, the whole library, the bench's file, and each file that one of those names by a relative path.
// `bench` may be empty, or the name of a shipped one. Throws InputError if they are too large.
[[nodiscard]] StationFiles gather_station_files(const Settings& settings, const std::string& bench,
                                                const std::filesystem::path& database);

enum class Existing { refuse, replace };

// Writes a backup's database and its files into that folder, as they lay below their root, and returns their paths with
// the database's last. A database is never replaced. Throws InputError, and has then written nothing.
[[nodiscard]] std::vector<std::filesystem::path> restore_station(const std::filesystem::path& backup,
                                                                 const std::filesystem::path& folder,
                                                                 Existing existing);

}  // namespace panelqc
