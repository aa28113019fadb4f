#pragma once

#include <string_view>

namespace panelqc {

[[nodiscard]] std::string_view version();

}  // namespace panelqc
