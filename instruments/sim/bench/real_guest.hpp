#pragma once

#include "instruments/bench/drivers.hpp"

namespace panelqc::sim {

// Reaches a real instrument or program from a bench whose `clock` is simulated. Its deadlines hold in real time, and
// the time that it takes passes on that clock too.
[[nodiscard]] std::unique_ptr<Transport> transport_to_real(const InstrumentConfig& config, Clock& clock);

}  // namespace panelqc::sim
