#pragma once

#include <functional>

#include "core/panel/panel.hpp"
#include "core/record/lot.hpp"
#include "core/yaml/shape.hpp"
#include "station/settings/suppliers.hpp"

namespace panelqc {

// How one part from one supplier is inspected, so that whoever opens a lot has nothing to choose.
struct InspectionPlan {
  std::string part;
  std::string supplier;
  PanelSpec panel;  // The panel has the plan's cosmetic standard.
  std::vector<Source> sequences;
  Level level{Level::two};
  std::vector<ClassPlan> rules;  // The gravest class first.
  std::map<std::string, DefectClass> classes;
  bool early_pass{};
  std::set<Basis> bases;  // The bases that its lots allow.
  std::string text;
  bool is_in_library{};  // An engineer has put it there, so an operator may use it.
  std::vector<OwnSample> own_samples;
  std::string file;
};

[[nodiscard]] const Shape& part_shape();

// The path of an installed file of that name, or else the name as it is.
using Locate = std::function<std::string(FileKind, const std::string&)>;

// Throws InputError, with all that is wrong.
[[nodiscard]] InspectionPlan load_inspection_plan(const Source& source, const Suppliers& suppliers,
                                                  const Locate& locate);

// An early pass has a flag of its own, so only `credited` and `shortened` can be named.
[[nodiscard]] Basis read_allowed_basis(const Node& node);
// Level II if the text is empty.
[[nodiscard]] Level parse_level(const std::string& text);
[[nodiscard]] Percent parse_aql(std::string_view text);
// Reads a level that is written as `IV`, `VL-IV` or `4`.
[[nodiscard]] VerificationLevel read_verification_level(const Node& node);

}  // namespace panelqc
