#include <fmt/format.h>

#include "reports/documents/specification_documents.hpp"
#include "reports/json/lot_json.hpp"
#include "reports/json/specification_json.hpp"
#include "station/app/lots.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"
#include "station/cli/common/output.hpp"
#include "station/quality/lot_effort.hpp"
#include "station/settings/inspection_plan.hpp"

namespace panelqc {
namespace {

class SamplingCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("--lot-size", &size_, "", {.required = true});
    flags.add("--aql", &aql_, "In percent, from 0.010 to 10");
    flags.add("--accept-on-zero", &verification_level_, "In place of an AQL: a verification level from I to VII");
    flags.add("--level", &level_, "S-1 to S-4, I, II or III, in place of II");
    flags.add("--severity", &severity_, "Tightened or reduced, in place of normal");
    flags.add("--part", &part_, "In place of a rule: an inspection plan, whose hours and operating curves are shown",
              {.excludes = {"--aql", "--accept-on-zero", "--level"}});
    flags.add("--supplier", &supplier_, "The part's supplier, if it has several", {.needs = {"--part"}});
    flags.add("--bench", &bench_, "The bench that the hours are for", {.from_settings = true, .shows_default = true});
    declare_handling(flags, handling_);
    flags.output("Also write the operating curves to an .html or .pdf file");
    flags.language();
  }

  Exit run(const Context& context) override {
    const int size = parse_lot_size(size_);
    const auto severity = severity_.empty() ? Severity::normal : named<Severity>(severity_, "--severity");
    if (!part_.empty()) {
      const auto effort = effort_of(plan_named(context, part_, supplier_), size, severity, open_bench(bench_),
                                    parse_handling(handling_));
      return publish(effort_document(effort), dump(json_of(effort)), context);
    }
    if (verification_level_.empty() == aql_.empty()) {
      throw InputError{coded("aql_or_zero", "give either --aql or --accept-on-zero.")};
    }
    const auto plan =
        aql_.empty() ? print_plan_on_zero(size, severity, context) : print_plan_by_aql(size, severity, context);
    if (!context.json && plan.sample_size < size) {
      print(fmt::format(
          "It accepts 95 % of lots that are {:.3g} % defective, half at {:.3g} %, and 10 % at {:.3g} %.\n",
          quality_accepted(plan, 0.95).value, quality_accepted(plan, 0.5).value, quality_accepted(plan, 0.1).value));
    }
    if (!context.output.empty()) {
      Document document{.title = "Operating curves"};
      document.add(operating_curves_section(std::vector<NamedSample>{{"Plan", plan}}, size));
      static_cast<void>(write_document(document, "", context));
    }
    return Exit::pass;
  }

private:
  [[nodiscard]] SamplingPlan print_plan_on_zero(int size, Severity severity, const Context& context) const {
    const auto level = read_verification_level(Node::of_text(verification_level_, {"--accept-on-zero"}));
    const ClassPlan found{.severity = severity,
                          .plan = sampling_plan(size, level, severity),
                          .scheme = Scheme::accept_on_zero,
                          .verification = level};
    print(context.json
              ? sampling_json(size, found) + "\n"
              : fmt::format("Test {} of {}. Accept only if none is defective.\nMIL-STD-1916, verification "
                            "level {}, letter {}, {} inspection.\n",
                            found.plan.sample_size, size, name_of(level), code_letter(size, level), name_of(severity)));
    return found.plan;
  }

  [[nodiscard]] SamplingPlan print_plan_by_aql(int size, Severity severity, const Context& context) const {
    const auto level = parse_level(level_);
    const auto aql = parse_aql(aql_);
    const ClassPlan found{.aql = aql, .severity = severity, .plan = sampling_plan(size, level, aql, severity)};
    const auto [sample_size, accept, reject] = found.plan;
    print(context.json ? sampling_json(size, level, found) + "\n"
                       : fmt::format("Test {} of {}. Accept with {} defective or fewer, and reject with {} or "
                                     "more.\nMIL-STD-105E, level {}, letter {}, AQL {}, {} inspection.\n",
                                     sample_size, size, accept, reject, name_of(level), code_letter(size, level),
                                     aql.value, name_of(severity)));
    return found.plan;
  }

  std::string size_;
  std::string aql_;
  std::string verification_level_;
  std::string level_;
  std::string severity_;
  std::string part_;
  std::string supplier_;
  std::string bench_{"sim"};
  std::string handling_;
};

}  // namespace

CommandKind sampling_command() {
  return {"sampling", "Look up a sampling plan, its risk, and the hours that a lot takes",
          std::make_shared<SamplingCommand>()};
}

}  // namespace panelqc
