#include "instruments/protocol/modbus.hpp"

#include <array>
#include <future>

#include <fmt/format.h>
#include <modbus.h>
#include <sys/socket.h>

#include "core/base/descriptor.hpp"
#include "core/base/files.hpp"

namespace panelqc {

namespace {

// The sizes of the data in two kinds of reply.
constexpr std::size_t address_and_word = 4;
constexpr std::size_t count_and_byte = 2;

}  // namespace

// libmodbus takes one end of a socket pair for its wire, and we carry the bytes from the other.
struct Modbus::Library {
  std::shared_ptr<modbus_t> context;
  Descriptor its_end;
  Descriptor our_end;

  void reconnect() {
    std::array<int, 2> ends{};
    if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
      throw StationFault{coded("no_pipe", "cannot make a pipe: {}.", last_system_error())};
    }
    its_end = Descriptor{ends[0]};
    our_end = Descriptor{ends[1]};
    modbus_set_socket(context.get(), its_end.number());
  }

  [[nodiscard]] std::string take_request() const {
    std::array<char, MODBUS_MAX_ADU_LENGTH> request{};
    const auto count = ::read(our_end.number(), request.data(), request.size());
    return {request.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
  }

  // After this reply, libmodbus waits for no more.
  void give_reply(std::string_view reply) const {
    ::send(our_end.number(), reply.data(), reply.size(), MSG_NOSIGNAL);
    ::shutdown(our_end.number(), SHUT_WR);
  }
};

// The context is never connected, so its device and its host are only names.
Modbus::Modbus(Link link, Framing framing, int unit)
    : link_{std::move(link)}, framing_{framing}, library_{std::make_unique<Library>()} {
  library_->context = {framing == Framing::rtu ? modbus_new_rtu("link", 9600, 'N', 8, 1)
                                               : modbus_new_tcp(nullptr, MODBUS_TCP_DEFAULT_PORT),
                       modbus_free};
  modbus_set_slave(library_->context.get(), unit);
  modbus_set_response_timeout(library_->context.get(), 3600, 0);
  link_.set_pacing({.between_commands = framing == Framing::rtu ? 30ms : 0ms});
}

Modbus::~Modbus() = default;

void Modbus::exchange(int address, std::size_t reply_data, const std::function<int()>& call,
                      const std::stop_token& stop) {
  constexpr unsigned refusal_bit = 0x80;
  const std::size_t header = modbus_get_header_length(library_->context.get());
  const std::size_t checksum = framing_ == Framing::rtu ? 2 : 0;
  link_.get_in_step(stop);
  library_->reconnect();
  auto error = std::async(std::launch::async, [&] {
    const int number = call() < 0 ? errno : 0;
    ::shutdown(library_->its_end.number(), SHUT_WR);
    return number;
  });
  try {
    link_.ask(library_->take_request(), 2s, stop);
    const auto start = link_.read_exactly(header + 1);
    const bool is_refusal = (static_cast<unsigned char>(start.back()) & refusal_bit) != 0;
    library_->give_reply(start + link_.read_exactly((is_refusal ? 1 : reply_data) + checksum));
  } catch (...) {
    library_->give_reply("");
    throw;
  }
  if (const int number = error.get(); number != 0) {
    link_.fail(coded("modbus_failed", "register {}: {}.", address,
                     modbus_strerror(number == ECONNRESET ? EMBBADDATA : number)));
  }
}

Registers Modbus::read(int address, int count, const std::stop_token& stop) {
  Registers values(count);
  const auto call = [&] { return modbus_read_registers(library_->context.get(), address, count, values.data()); };
  exchange(address, 1 + 2 * values.size(), call, stop);
  return values;
}

void Modbus::write(int address, const Registers& values, const std::stop_token& stop) {
  const auto count = static_cast<int>(values.size());
  const auto call = [&] {
    return count == 1 ? modbus_write_register(library_->context.get(), address, values.front())
                      : modbus_write_registers(library_->context.get(), address, count, values.data());
  };
  exchange(address, address_and_word, call, stop);
  if (read(address, count, stop) != values) {
    link_.fail(coded("register_not_kept", "register {} does not read back as it was set.", address));
  }
}

void Modbus::write_coil(int address, bool is_on, const std::stop_token& stop) {
  auto* const context = library_->context.get();
  std::uint8_t kept{};
  exchange(
      address, address_and_word, [&] { return modbus_write_bit(context, address, is_on ? 1 : 0); }, stop);
  exchange(
      address, count_and_byte, [&] { return modbus_read_bits(context, address, 1, &kept); }, stop);
  if ((kept != 0) != is_on) {
    link_.fail(coded("coil_not_kept", "coil {} does not read back as it was set.", address));
  }
}

bool Modbus::read_input(int address, const std::stop_token& stop) {
  std::uint8_t level{};
  const auto call = [&] { return modbus_read_input_bits(library_->context.get(), address, 1, &level); };
  exchange(address, count_and_byte, call, stop);
  return level != 0;
}

std::string Modbus::raw(std::string_view request, const std::stop_token& stop) {
  const bool writes = contains(request, "=");
  const auto parts = writes ? split(request, '=') : words(request);
  const int address = parts.empty() ? -1 : parse_integer(trim(parts.front())).value_or(-1);
  const auto second = parts.size() == 1 ? 1 : parts.size() == 2 ? parse_integer(trim(parts[1])) : std::nullopt;
  const bool fits =
      writes ? second >= INT16_MIN && second <= UINT16_MAX : second >= 1 && second <= MODBUS_MAX_READ_REGISTERS;
  if (!std::in_range<std::uint16_t>(address) || !fits) {
    throw StationFault{coded("not_a_modbus_request", "write ADDRESS, ADDRESS COUNT or ADDRESS=VALUE, in decimal.")};
  }
  if (writes) {
    write(address, {static_cast<std::uint16_t>(second.value())}, stop);
    return {};
  }
  return fmt::format("{}", fmt::join(read(address, second.value(), stop), " "));
}

}  // namespace panelqc
