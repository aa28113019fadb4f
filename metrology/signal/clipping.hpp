#pragma once

#include "metrology/signal/filters.hpp"

namespace panelqc {

// Whether a saved capture, which does not state its converter's range, shows signs of having reached the end of it.
[[nodiscard]] bool looks_clipped(Samples samples);

}  // namespace panelqc
