#pragma once

#include "instruments/sim/devices/device.hpp"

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
  duplicate,  // The reply comes twice.
  straggler,  // The instrument's last reply comes once more, just after this question and before its own reply.
  stale,      // It repeats its last reply to this question, in place of a new one.
  swap,  // The connection breaks, and the address then leads to another instrument of that model, on another bench.
};

// Exchanges count from 1, over all the instruments.
struct Fault {
  FaultKind kind{};
  long exchange{};
};

[[nodiscard]] const Names& fault_names();

// What an instrument has answered before.
struct Replies {
  std::string last;
  std::map<std::string, std::string, std::less<>> by_command;
};

// What becomes of one command under that fault.
[[nodiscard]] Reply suffer(FaultKind kind, const InstrumentConfig& instrument, std::string_view command,
                           const Replies& earlier, const std::function<Reply()>& carry_out);

}  // namespace panelqc::sim
