#include "reports/documents/specification_documents.hpp"
#include "reports/json/specification_json.hpp"
#include "station/app/reporting.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/output.hpp"
#include "station/specification/what_if.hpp"

namespace panelqc {
namespace {

class RejudgeCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("--panel", &panel_, "The panel file with the new limits", {.required = true});
    flags.output("Also write it to an .html or .pdf file");
    flags.language();
    declare_run_filter(flags, filter_, "--model");
  }

  Exit run(const Context& context) override {
    const auto panel = open_panel(context, panel_);
    const auto found = what_if({context.db, Store::Open::to_read}, panel, checked(filter_));
    return publish(what_if_document(found), context.json ? dump(json_of(found)) : "", context);
  }

private:
  std::string panel_;
  RunFilter filter_;
};

}  // namespace

CommandKind rejudge_command() {
  return {"rejudge", "Show what other limits would have made of the stored runs", std::make_shared<RejudgeCommand>()};
}

}  // namespace panelqc
