#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "core/yaml/program.hpp"

namespace panelqc {

struct TcpAddress {
  std::string host;
  int port{};

  friend bool operator==(const TcpAddress&, const TcpAddress&) = default;
};

struct Vxi11Address {
  static constexpr int port_mapper = 111;

  std::string host;
  int port{};  // The port of its core channel, or 0 to ask the port mapper.
  std::string device{"inst0"};
  friend bool operator==(const Vxi11Address&, const Vxi11Address&) = default;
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

// A GigE Vision camera's IP address, or the name that Aravis gives one of USB3 Vision.
struct CameraAddress {
  bool is_gige{};
  std::string name;

  friend bool operator==(const CameraAddress&, const CameraAddress&) = default;
};

// An instrument of the simulated bench, inside this process.
struct SimulatedAddress {
  friend bool operator==(const SimulatedAddress&, const SimulatedAddress&) = default;
};

// A user's program, whose standard input and output are the wire.
struct ProgramAddress {
  // A step's program is meant to end. If it ends well, its output is followed by this byte, and by no other like it.
  static constexpr char end_mark = '\x04';

  Program program;
  bool is_a_step{};
  bool closes_input{};  // The program gets one write, and then the end of its input.

  friend bool operator==(const ProgramAddress& a, const ProgramAddress& b) {
    return a.program.command == b.program.command;
  }
};

// Any web server. Each request names its own.
struct WebAddress {
  std::string token_file;  // It holds a bearer token, which so stays out of the files that a run keeps.

  friend bool operator==(const WebAddress&, const WebAddress&) = default;
};

using Address = std::variant<TcpAddress, Vxi11Address, PathAddress, UsbSerialAddress, UsbtmcAddress, DisplayAddress,
                             CameraAddress, SimulatedAddress, ProgramAddress, WebAddress>;

// A VISA resource, a path, `usb:SERIAL`, `display:N`, `gige:IP`, `usb3:NAME` or `sim`. Throws InputError, without a
// place.
[[nodiscard]] Address parse_address(std::string_view text);

[[nodiscard]] std::string to_string(const Address& address);

[[nodiscard]] bool is_usbtmc(const Address& address);
[[nodiscard]] bool is_serial(const Address& address);

}  // namespace panelqc
