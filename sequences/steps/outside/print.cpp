#include "formats/label/zpl_template.hpp"
#include "instruments/roles/printer.hpp"
#include "sequences/step/fit.hpp"
#include "sequences/step/formula.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

std::vector<Source> template_file(const Fields& arguments, const Source& from) {
  const auto* const named = arguments.find("template");
  return {
      open_source(FileKind::label, named != nullptr ? *named : Node::of_text("panel", arguments.node().where), from)};
}

Step make_print(const Fields& arguments, PlanningContext& planning) {
  if (planning.stretch != Stretch::after && arguments.find("template") == nullptr) {
    arguments.node().fail(
        coded("label_needs_verdict", "the shipped label has the verdict, so it belongs in the bench's `after`."));
  }
  Names printers;
  for (const auto& config : planning.bench.instruments) {
    if (config.role == Role::printer) {
      printers.emplace_back(config.name);
    }
  }
  require_wiring(!printers.empty(), "a printer", arguments, planning.bench);
  const std::string printer{printers[arguments.find("to") != nullptr ? arguments.get("to").index_in(printers) : 0]};
  const ZplTemplate label{template_file(arguments, *planning.file).front(), variable_names(planning)};
  const auto run = [=](Workbench& work) {
    // A run that ended early has not measured everything, and still needs its label.
    const auto lookup = [&](const std::string& name) {
      return work.variables.contains(name) || work.texts.contains(name) ? value_of(name, work) : "-";
    };
    work.equipment.named<Printer>(printer).print(label.fill(lookup), work.stop);
    return Findings{};
  };
  return {.title = "print", .needs = Needs::nothing, .instruments = {printer}, .freedom = Freedom::once, .run = run};
}

}  // namespace

StepKind print_kind() {
  return {.name = "print",
          .purpose = "Prints a label.",
          .arguments =
              {{"template",
                "A file of ZPL, in whose fields `{name}` stands for a variable. The default is the shipped `panel`."},
               {"to", "The printer's name. The default is the bench's first."}},
          .make = make_print,
          .files = template_file,
          .serves_station = true};
}

}  // namespace panelqc
