#pragma once

#include <optional>

#include "core/base/text.hpp"
#include "core/base/units.hpp"

namespace panelqc {

// The unit that a heading names, as in `Luminance (cd/m²)` or `Tr, ms`.
[[nodiscard]] std::optional<Unit> unit_in_heading(std::string_view heading);

// The keys that a supplier's heading could stand for. There are none for a limit, or for one point of several.
[[nodiscard]] std::vector<std::string> keys_for_heading(std::string_view heading);

}  // namespace panelqc
