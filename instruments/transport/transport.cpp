#include "instruments/transport/transport.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include <fcntl.h>
#include <fmt/format.h>

#include "core/base/errors.hpp"
#include "instruments/transport/asio.hpp"
#include "instruments/transport/host_lookup.hpp"
#include "instruments/transport/program_transport.hpp"
#include "instruments/transport/serial_port.hpp"
#include "instruments/transport/usbtmc.hpp"
#include "instruments/transport/vxi11.hpp"
#include "instruments/transport/web_transport.hpp"

namespace panelqc {
namespace {

// Blocking calls over an Asio socket or serial port. Each runs its own event loop, in the caller's thread.
template <class Stream>
class StreamTransport : public Transport {
public:
  void write(std::string_view bytes, Time deadline) final {
    const auto sent = complete(deadline, {}, [&](const auto& done) {
      asio::async_write(stream_, asio::buffer(bytes.data(), bytes.size()), done);
    });
    if (sent.error) {
      throw StationFault{coded("cannot_send", "cannot send: {}. Check its cable.", sent.error.message())};
    }
  }

  std::string read_some(Time deadline, const std::stop_token& stop) final {
    const auto read =
        complete(deadline, stop, [&](const auto& done) { stream_.async_read_some(asio::buffer(block_), done); });
    if (read.error && !read.late) {
      throw StationFault{coded("connection_lost", "the connection was lost: {}. Check its cable.",
                               read.error == asio::error::eof ? "the other end closed it" : read.error.message())};
    }
    return {block_.data(), read.bytes};
  }

  std::string read_waiting() final { return read_some(Time{}, {}); }

protected:
  struct Completion {
    error_code error;
    std::size_t bytes{};
    bool late{};
  };

  Stream& stream() { return stream_; }

  void close() {
    error_code ignored;
    stream_.close(ignored);
  }

  // Starts one operation, and waits for it. It is cancelled at the deadline, or on a stop, which throws Stopped.
  template <class Start>
  Completion complete(Time deadline, const std::stop_token& stop, const Start& start) {
    throw_if_stopped(stop);
    std::optional<Completion> completion;
    io_.restart();
    start([&](const error_code& error, std::size_t bytes = 0) { completion = {error, bytes}; });
    {
      const std::stop_callback wake{stop, [this] { io_.stop(); }};
      io_.poll();
      io_.run_for(
          std::chrono::ceil<std::chrono::microseconds>(std::clamp<Seconds>(deadline - RealClock{}.now(), 0s, 24h)));
    }
    // An operation in several parts may be between two of them, and then it starts the next.
    while (!completion) {
      error_code ignored;
      stream_.cancel(ignored);
      io_.restart();
      io_.run_one();
    }
    if (completion->error == asio::error::operation_aborted) {
      throw_if_stopped(stop);
      return {asio::error::timed_out, 0, true};
    }
    return *completion;
  }

private:
  asio::io_context io_{1};
  Stream stream_{io_};
  std::array<char, 65536> block_{};
};

class TcpTransport final : public StreamTransport<asio::ip::tcp::socket> {
public:
  TcpTransport(std::shared_ptr<HostLookup> host, int port)
      : host_{std::move(host)}, port_{static_cast<std::uint16_t>(port)} {}

  void open(Time deadline, const std::stop_token& stop) override {
    error_code error;
    for (const auto& address : host_->addresses(deadline, stop)) {
      if (error = reach({asio::ip::make_address(address), port_}, deadline, stop); !error) {
        return;
      }
    }
    close();
    throw StationFault{
        coded("cannot_connect", "cannot connect: {}. Check its address, cable and power.", error.message())};
  }

private:
  error_code reach(const asio::ip::tcp::endpoint& endpoint, Time deadline, const std::stop_token& stop) {
    close();
    error_code error;
    if (stream().open(endpoint.protocol(), error); error) {
      return error;
    }
    // Many instruments take one connection only, so no child process may keep it open.
    ::fcntl(stream().native_handle(), F_SETFD, FD_CLOEXEC);
    stream().set_option(asio::ip::tcp::no_delay{true}, error);
    return complete(deadline, stop, [&](const auto& done) { stream().async_connect(endpoint, done); }).error;
  }

  std::shared_ptr<HostLookup> host_;
  std::uint16_t port_;
};

// libserialport opens and configures the port, and Asio moves its bytes.
class SerialTransport final : public StreamTransport<asio::serial_port> {
public:
  SerialTransport(Address address, SerialSettings settings) : address_{std::move(address)}, settings_{settings} {}

  void open(Time /*deadline*/, const std::stop_token& /*stop*/) override {
    close();
    const int descriptor = open_serial_port(path_of_port(address_, serial_ports), settings_);
    error_code error;
    if (stream().assign(descriptor, error); error) {
      ::close(descriptor);
      throw StationFault{coded("port_unusable", "cannot use the port: {}.", error.message())};
    }
  }

private:
  Address address_;
  SerialSettings settings_;
};

}  // namespace

std::unique_ptr<Transport> make_transport(const Address& address, const SerialSettings& settings) {
  if (const auto* tcp = std::get_if<TcpAddress>(&address)) {
    return std::make_unique<TcpTransport>(std::make_shared<HostLookup>(tcp->host), tcp->port);
  }
  if (const auto* vxi11 = std::get_if<Vxi11Address>(&address)) {
    return make_vxi11_transport(*vxi11, [host = std::make_shared<HostLookup>(vxi11->host)](int port) {
      return std::make_unique<TcpTransport>(host, port);
    });
  }
  if (const auto* program = std::get_if<ProgramAddress>(&address)) {
    return make_program_transport(*program);
  }
  if (const auto* web = std::get_if<WebAddress>(&address)) {
    return make_web_transport(*web);
  }
  return is_usbtmc(address) ? make_usbtmc_transport(address) : std::make_unique<SerialTransport>(address, settings);
}

}  // namespace panelqc
