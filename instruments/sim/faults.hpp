#pragma once

#include "instruments/sim/device.hpp"

namespace panelqc::sim {

enum class FaultKind {
  unheard,  // The command is lost on its way.
  silence,  // It is carried out, and its reply is lost.
  late,     // The reply comes after the driver has given up.
  split,    // It comes in pieces.
  noise,    // Its grammar is broken.
  endless,  // It goes on for a minute, with no terminator.
  drop,     // The connection breaks.
  error,    // The instrument refuses the command.
  power_cycle,
};

// Exchanges count from 1, over all the instruments.
struct Fault {
  FaultKind kind{};
  long exchange{};
};

[[nodiscard]] const Names& fault_names();

// What becomes of one command under that fault.
[[nodiscard]] Reply suffer(FaultKind kind, const InstrumentConfig& instrument, std::string_view command,
                           const std::function<Reply()>& carry_out);

}  // namespace panelqc::sim
