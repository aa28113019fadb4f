#pragma once

#include "sequences/plan/plan.hpp"

namespace panelqc {

// Makes the bench safe, opens what the plan needs, and zeroes the meters. Throws StationFault.
void prepare_bench(const Plan& plan, Workbench& work, Equipment& equipment, std::string_view today);

// Opens one instrument, and records what it says it is.
void open_instrument(const InstrumentConfig& config, Workbench& work, Equipment& equipment,
                     const std::stop_token& stop);

}  // namespace panelqc
