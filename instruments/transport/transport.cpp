#include "instruments/transport/transport.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include <fcntl.h>
#include <fmt/format.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/socket.h>

#include "core/descriptor.hpp"
#include "core/errors.hpp"
#include "core/files.hpp"
#include "instruments/transport/serial_port.hpp"
#include "instruments/transport/usbtmc.hpp"

namespace panelqc {
namespace {

// The longest that a read of a socket blocks, and so the longest that a stop goes unseen.
constexpr std::chrono::microseconds brief_wait = 10ms;

class StreamTransport : public Transport {
public:
  void write(std::string_view bytes, Time deadline) final {
    while (!bytes.empty()) {
      const auto count = send(bytes);
      if (count < 0 && (errno != EAGAIN || !await(POLLOUT, deadline, {}))) {
        throw StationFault{fmt::format("cannot send: {}. Check its cable.", last_system_error())};
      }
      bytes.remove_prefix(std::max<ssize_t>(count, 0));
    }
  }

  std::string read_some(Time deadline, const std::stop_token& stop) final {
    throw_if_stopped(stop);
    // Most replies come within the read's own short wait, which saves a poll.
    for (bool read_at_once = deadline - RealClock{}.now() > brief_wait; read_at_once || await(POLLIN, deadline, stop);
         read_at_once = false) {
      const auto count = ::read(stream().number(), block_.data(), block_.size());
      if (count > 0) {
        return {block_.data(), static_cast<std::size_t>(count)};
      }
      if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
        throw StationFault{fmt::format("the connection was lost: {}. Check its cable.",
                                       count == 0 ? "the other end closed it" : last_system_error())};
      }
    }
    return {};
  }

  std::string read_waiting() final { return read_some(Time{}, {}); }

protected:
  Descriptor& stream() { return stream_; }
  virtual ssize_t send(std::string_view bytes) = 0;

  // False once the deadline has passed, and then `errno` says so.
  bool await(short event, Time deadline, const std::stop_token& stop) {
    const std::stop_callback wake{stop, [this] { ::eventfd_write(alarm_.number(), 1); }};
    while (true) {
      throw_if_stopped(stop);
      const auto left = std::clamp<Milliseconds>(deadline - RealClock{}.now(), 0ms, 1h);
      std::array<pollfd, 2> watched{{{stream_.number(), event}, {alarm_.number(), POLLIN}}};
      ::poll(watched.data(), watched.size(), static_cast<int>(std::ceil(left.count())));
      if (eventfd_t rings = 0; watched[1].revents != 0) {
        ::eventfd_read(alarm_.number(), &rings);
      } else if (watched[0].revents != 0 || left == 0ms) {
        errno = ETIMEDOUT;
        return watched[0].revents != 0;
      }
    }
  }

private:
  Descriptor stream_;
  Descriptor alarm_{::eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
  std::array<char, 65536> block_{};
};

class TcpTransport final : public StreamTransport {
public:
  explicit TcpTransport(TcpAddress address) : address_{std::move(address)} {}

  void open(Time deadline, const std::stop_token& stop) override {
    look_up();
    for (const auto* endpoint = endpoints_.get(); endpoint != nullptr; endpoint = endpoint->ai_next) {
      if (connect(*endpoint, deadline, stop)) {
        let_reads_wait();
        return;
      }
    }
    refuse(last_system_error());
  }

private:
  [[noreturn]] static void refuse(std::string_view cause) {
    throw StationFault{fmt::format("cannot connect: {}. Check its address, cable and power.", cause)};
  }

  // A look-up cannot be given a deadline, so it is done once: never again on the way to a power-off.
  void look_up() {
    const addrinfo wanted{.ai_socktype = SOCK_STREAM};
    if (addrinfo* found = nullptr; !endpoints_) {
      if (const int error =
              ::getaddrinfo(address_.host.c_str(), std::to_string(address_.port).c_str(), &wanted, &found)) {
        refuse(::gai_strerror(error));
      }
      endpoints_.reset(found);
    }
  }

  bool connect(const addrinfo& endpoint, Time deadline, const std::stop_token& stop) {
    stream() = Descriptor{};
    stream() = Descriptor{::socket(endpoint.ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)};
    int value = 1;
    socklen_t size = sizeof value;
    ::setsockopt(stream().number(), IPPROTO_TCP, TCP_NODELAY, &value, size);
    if ((::connect(stream().number(), endpoint.ai_addr, endpoint.ai_addrlen) != 0 && errno != EINPROGRESS) ||
        !await(POLLOUT, deadline, stop)) {
      return false;
    }
    ::getsockopt(stream().number(), SOL_SOCKET, SO_ERROR, &value, &size);
    errno = value;
    return value == 0;
  }

  void let_reads_wait() {
    const timeval wait{.tv_usec = brief_wait.count()};
    if (::setsockopt(stream().number(), SOL_SOCKET, SO_RCVTIMEO, &wait, sizeof wait) == 0) {
      ::fcntl(stream().number(), F_SETFL, 0);
    }
  }

  ssize_t send(std::string_view bytes) override {
    return ::send(stream().number(), bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
  }

  TcpAddress address_;
  std::unique_ptr<addrinfo, decltype(&::freeaddrinfo)> endpoints_{nullptr, ::freeaddrinfo};
};

class SerialTransport final : public StreamTransport {
public:
  SerialTransport(Address address, SerialSettings settings) : address_{std::move(address)}, settings_{settings} {}

  void open(Time /*deadline*/, const std::stop_token& /*stop*/) override {
    stream() = Descriptor{};
    stream() = Descriptor{open_serial_port(path_of_port(address_, serial_ports), settings_)};
  }

private:
  ssize_t send(std::string_view bytes) override { return ::write(stream().number(), bytes.data(), bytes.size()); }

  Address address_;
  SerialSettings settings_;
};

}  // namespace

std::unique_ptr<Transport> make_transport(const Address& address, const SerialSettings& settings) {
  if (const auto* tcp = std::get_if<TcpAddress>(&address)) {
    return std::make_unique<TcpTransport>(*tcp);
  }
  return is_usbtmc(address) ? make_usbtmc_transport(address) : std::make_unique<SerialTransport>(address, settings);
}

}  // namespace panelqc
