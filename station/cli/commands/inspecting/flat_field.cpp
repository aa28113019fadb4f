#include <fmt/format.h>

#include "core/base/files.hpp"
#include "reports/json/json.hpp"
#include "station/cli/commands/inspecting/bench_errand.hpp"
#include "station/cli/commands/inspecting/one_panel.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"

namespace panelqc {
namespace {

class FlatFieldCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("FILE", &path_, "The PNG file to write", {.required = true});
    errand_.declare(flags, "The panel on the fixture, which gives the light");
  }

  Exit run(const Context& context) override {
    if (std::filesystem::exists(path_)) {
      throw InputError{{path_},
                       coded("flat_field_exists", "this file is there already. Give the new flat field a new name.")};
    }
    const auto plan = errand_.plan("flat_field", context);
    const auto run = errand_.run(plan);
    if (run.outcome.verdict != Verdict::pass) {
      throw StationFault{run.outcome.error.empty() ? coded("panel_gives_no_light", "the panel did not light up.")
                                                   : run.outcome.error};
    }
    write_file(path_, run.attachments.at(0).bytes);
    print(context.json
              ? flat_json({{"flat_field", path_}}) + "\n"
              : fmt::format("\nTake the diffuser off, and give the camera this in the bench file:\n  flat_field: {}\n",
                            std::filesystem::absolute(path_).string()));
    return Exit::pass;
  }

private:
  std::string path_;
  BenchErrand errand_;
};

}  // namespace

CommandKind flat_field_command() {
  return {"flat-field", "Photograph the camera's own shading and dust", std::make_shared<FlatFieldCommand>()};
}

}  // namespace panelqc
