#include "instruments/transport/address.hpp"

#include <fmt/format.h>

#include "core/errors.hpp"
#include "core/record.hpp"
#include "core/text.hpp"

namespace panelqc {
namespace {

constexpr std::string_view separator = "::";

bool remove_suffix(std::string_view& text, std::string_view suffix) {
  const bool found = upper(text).ends_with(suffix);
  text.remove_suffix(found ? suffix.size() : 0);
  return found;
}

Address parse_tcp(std::string_view whole, int usual_port) {
  auto text = whole.substr(whole.find(separator) + separator.size());
  const bool is_socket = remove_suffix(text, "::SOCKET");
  const auto host_end = text.find(separator, text.starts_with('[') ? text.find(']') : 0);
  const auto host = text.substr(0, host_end);
  if (!is_socket) {
    throw InputError{fmt::format("{} is a VXI-11 address, which panelqc does not speak. Use TCPIP::{}::{}::SOCKET.",
                                 quote(whole), host, usual_port > 0 ? std::to_string(usual_port) : "PORT")};
  }
  const int port =
      host_end == std::string_view::npos ? 0 : parse_integer(text.substr(host_end + separator.size())).value_or(0);
  if (host.empty() || port < 1 || port > 65535) {
    throw InputError{fmt::format("{} must be TCPIP::host::port::SOCKET, with a port from 1 to 65535.", quote(whole))};
  }
  return TcpAddress{std::string{host.starts_with('[') ? host.substr(1, host.size() - 2) : host}, port};
}

}  // namespace

Address parse_address(std::string_view text, int usual_port) {
  const auto capitals = upper(text);
  if (capitals == "SIM") {
    return SimulatedAddress{};
  }
  if (capitals.starts_with("TCPIP") && contains(text, separator)) {
    return parse_tcp(text, usual_port);
  }
  auto path = text;
  if (capitals.starts_with("ASRL")) {
    path.remove_prefix(4);
    remove_suffix(path, "::INSTR");
  }
  if (!path.starts_with('/')) {
    throw InputError{
        fmt::format("{} is no address. Use TCPIP::host::port::SOCKET, or a port such as /dev/ttyUSB0.", quote(text))};
  }
  return SerialAddress{std::string{path}};
}

std::string to_string(const Address& address) {
  const auto socket = [](const TcpAddress& tcp) {
    return fmt::format("TCPIP::{}::{}::SOCKET", contains(tcp.host, ":") ? "[" + tcp.host + "]" : tcp.host, tcp.port);
  };
  return std::visit(Overloaded{socket, [](const SerialAddress& serial) { return serial.path; },
                               [](SimulatedAddress) { return std::string{"sim"}; }},
                    address);
}

}  // namespace panelqc
