#include "instruments/transport/transport.hpp"

#include <array>
#include <optional>

#include <fmt/format.h>

#include "core/errors.hpp"
#include "instruments/transport/asio.hpp"
#include "instruments/transport/serial_port.hpp"
#include "instruments/transport/usbtmc.hpp"

namespace panelqc {
namespace {

using asio::ip::tcp;

template <class Stream>
class StreamTransport : public Transport {
public:
  void write(std::string_view bytes, Time deadline) final {
    asio::async_write(stream_, asio::buffer(bytes), [this](error_code error, std::size_t) { result_ = error; });
    if (const auto error = finish(deadline, {})) {
      throw StationFault{fmt::format("cannot send: {}. Check its cable.", error.message())};
    }
  }

  std::string read_some(Time deadline, const std::stop_token& stop) final {
    std::size_t received = 0;
    stream_.async_read_some(asio::buffer(block_), [this, &received](error_code error, std::size_t count) {
      result_ = error;
      received = count;
    });
    if (const auto error = finish(deadline, stop); error && error != asio::error::timed_out) {
      throw StationFault{fmt::format("the connection was lost: {}. Check its cable.", error.message())};
    }
    return {block_.data(), received};
  }

protected:
  Stream& stream() { return stream_; }
  auto completion() {
    return [this](error_code error) { result_ = error; };
  }

  // Waits for the one operation that was started. None is left pending afterwards.
  error_code finish(Time deadline, const std::stop_token& stop) {
    result_.reset();
    io_.restart();
    {
      const std::stop_callback wake{stop, [this] { io_.stop(); }};
      io_.run_until(std::chrono::ceil<std::chrono::nanoseconds>(deadline));
    }
    if (!result_) {
      error_code ignored;
      stream_.cancel(ignored);
      io_.restart();
      io_.run();
    }
    throw_if_stopped(stop);
    const auto error = result_.value_or(asio::error::operation_aborted);
    return error == asio::error::operation_aborted ? asio::error::timed_out : error;
  }

private:
  asio::io_context io_;
  Stream stream_{io_};
  std::optional<error_code> result_;
  std::array<char, 65536> block_{};
};

class TcpTransport final : public StreamTransport<tcp::socket> {
public:
  explicit TcpTransport(TcpAddress address) : address_{std::move(address)} {}

  void open(Time deadline, const std::stop_token& stop) override {
    error_code error;
    // A look-up cannot be given a deadline, so it is done once: never again on the way to a power-off.
    if (endpoints_.empty()) {
      endpoints_ = tcp::resolver{stream().get_executor()}.resolve(address_.host, std::to_string(address_.port), error);
    }
    for (const auto& endpoint : endpoints_) {
      stream().close(error);
      stream().async_connect(endpoint, completion());
      error = finish(deadline, stop);
      if (!error) {
        stream().set_option(tcp::no_delay{true}, error);
        return;
      }
    }
    throw StationFault{fmt::format("cannot connect: {}. Check its address, cable and power.", error.message())};
  }

private:
  TcpAddress address_;
  tcp::resolver::results_type endpoints_;
};

class SerialTransport final : public StreamTransport<asio::posix::stream_descriptor> {
public:
  SerialTransport(Address address, SerialSettings settings) : address_{std::move(address)}, settings_{settings} {}

  void open(Time /*deadline*/, const std::stop_token& /*stop*/) override {
    error_code error;
    stream().close(error);
    stream().assign(open_serial_port(path_of_port(address_, serial_ports), settings_), error);
    if (error) {
      throw StationFault{fmt::format("cannot use the port: {}.", error.message())};
    }
  }

private:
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
