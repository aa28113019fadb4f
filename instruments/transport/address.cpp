#include "instruments/transport/address.hpp"

#include <filesystem>

#include <fmt/format.h>

#include "core/base/errors.hpp"
#include "core/base/text.hpp"
#include "core/record/record.hpp"

namespace panelqc {
namespace {

constexpr std::string_view separator = "::";

bool remove_suffix(std::string_view& text, std::string_view suffix) {
  const bool found = upper(text).ends_with(suffix);
  if (found) {
    text.remove_suffix(suffix.size());
  }
  return found;
}

std::string parse_host(std::string_view host) {
  const bool bracketed = host.size() > 2 && host.starts_with('[') && host.ends_with(']');
  const auto name = bracketed ? host.substr(1, host.size() - 2) : host;
  if (name.find_first_of(bracketed ? "[]," : "[],:") != std::string_view::npos) {
    throw InputError{coded("not_a_host", "{} is no host. An IPv6 address goes in square brackets.", quote(host))};
  }
  return std::string{name};
}

std::string host_in_address(const std::string& host) { return contains(host, ":") ? "[" + host + "]" : host; }

std::optional<int> parse_port(std::string_view text) {
  const auto port = parse_integer(text);
  return port >= 1 && port <= 65535 ? port : std::nullopt;
}

// `host,port` is PyVISA-py's way to name the core channel's port.
Address parse_vxi11(std::string_view whole, std::string_view place, std::string_view device) {
  if (upper(device).starts_with("HISLIP")) {
    throw InputError{coded("hislip_address",
                           "{} is a HiSLIP address, which panelqc does not speak. Write inst0 in place of {}.",
                           quote(whole), device)};
  }
  const auto parts = split(place, ',');
  const auto port = parts.size() == 2 ? parse_port(parts[1]) : std::nullopt;
  if (parts.front().empty() || (parts.size() > 1 && !port) || !is_letter(device.front()) || contains(device, ":")) {
    throw InputError{
        coded("vxi11_address", "{} must be TCPIP::host::INSTR, or TCPIP::host::port::SOCKET.", quote(whole))};
  }
  return Vxi11Address{parse_host(parts.front()), port.value_or(0), std::string{device}};
}

Address parse_tcp(std::string_view whole) {
  auto text = whole.substr(whole.find(separator) + separator.size());
  const bool is_socket = !remove_suffix(text, "::INSTR") && remove_suffix(text, "::SOCKET");
  const auto host = text.substr(0, text.find(separator, text.starts_with('[') ? text.find(']') : 0));
  const auto rest = text.substr(std::min(host.size() + separator.size(), text.size()));
  if (!is_socket) {
    return parse_vxi11(whole, host, rest.empty() ? Vxi11Address{}.device : rest);
  }
  const auto port = parse_port(rest);
  if (host.empty() || !port) {
    throw InputError{
        coded("tcp_address", "{} must be TCPIP::host::port::SOCKET, with a port from 1 to 65535.", quote(whole))};
  }
  return TcpAddress{parse_host(host), *port};
}

Address parse_usbtmc(std::string_view whole) {
  auto text = whole;
  remove_suffix(text, "::INSTR");
  const auto joined = replace_all(text, separator, ":");
  const auto parts = split(joined, ':');
  const auto id = [&](std::size_t i) {
    const bool hex = upper(parts[i]).starts_with("0X");
    return parse_integer(parts[i].substr(hex ? 2 : 0), hex ? 16 : 10).value_or(-1);
  };
  const auto is_id = [&](std::size_t i) { return id(i) >= 0 && id(i) <= 0xFFFF; };
  if (parts.size() < 4 || parts.size() > 5 || !is_id(1) || !is_id(2) || parts[3].empty()) {
    throw InputError{coded("usb_address", "{} must be USB::vendor::product::serial::INSTR.", quote(whole))};
  }
  return UsbtmcAddress{id(1), id(2), std::string{parts[3]}};
}

}  // namespace

Address parse_address(std::string_view text) {
  const auto capitals = upper(text);
  if (capitals == "SIM") {
    return SimulatedAddress{};
  }
  if (capitals.starts_with("TCPIP") && contains(text, separator)) {
    return parse_tcp(text);
  }
  if (capitals.starts_with("USB") && contains(text, separator)) {
    return parse_usbtmc(text);
  }
  const auto after_colon = trim(text.substr(text.find(':') + 1));
  if (capitals.starts_with("USB:") && !after_colon.empty() && !contains(after_colon, "::") &&
      !after_colon.starts_with(':')) {
    return UsbSerialAddress{std::string{after_colon}};
  }
  if (const int number = parse_integer(after_colon).value_or(-1); capitals.starts_with("DISPLAY:") && number >= 0) {
    return DisplayAddress{number};
  }
  if ((capitals.starts_with("GIGE:") || capitals.starts_with("USB3:")) && !after_colon.empty()) {
    return CameraAddress{capitals.starts_with("GIGE:"), std::string{after_colon}};
  }
  auto path = text;
  if (capitals.starts_with("ASRL")) {
    path.remove_prefix(4);
    remove_suffix(path, "::INSTR");
  }
  if (!path.starts_with('/')) {
    throw InputError{coded(
        "not_an_address",
        "{} is no address. Use TCPIP::host::port::SOCKET, a port such as /dev/ttyUSB0, or usb:SERIAL.", quote(text))};
  }
  return PathAddress{std::string{path}};
}

std::string to_string(const Address& address) {
  const auto socket = [](const TcpAddress& tcp) {
    return fmt::format("TCPIP::{}::{}::SOCKET", host_in_address(tcp.host), tcp.port);
  };
  const auto vxi11 = [](const Vxi11Address& lan) {
    return fmt::format("TCPIP::{}{}::{}::INSTR", host_in_address(lan.host),
                       lan.port != 0 ? fmt::format(",{}", lan.port) : "", lan.device);
  };
  const auto usbtmc = [](const UsbtmcAddress& usb) {
    return fmt::format("USB::0x{:04X}::0x{:04X}::{}::INSTR", usb.vendor, usb.product, usb.serial);
  };
  return std::visit(
      Overloaded{
          socket, vxi11, usbtmc, [](const PathAddress& file) { return file.path; },
          [](const UsbSerialAddress& usb) { return "usb:" + usb.serial; },
          [](DisplayAddress display) { return fmt::format("display:{}", display.number); },
          [](const CameraAddress& camera) { return (camera.is_gige ? "gige:" : "usb3:") + camera.name; },
          [](const ProgramAddress& exec) { return fmt::format("exec:{}", fmt::join(exec.program.command, " ")); },
          [](const WebAddress&) { return std::string{"http"}; }, [](SimulatedAddress) { return std::string{"sim"}; }},
      address);
}

// A udev rule may have given the device a link of another name.
bool is_usbtmc(const Address& address) {
  if (const auto* file = std::get_if<PathAddress>(&address)) {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(file->path, ignored).filename().string().starts_with("usbtmc");
  }
  return std::holds_alternative<UsbtmcAddress>(address);
}

bool is_serial(const Address& address) {
  return std::holds_alternative<UsbSerialAddress>(address) ||
         (std::holds_alternative<PathAddress>(address) && !is_usbtmc(address));
}

}  // namespace panelqc
