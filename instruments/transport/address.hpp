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

// A serial port, a USBTMC device, an I2C bus or a folder of sysfs.
struct PathAddress {
  std::string path;

  friend bool operator==(const PathAddress&, const PathAddress&) = default;
};

// The serial port whose USB adapter has that serial number, wherever it is plugged in.
struct UsbSerialAddress {
  std::string serial;

  friend bool operator==(const UsbSerialAddress&, const UsbSerialAddress&) = default;
};

struct UsbtmcAddress {
  int vendor{};
  int product{};
  std::string serial;

  friend bool operator==(const UsbtmcAddress&, const UsbtmcAddress&) = default;
};

// One of this computer's screens, from 0.
struct DisplayAddress {
  int number{};

  friend bool operator==(const DisplayAddress&, const DisplayAddress&) = default;
};

// An instrument of the simulated bench, inside this process.
struct SimulatedAddress {
  friend bool operator==(const SimulatedAddress&, const SimulatedAddress&) = default;
};

using Address =
    std::variant<TcpAddress, PathAddress, UsbSerialAddress, UsbtmcAddress, DisplayAddress, SimulatedAddress>;

// A VISA resource, a path, `usb:SERIAL`, `display:N` or `sim`. `usual_port` goes into the advice for a VXI-11 address.
// Throws InputError, without a place.
[[nodiscard]] Address parse_address(std::string_view text, int usual_port);

[[nodiscard]] std::string to_string(const Address& address);

[[nodiscard]] bool is_usbtmc(const Address& address);
[[nodiscard]] bool is_serial(const Address& address);

}  // namespace panelqc
