#pragma once

#include <string>
#include <string_view>
#include <variant>

namespace panelqc {

struct TcpAddress {
  std::string host;
  int port{};

  friend bool operator==(const TcpAddress&, const TcpAddress&) = default;
};

struct SerialAddress {
  std::string path;

  friend bool operator==(const SerialAddress&, const SerialAddress&) = default;
};

// An instrument of the simulated bench, inside this process.
struct SimulatedAddress {
  friend bool operator==(const SimulatedAddress&, const SimulatedAddress&) = default;
};

using Address = std::variant<TcpAddress, SerialAddress, SimulatedAddress>;

// A VISA resource, the path of a port, or `sim`. `usual_port` goes into the advice for a VXI-11 address.
// Throws InputError, without a place.
[[nodiscard]] Address parse_address(std::string_view text, int usual_port);

[[nodiscard]] std::string to_string(const Address& address);

}  // namespace panelqc
