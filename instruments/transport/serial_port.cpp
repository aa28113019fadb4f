#include "instruments/transport/serial_port.hpp"

#include <array>
#include <cerrno>
#include <filesystem>

#include <fcntl.h>
#include <fmt/format.h>
#include <libserialport.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

#include "core/base/errors.hpp"
#include "core/base/files.hpp"

namespace panelqc {
namespace {

[[noreturn]] void fail(std::string_view what) {
  const auto* const advice = errno == EACCES ? " Add this user to the group dialout." : "";
  throw StationFault{coded("port_failed", "cannot {}: {}.{}", what, last_system_error(), advice)};
}

void require(sp_return result, std::string_view what) {
  if (result == SP_ERR_FAIL) {
    fail(what);
  }
  if (result != SP_OK) {
    throw StationFault{coded("port_refused", "cannot {}.", what)};
  }
}

// libserialport refuses pseudo-terminals, which have neither an entry in sysfs nor modem lines.
int open_pseudo_terminal(const std::string& path) {
  const int descriptor = ::open(path.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0) {
    fail("open the port");
  }
  return descriptor;
}

int open_hardware_port(const std::string& path, const SerialSettings& settings) {
  sp_port* found = nullptr;
  require(sp_get_port_by_name(path.c_str(), &found), "use this as a serial port");
  const std::unique_ptr<sp_port, decltype(&sp_free_port)> port{found, sp_free_port};
  require(sp_open(found, SP_MODE_READ_WRITE), "open the port");
  const std::unique_ptr<sp_port, decltype(&sp_close)> opened{found, sp_close};

  constexpr std::array parities{SP_PARITY_NONE, SP_PARITY_EVEN, SP_PARITY_ODD};
  require(sp_set_baudrate(found, settings.baud), "set the baud rate");
  require(sp_set_bits(found, settings.data_bits), "set the data bits");
  require(sp_set_parity(found, parities.at(static_cast<std::size_t>(settings.parity))), "set the parity");
  require(sp_set_stopbits(found, settings.stop_bits), "set the stop bits");
  constexpr std::array flows{SP_FLOWCONTROL_NONE, SP_FLOWCONTROL_RTSCTS, SP_FLOWCONTROL_XONXOFF};
  require(sp_set_flowcontrol(found, flows.at(static_cast<std::size_t>(settings.flow))), "set the flow control");
  int handle = -1;
  require(sp_get_port_handle(found, &handle), "use the port");
  return ::fcntl(handle, F_DUPFD_CLOEXEC, 0);
}

}  // namespace

std::vector<SerialPort> serial_ports() {
  sp_port** found = nullptr;
  if (sp_list_ports(&found) != SP_OK) {
    return {};
  }
  const std::unique_ptr<sp_port*, decltype(&sp_free_port_list)> list{found, sp_free_port_list};
  const auto text = [](const char* maybe) { return std::string{maybe != nullptr ? maybe : ""}; };
  std::vector<SerialPort> ports;
  for (; *found != nullptr; std::advance(found, 1)) {
    ports.push_back(
        {text(sp_get_port_name(*found)), text(sp_get_port_usb_serial(*found)), text(sp_get_port_description(*found))});
  }
  return ports;
}

std::string path_of_port(const Address& address, const std::function<std::vector<SerialPort>()>& list) {
  const auto* usb = std::get_if<UsbSerialAddress>(&address);
  if (usb == nullptr) {
    return to_string(address);
  }
  auto ports = list();
  std::erase_if(ports, [&](const SerialPort& port) { return !same_ignoring_case(port.usb_serial, usb->serial); });
  if (ports.size() != 1) {
    throw StationFault{
        ports.empty()
            ? coded("no_such_usb_port", "no serial port has this USB serial number. `panelqc doctor` lists them.")
            : coded("usb_port_ambiguous",
                    "several ports have this USB serial number. Use a link in /dev/serial/by-path.")};
  }
  return ports.front().path;
}

int open_serial_port(const std::string& path, const SerialSettings& settings) {
  std::error_code error;
  const auto device = std::filesystem::canonical(path, error).string();
  if (error) {
    throw StationFault{
        coded("port_missing", "cannot open the port: {}. Is the instrument plugged in?", error.message())};
  }
  const bool pseudo = device.starts_with("/dev/pts/");
  const int descriptor = pseudo ? open_pseudo_terminal(device) : open_hardware_port(device, settings);
  if (::flock(descriptor, LOCK_EX | LOCK_NB) != 0) {
    ::close(descriptor);
    throw StationFault{coded("port_in_use", "another program has this port open.")};
  }
  termios line{};
  ::tcgetattr(descriptor, &line);
  if (pseudo) {
    ::cfmakeraw(&line);
  }
  // With VMIN at 0, an idle read looks like the end of the file.
  line.c_cc[VMIN] = 1;
  line.c_cc[VTIME] = 0;
  ::tcsetattr(descriptor, TCSANOW, &line);
  ::tcflush(descriptor, TCIFLUSH);
  return descriptor;
}

}  // namespace panelqc
