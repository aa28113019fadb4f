#pragma once

#include "core/shape.hpp"
#include "instruments/drivers.hpp"

namespace panelqc {

// Those that an instrument with that driver may have.
[[nodiscard]] Names keys_for(const Driver& driver);

[[nodiscard]] const Shape& bench_shape();

}  // namespace panelqc
