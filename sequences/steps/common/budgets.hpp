#pragma once

#include <vector>

#include "core/panel/panel.hpp"
#include "instruments/roles/supply.hpp"

// Which of the instruments' errors reach which kind of value.
namespace panelqc {

[[nodiscard]] std::vector<Contribution> luminance_budget(const PanelSpec& panel, Luminance luminance);

// For a value that is proportional to `a / b`, or to its inverse. The meter's gain cancels.
[[nodiscard]] std::vector<Contribution> ratio_budget(double value, Luminance a, Luminance b);

[[nodiscard]] std::vector<Contribution> power_budget(const PanelSpec& panel, const std::string& rail, Load load);

}  // namespace panelqc
