#include <algorithm>

#include <fmt/format.h>

#include "instruments/drivers/described/description.hpp"
#include "metrology/limits/contradictions.hpp"
#include "metrology/limits/plausibility.hpp"
#include "reports/json/json.hpp"
#include "sequences/plan/plan.hpp"
#include "sequences/steps/catalogue.hpp"
#include "station/around/box_printing.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"
#include "station/site/planning.hpp"

namespace panelqc {
namespace {

// Levels and rails differ between panels, so with none named it is enough that some shipped panel suits.
void check_on_any_panel(const Source& sequence, const Bench& bench, const Parameters& parameters) {
  std::exception_ptr first_error;
  for (const auto name : shipped_names(FileKind::panel)) {
    try {
      static_cast<void>(plan_for(sequence, open_panel({}, std::string{name}), bench, parameters));
      return;
    } catch (const InputError&) {
      if (!first_error) {
        first_error = std::current_exception();
      }
    }
  }
  std::rethrow_exception(first_error);
}

struct Files {
  std::vector<PanelSpec> panels;
  std::vector<Bench> benches;
  std::vector<Source> sequences;
};

void add_file(const std::string& name, const Context& context, Files& files, InputErrors& errors) {
  auto source = open_any_source(name);
  if (source.kind == FileKind::panel) {
    for (const auto& [key, limit, where] : files.panels.emplace_back(load_panel(source, step_keys(), errors)).limits) {
      if (const auto fault = fault_of(key, limit)) {
        errors.add({where, *fault});
      }
    }
  } else if (source.kind == FileKind::bench) {
    const auto bench = load_bench(source);
    check_box_label(bench);
    std::ranges::copy(bench.each_slot(), std::back_inserter(files.benches));
  } else if (source.kind == FileKind::part) {
    auto plan = open_inspection_plan(context, source);
    files.panels.push_back(std::move(plan.panel));
    std::ranges::move(plan.sequences, std::back_inserter(files.sequences));
  } else if (source.kind == FileKind::driver) {
    static_cast<void>(load_driver(source));
  } else if (source.kind == FileKind::standard) {
    static_cast<void>(read_standard(parse_source(source), {{2000}, {2000}}, {1920, 1080}));
  } else {
    files.sequences.push_back(std::move(source));
  }
}

void check_together(Files files, const Parameters& parameters, std::vector<std::string>& warnings) {
  if (files.benches.empty()) {
    files.benches.push_back(open_bench("sim"));
  }
  // A bench's own steps are checked with any sequence.
  const auto has_steps = [](const Bench& bench) { return !bench.before.is_null() || !bench.after.is_null(); };
  if (files.sequences.empty() && std::ranges::any_of(files.benches, has_steps)) {
    files.sequences.push_back({FileKind::sequence, "check", "sequence: check\nsteps: [{wait: 0 s}]"});
  }
  for (const auto& sequence : files.sequences) {
    for (const auto& bench : files.benches) {
      for (const auto& panel : files.panels) {
        for (const auto& deviation : plan_for(sequence, panel, bench, parameters).deviations) {
          if (std::ranges::count(warnings, deviation.message.text) == 0) {
            warnings.push_back(deviation.message.text);
          }
        }
      }
      if (files.panels.empty()) {
        check_on_any_panel(sequence, bench, parameters);
      }
    }
  }
}

// A misspelt model would leave its meter uncorrected.
void check_corrections(const Bench& bench, const Files& files, const Context& context,
                       std::vector<std::string>& warnings) {
  for (const auto& correction : bench.corrections) {
    const auto& model = correction.first;
    const bool is_given = std::ranges::any_of(files.panels, [&](const PanelSpec& panel) {
      return same_ignoring_case(panel.name, model) || same_ignoring_case(panel.base_name, model);
    });
    if (!is_given && !find_shipped(FileKind::panel, model) && located(context, FileKind::panel, model) == model) {
      warnings.push_back(coded("correction_unused", "The correction for {} matches no panel. {}", quote(model),
                               suggest(model, shipped_names(FileKind::panel)))
                             .text);
    }
  }
}

class CheckCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("FILE", &names_, "Panels, sequences, benches and drivers", {.required = true});
    flags.add("--panel", &panel_, "A panel to check them with");
    flags.add("--bench", &bench_, "A bench to check them with");
    declare_assignments(flags, "--set", parameters_, "Set a parameter of the sequence");
  }

  Exit run(const Context& context) override {
    auto names = names_;
    names.insert(names.end(), {located(context, FileKind::panel, panel_), bench_});
    std::erase(names, "");
    Files files;
    InputErrors errors;
    for (const auto& name : names) {
      errors.attempt([&] { add_file(name, context, files, errors); });
    }
    errors.throw_if_any();
    std::vector<std::string> warnings;
    for (const auto& panel : files.panels) {
      std::ranges::move(contradictions(panel), std::back_inserter(warnings));
      std::ranges::move(texts_of(panel.stand_ins), std::back_inserter(warnings));
    }
    for (const auto& bench : files.benches) {
      if (bench.slot == 1) {
        check_corrections(bench, files, context, warnings);
      }
    }
    check_together(std::move(files), assignments(parameters_, "--set"), warnings);
    for (const auto& warning : warnings) {
      if (!context.json) {
        print(fmt::format("warning: {}\n", warning));
      }
    }
    print(context.json ? check_json(names, warnings) + "\n" : fmt::format("{}: ok\n", fmt::join(names, ": ok\n")));
    return Exit::pass;
  }

private:
  std::vector<std::string> names_;
  std::string panel_;
  std::string bench_;
  std::vector<std::string> parameters_;
};

}  // namespace

CommandKind check_command() {
  return {"check", "Check files, alone and together, without touching an instrument", std::make_shared<CheckCommand>()};
}

}  // namespace panelqc
