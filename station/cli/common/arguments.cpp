#include "station/cli/common/arguments.hpp"

#include <fmt/format.h>

#include "metrology/warm_up/model_review.hpp"
#include "sequences/steps/catalogue.hpp"
#include "station/settings/library.hpp"

namespace panelqc {

std::string located(const Context& context, FileKind kind, const std::string& name) {
  const auto& settings = context.settings;
  return settings.library.empty() || name.empty() ? name
                                                  : Library{settings.library, settings.suppliers}.locate(kind, name);
}

PanelSpec open_panel(const Context& context, const std::string& name) {
  return load_panel(open_source(FileKind::panel, located(context, FileKind::panel, name)));
}

Source open_sequence(const Context& context, const std::string& name) {
  return open_source(FileKind::sequence, located(context, FileKind::sequence, name));
}

Bench open_bench(const std::string& name_or_path) { return load_bench(open_source(FileKind::bench, name_or_path)); }

InspectionPlan open_inspection_plan(const Context& context, const Source& file) {
  const Library library{context.settings.library, context.settings.suppliers};
  return load_inspection_plan(file, context.settings.suppliers, std::bind_front(&Library::locate, &library));
}

InspectionPlan plan_named(const Context& context, const std::string& part, const std::string& supplier) {
  if (!std::filesystem::is_regular_file(part)) {
    return Library{context.settings.library, context.settings.suppliers}.plan(part, supplier);
  }
  auto plan = open_inspection_plan(context, open_source(FileKind::part, part));
  std::error_code ignored;
  plan.is_in_library = equivalent(std::filesystem::absolute(part).parent_path(), context.settings.library, ignored);
  if (!supplier.empty() && !same_ignoring_case(supplier, plan.supplier)) {
    throw InputError{coded("part_of_which_supplier", "name the supplier. This part has plans for: {}.", plan.supplier)};
  }
  return plan;
}

void declare_assignments(Flags& flags, std::string name, std::vector<std::string>& values, std::string help) {
  flags.add(std::move(name), &values, std::move(help), {.value_name = "NAME=VALUE"});
}

// Each value knows its flag, so that an error can name it.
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

void declare_bench(Flags& flags, std::string& bench, std::string_view waived_by) {
  flags.add("--bench", &bench, "A bench file, or sim",
            {.required = true, .waived_by = waived_by, .from_settings = true});
}

void declare_slot(Flags& flags, int& slot) {
  flags.add("--slot", &slot, "Which of the bench's slots", {.shows_default = true});
}

void declare_port(Flags& flags, int& port) {
  flags.add("--port", &port, "The console's port, or 0 for any",
            {.from_settings = true, .shows_default = true, .range = {{0, 65535}}});
}

void declare_run_id(Flags& flags, std::string& id) {
  flags.add("ID", &id, "The run's id, or the start of it", {.required = true});
}

void declare_handling(Flags& flags, std::string& handling) {
  handling = to_string(usual_handling);
  flags.add("--handling", &handling, "The time to change a panel", {.shows_default = true});
}

Seconds parse_handling(const std::string& text) { return Node::of_text(text, {"--handling"}).not_negative<Seconds>(); }

void declare_signature(Flags& flags, std::string& by, const std::string& who) {
  flags.add("--by", &by, who + ". With accounts, it asks for their password, or without this for a badge");
  flags.database();
}

void declare_lot_version(Flags& flags, std::string& version) {
  flags.add("--if-version", &version, "Refuse unless the lot still has this version, which `lot show --json` gives");
}

void declare_lot_filter(Flags& flags, RunFilter& filter, const char* model_flag) {
  flags.database();
  flags.add(model_flag, &filter.panel, "Only this model");
  flags.add("--supplier", &filter.supplier, "Only this supplier's lots");
  flags.add("--from", &filter.from, "Only from this day on, as 2027-06-30, in UTC or the settings' time zone");
  flags.add("--to", &filter.to, "Only up to and with this day");
  flags.add("--simulated,!--real", &filter.simulated, "Only simulated runs, or only real ones");
}

void declare_run_filter(Flags& flags, RunFilter& filter, const char* model_flag) {
  flags.add("--serial", &filter.serial, "Only this serial");
  flags.add("--lot", &filter.lot, "Only this lot");
  flags.add("--sequence", &filter.sequence, "Only this sequence");
  flags.add("--verdict", &filter.verdict, "Only PASS, FAIL, ERROR or ABORTED");
  flags.add("--bench", &filter.bench, "Only the bench of this name");
  flags.add("--slot", &filter.slot, "Only this slot", {.range = {{1, 9999}}});
  declare_lot_filter(flags, filter, model_flag);
}

void declare_table_hints(Flags& flags, TableHints& hints, std::string column_help) {
  flags.add("--column", &hints.column, std::move(column_help));
  flags.add("--sheet", &hints.sheet, "The workbook's sheet, by name or number, if several could be meant");
  flags.add("--encoding", &hints.encoding, "Such as gbk, big5, shift-jis or cp1252, if the guess is wrong");
}

void declare_decimal_mark(Flags& flags, TableHints& hints) {
  flags.add("--decimal", &hints.decimal, "The decimal mark, if the numbers leave it open",
            {.choices = {"point", "comma"}});
}

}  // namespace panelqc
