#pragma once

#include "db/sqlite/store.hpp"

namespace panelqc {

struct Verification {
  long runs{};          // How many runs were found as they were sealed.
  std::string head;     // The last sound hash of the chain.
  std::string run_id;   // The first run that was not, if any.
  std::string problem;  // A whole sentence, unless it is about that run.
  long records{};       // The sound seals of lots, decisions, rulings, dispositions and accounts.
};

// `known` is a hash that was written down earlier, or empty. It must still be in the chain.
[[nodiscard]] Verification verify(const Store& store, const std::string& known = {});

// What a station needs besides its database. Each path counts from the root, which was a folder of the old computer.
struct StationFiles {
  struct File {
    std::string path;
    std::string bytes;
    std::filesystem::perms permissions{};
  };

  std::string root;
  std::string database;
  std::string settings;  // It is empty if the station had none.
  std::string library;   // So is this.
  std::vector<File> files;
};

// A whole, checked copy of one moment, in one file, which is a database itself. It holds up no writer. Nobody can read
// it who could not read the settings, with their secrets. Throws InputError if that file exists.
void back_up(const Store& store, const std::filesystem::path& to, const StationFiles& with = {});

// They are empty for a backup of the database alone.
[[nodiscard]] StationFiles files_in_backup(const Store& backup);

}  // namespace panelqc
