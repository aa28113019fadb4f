#include <fmt/format.h>

#include "db/runs/records.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"
#include "station/cli/common/output.hpp"
#include "station/settings/station_files.hpp"

namespace panelqc {
namespace {

class BackupCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.output("A new file, or a folder for one with the date in its name", "TO,-o,--output");
    flags.add("--bench", &bench_, "The bench file to include, if the settings name none", {.from_settings = true});
    flags.database();
  }

  Exit run(const Context& context) override {
    const Store store{context.db, Store::Open::to_read_seals};
    std::filesystem::path to = context.output.empty() ? "." : context.output;
    if (is_directory(to) || !to.has_filename()) {
      to /= fmt::format("{}-{}Z.db", std::filesystem::path{context.db}.stem().string(),
                        replace_all(utc_now().substr(0, 19), ":", ""));
    }
    back_up(store, to, gather_station_files(context.settings, bench_, context.db));
    print(paths_text({to}, context.json));
    return Exit::pass;
  }

private:
  std::string bench_;
};

}  // namespace

CommandKind backup_command() {
  return {"backup", "Copy the database and the station's files, even while it runs", std::make_shared<BackupCommand>()};
}

}  // namespace panelqc
