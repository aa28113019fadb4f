#include "station/app/lots.hpp"
#include "station/cli/commands/quality/lot_parts.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/secrets.hpp"
#include "station/settings/inspection_plan.hpp"

namespace panelqc {
namespace {

class LotOpenCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("NAME", &request_.name, "", {.required = true});
    flags.add("--part", &part_, "A part number in the library, or the file of its inspection plan");
    flags.add("--supplier", &request_.supplier, "It is required, unless the part has only one");
    flags.add("--panel", &panel_, "Without a part: a shipped panel, or a file");
    flags.add("--size", &request_.size, "The count of panels, unless the packing list gives it");
    list_.declare(flags, false);
    for (const auto& detail : lot_details()) {
      flags.add(std::string{detail.flag}, &request_.details[std::string{detail.column}], "The " + lower(detail.label));
    }
    flags.add("--sequence", &sequences_, "One that each panel must pass, in place of incoming. Can be repeated");
    flags.add("--aql", &request_.aqls, "0.65 for major defects, or critical=0.1 or minor=2.5. Can be repeated");
    declare_assignments(flags, "--class", request_.classes, "Put a key into a class, as in contrast=minor");
    flags.add("--level", &request_.level, "S-1 to S-4, I, II or III, in place of II");
    flags.add("--full", &request_.full, "Inspect every panel");
    flags.add("--severity", &request_.severity, "Overrule the switching rules. Needs --by and --reason");
    flags.add("--reason", &request_.reason, "Why that severity");
    flags.add("--resubmitted", &request_.resubmitted, "It was rejected before, so the switching rules leave it out");
    flags.add("--early-pass", &request_.early_pass, "Its panels may pass early, by an approved model of the warm-up");
    flags.add("--allow", &request_.bases, "A basis that its runs may have: credited or shortened. Can be repeated");
    flags.add("--simulated", &request_.simulated, "It is for a simulated bench");
    declare_signature(flags, by_, "Who opens it");
  }

  Exit run(const Context& context) override {
    request_.packing_list = list_.read();
    if (part_.empty() ? request_.supplier.empty() || panel_.empty() : !panel_.empty()) {
      throw InputError{coded("part_or_panel", "give either --part, or --supplier and --panel.")};
    }
    if (!request_.supplier.empty()) {
      request_.supplier = context.settings.suppliers.require(Node::of_text(request_.supplier, {"--supplier"}));
    }
    const auto plan = part_.empty() ? InspectionPlan{.panel = open_panel(context, panel_)}
                                    : plan_named(context, part_, request_.supplier);
    if (part_.empty() && sequences_.empty() && !context.settings.library.empty()) {
      sequences_ = {"incoming"};  // The library may have its own.
    }
    for (const auto& sequence : sequences_) {
      request_.sequences.push_back(open_sequence(context, sequence));
    }
    Store store{context.db, Store::Open::or_create};
    const auto by = credentials_for(store, by_);
    return print_lot(part_.empty() ? open_lot(store, request_, plan.panel, by) : open_lot(store, request_, plan, by),
                     context);
  }

private:
  LotRequest request_;
  std::string part_;
  std::string panel_;
  std::vector<std::string> sequences_;
  PackingListFlags list_;
  std::string by_;
};

}  // namespace

CommandKind lot_open_command() {
  return {"lot open", "Open a lot, and show its plan", std::make_shared<LotOpenCommand>()};
}

}  // namespace panelqc
