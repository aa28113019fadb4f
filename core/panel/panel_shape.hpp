#pragma once

#include "core/yaml/shape.hpp"

namespace panelqc {

// Its limits have any name, since the steps say which there are.
[[nodiscard]] const Shape& panel_shape();

}  // namespace panelqc
