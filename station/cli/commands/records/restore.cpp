#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"
#include "station/cli/common/output.hpp"
#include "station/settings/station_files.hpp"

namespace panelqc {
namespace {

class RestoreCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("BACKUP", &backup_, "A file that `panelqc backup` wrote", {.required = true});
    flags.add("FOLDER", &folder_, "Where the station is to be", {.shows_default = true});
    flags.add("--replace", &replaces_, "Replace files that differ from the backup's, but never a database");
  }

  Exit run(const Context& context) override {
    print(
        paths_text(restore_station(backup_, folder_, replaces_ ? Existing::replace : Existing::refuse), context.json));
    return Exit::pass;
  }

private:
  std::string backup_;
  std::string folder_{"."};
  bool replaces_{};
};

}  // namespace

CommandKind restore_command() {
  return {.words = "restore",
          .purpose = "Bring a station back from a backup",
          .command = std::make_shared<RestoreCommand>(),
          .reads_settings = false};
}

}  // namespace panelqc
