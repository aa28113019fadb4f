#pragma once

#include <string>

#include "instruments/transport/transport.hpp"

namespace panelqc {

// A raw, non-blocking descriptor that no other station can open meanwhile. The caller closes it.
[[nodiscard]] int open_serial_port(const std::string& path, const SerialSettings& settings);

}  // namespace panelqc
