#pragma once

#include "db/sqlite/store.hpp"
#include "formats/table/table.hpp"
#include "instruments/bench/bench.hpp"
#include "sequences/plan/parameters.hpp"
#include "station/cli/common/command.hpp"
#include "station/settings/inspection_plan.hpp"

// Flags that several commands have alike, and what their text means. Each function that reads one throws InputError.
namespace panelqc {

// The path of the library's file of that name, or else the name as it is.
[[nodiscard]] std::string located(const Context& context, FileKind kind, const std::string& name);

// Each takes a path, or the name of a file that is in the library or is shipped.
[[nodiscard]] PanelSpec open_panel(const Context& context, const std::string& name);
[[nodiscard]] Source open_sequence(const Context& context, const std::string& name);
[[nodiscard]] Bench open_bench(const std::string& name_or_path);
// The plan may name the library's panels and sequences.
[[nodiscard]] InspectionPlan open_inspection_plan(const Context& context, const Source& file);
// Takes a part number in the library, or the file of its plan. The supplier may be left out if the part has only one.
[[nodiscard]] InspectionPlan plan_named(const Context& context, const std::string& part, const std::string& supplier);

// A flag that can be repeated, with a NAME=VALUE each time.
void declare_assignments(Flags& flags, std::string name, std::vector<std::string>& values, std::string help);
[[nodiscard]] Parameters assignments(const std::vector<std::string>& given, std::string_view flag);

void declare_bench(Flags& flags, std::string& bench, std::string_view waived_by = {});
void declare_slot(Flags& flags, int& slot);
void declare_port(Flags& flags, int& port);
void declare_run_id(Flags& flags, std::string& id);
void declare_handling(Flags& flags, std::string& handling);
[[nodiscard]] Seconds parse_handling(const std::string& text);

// With the database, in which the signature is checked.
void declare_signature(Flags& flags, std::string& by, const std::string& who);
void declare_lot_version(Flags& flags, std::string& version);

// Both come with the database.
void declare_lot_filter(Flags& flags, RunFilter& filter, const char* model_flag = "--panel");
void declare_run_filter(Flags& flags, RunFilter& filter, const char* model_flag = "--panel");

void declare_table_hints(Flags& flags, TableHints& hints, std::string column_help);
void declare_decimal_mark(Flags& flags, TableHints& hints);

}  // namespace panelqc
