#include "formats/datasheet/draft.hpp"

#include <fmt/format.h>

#include "core/base/files.hpp"
#include "formats/datasheet/draft_file.hpp"
#include "reports/json/json.hpp"
#include "sequences/steps/catalogue.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"

namespace panelqc {
namespace {

class DraftCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("SHEET", &path_, "The datasheet, as a PDF or as its text", {.required = true});
    flags.add("--model", &model_, "The model, if the datasheet is of several");
    flags.output("The file to write, in place of standard output");
  }

  Exit run(const Context& context) override {
    if (!context.output.empty() && std::filesystem::exists(context.output)) {
      throw InputError{{context.output}, coded("file_exists", "this file exists already. Nothing was written.")};
    }
    const auto draft = draft_panel(read_sheet(read_file(path_, largest_datasheet), path_), step_keys(), model_);
    if (!context.output.empty()) {
      write_file(context.output, draft_yaml(draft));
    }
    const auto summary = fmt::format(
        "Wrote {} with {} limits. It lists {} rows that were left out.\nCompare each line with the datasheet, then "
        "take "
        "out `draft: true`.\n",
        context.output, draft.limits.size(), draft.left_out.size());
    const auto text = context.output.empty() ? draft_yaml(draft) : summary;
    print(context.json ? draft_json(draft) + "\n" : text);
    return Exit::pass;
  }

private:
  std::string path_;
  std::string model_;
};

}  // namespace

CommandKind draft_command() {
  return {"draft", "Draft a panel file from its datasheet", std::make_shared<DraftCommand>()};
}

}  // namespace panelqc
