#pragma once

#include "instruments/transport/transport.hpp"

namespace panelqc {

// Each `open` starts the program afresh. Its end is a lost connection, unless it is a step's and has ended well.
[[nodiscard]] std::unique_ptr<Transport> make_program_transport(const ProgramAddress& address);

}  // namespace panelqc
