#include "station/cli/common/arguments.hpp"

#include <fmt/format.h>

#include "db/lots/lots.hpp"
#include "station/app/library.hpp"

namespace panelqc {
namespace {

// Each NAME=VALUE as a value that knows its flag, for messages.
Parameters assignments(const std::vector<std::string>& given, std::string_view flag) {
  Parameters values;
  for (const std::string_view text : given) {
    const auto equals = text.find('=');
    const auto name = lower(trim(text.substr(0, equals)));
    if (equals == std::string_view::npos || name.empty()) {
      throw InputError{coded("assignment_malformed", "{} needs NAME=VALUE, not {}.", flag, quote(text))};
    }
    const Location where{fmt::format("{} {}", flag, name)};
    const std::string value{trim(text.substr(equals + 1))};
    auto node = value.starts_with('[') ? parse_yaml(value, where.file.text()) : Node::of_text(value, where);
    node.scalar = value;
    if (!values.emplace(name, std::move(node)).second) {
      throw InputError{where, coded("given_twice", "this is given twice.")};
    }
  }
  return values;
}

}  // namespace

PanelSpec open_panel(const std::string& name_or_path) { return load_panel(open_source(FileKind::panel, name_or_path)); }
Bench open_bench(const std::string& name_or_path) { return load_bench(open_source(FileKind::bench, name_or_path)); }
Parameters parameters_of(const Options& options) { return assignments(options.parameters, "--set"); }

InspectionPlan open_inspection_plan(const Source& file, const Options& options) {
  const Library library{options.settings.library, options.settings.suppliers};
  return load_inspection_plan(file, options.settings.suppliers, std::bind_front(&Library::locate, &library));
}

// A lot of a part has its own panel file, with the plan's cosmetic standard.
Plan open_plan(const Options& options) {
  auto panel = open_panel(options.panel);
  if (!options.labels.lot.empty() && std::filesystem::exists(options.db)) {
    const Store store{options.db, Store::Open::existing};
    if (const auto lot = find_lot(store, std::string{trim(options.labels.lot)});
        lot && !lot->part.empty() && same_ignoring_case(lot->panel, panel.name)) {
      panel = load_panel(pinned_file(store, *lot, lot->sequences.front(), FileKind::panel).value());
    }
  }
  auto plan = make_plan(open_source(FileKind::sequence, options.sequence), std::move(panel),
                        open_bench(options.bench).in_slot(options.slot), parameters_of(options),
                        options.written_order ? Order::written : Order::planned);
  plan.credit = parse_credit(options.credit);
  plan.looks = options.early_pass ? Looks::to_pass_early : Looks::where_free;
  return plan;
}

std::vector<sim::Fault> faults_of(const Options& options) {
  std::vector<sim::Fault> faults;
  for (const auto& [name, exchange] : assignments(options.faults, "--sim-fault")) {
    faults.push_back({Node::of_text(name, exchange.where).choice<sim::FaultKind>(sim::fault_names()),
                      exchange.integer(1, 1'000'000'000)});
  }
  return faults;
}

sim::Options simulation_of(const Options& options, const PanelSpec& panel) {
  return {true_values_of(assignments(options.true_values, "--sim-set"), panel),
          options.seed.value_or(std::max(options.unit, 1)),
          options.instant,
          options.calibration_errors,
          parse_credit(options.credit),
          options.unit};
}

std::unique_ptr<Site> open_site(const Options& options, const Bench& bench, std::span<const PanelSpec> panels,
                                const std::stop_token& stop) {
  if (bench.in_process()) {
    return simulated_site(bench, {panels.empty() ? sim::Options{} : simulation_of(options, panels.front()),
                                  faults_of(options), options.ask, options.speed});
  }
  if (!options.true_values.empty() || options.seed || options.unit > 0 || options.calibration_errors ||
      !options.faults.empty()) {
    throw InputError{coded("sim_flags_on_real_bench",
                           "The --sim flags need a bench that is simulated in this process, such as --bench sim.")};
  }
  return real_site(bench, panels, stop);
}

}  // namespace panelqc
