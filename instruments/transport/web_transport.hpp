#pragma once

#include "instruments/transport/transport.hpp"

namespace panelqc {

// What is written is a URL, and for a POST a newline and a body of JSON. What is read is the whole answer in one piece:
// its status, a newline and its body. So an exchange with a web server is recorded and replayed like any other.
[[nodiscard]] std::unique_ptr<Transport> make_web_transport(const WebAddress& address);

}  // namespace panelqc
