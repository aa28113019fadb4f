#pragma once

#include <optional>

#include "core/record/waveform.hpp"
#include "metrology/signal/edges.hpp"

namespace panelqc {

// When a clean signal with two levels first passes that fraction of its swing, going that way. None if it never does,
// or swings by less than `least_swing`.
[[nodiscard]] std::optional<Seconds> first_crossing(const Waveform& signal, Slope slope, double fraction,
                                                    double least_swing);

}  // namespace panelqc
