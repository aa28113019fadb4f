#pragma once

#include <string>

#include "sequences/engine/step.hpp"

// Each asks again until the answer makes sense.
namespace panelqc {

[[nodiscard]] bool ask_yes_or_no(Workbench& work, const std::string& question);

// The operator may type the unit, or another of its kind, or none.
[[nodiscard]] double ask_number(Workbench& work, const Question& question, Unit unit);

}  // namespace panelqc
