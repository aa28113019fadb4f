#include "instruments/sim/bench/server.hpp"

#include <array>
#include <list>

#include <pty.h>
#include <termios.h>
#include <unistd.h>

#include "core/base/files.hpp"
#include "instruments/sim/bench/vxi11_front.hpp"
#include "instruments/transport/asio.hpp"

namespace panelqc::sim {
namespace {

using asio::ip::tcp;
using Descriptor = asio::posix::stream_descriptor;

// One client. It lives while a read, a write or a timer is pending on it.
template <class Stream>
class Client : public std::enable_shared_from_this<Client<Stream>> {
public:
  Client(Stream stream, Receiver receiver) : stream_{std::move(stream)}, receiver_{std::move(receiver)} {}

  void read() {
    stream_.async_read_some(asio::buffer(block_),
                            [self = this->shared_from_this()](error_code error, std::size_t count) {
                              if (!error) {
                                self->receiver_(self->connection_, {self->block_.data(), count}, RealClock{}.now());
                                self->write();
                                self->read();
                              }
                            });
  }

private:
  void write() {
    if (!sending_.empty()) {
      return;
    }
    if (connection_.broken && std::is_same_v<Stream, tcp::socket>) {
      error_code ignored;
      stream_.close(ignored);
      return;
    }
    sending_ = connection_.take_due(RealClock{}.now());
    if (!sending_.empty()) {
      asio::async_write(stream_, asio::buffer(sending_), [self = this->shared_from_this()](error_code, std::size_t) {
        self->sending_.clear();
        self->write();
      });
    } else if (const auto due = connection_.next_due()) {
      timer_.expires_at(std::chrono::ceil<std::chrono::nanoseconds>(*due));
      timer_.async_wait([self = this->shared_from_this()](error_code cancelled) {
        if (!cancelled) {
          self->write();
        }
      });
    }
  }

  Stream stream_;
  asio::steady_timer timer_{stream_.get_executor()};
  Receiver receiver_;
  Connection connection_;
  std::array<char, 4096> block_{};
  std::string sending_;
};

}  // namespace

class Server::Loop {
public:
  explicit Loop(Rack& rack) : rack_{&rack} {}
  ~Loop() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  Address listen(const Receiver& receiver) {
    auto& acceptor = acceptors_.emplace_back(io_, tcp::endpoint{asio::ip::address_v4::loopback(), 0});
    accept(acceptor, receiver);
    return TcpAddress{"127.0.0.1", acceptor.local_endpoint().port()};
  }

  // Most clients know only the port mapper's fixed port, so each instrument has a loopback address of its own. Where
  // that port is taken or needs rights, the address names another.
  Address listen_for_vxi11(const Receiver& receiver) {
    const asio::ip::address_v4 host{asio::ip::address_v4::loopback().to_uint() + 1 +
                                    static_cast<unsigned>(acceptors_.size())};
    try {
      acceptors_.emplace_back(io_, tcp::endpoint{host, Vxi11Address::port_mapper});
    } catch (const boost::system::system_error&) {
      acceptors_.emplace_back(io_, tcp::endpoint{host, 0});
    }
    const int port = acceptors_.back().local_endpoint().port();
    accept(acceptors_.back(), behind_vxi11(receiver, port));
    return Vxi11Address{host.to_string(), port == Vxi11Address::port_mapper ? 0 : port};
  }

  // Our own handle on the far end keeps the terminal alive between clients.
  Address open_terminal(const Receiver& receiver) {
    termios raw{};
    ::cfmakeraw(&raw);
    int near = -1;
    int far = -1;
    std::array<char, 128> path{};
    if (::openpty(&near, &far, path.data(), &raw, nullptr) != 0) {
      throw StationFault{coded("no_pseudo_terminal", "cannot make a pseudo-terminal: {}", last_system_error())};
    }
    far_ends_.emplace_back(io_, far);
    std::make_shared<Client<Descriptor>>(Descriptor{io_, near}, receiver)->read();
    return PathAddress{path.data()};
  }

  Address write_folder() {
    folder_ = std::filesystem::temp_directory_path() / ("panelqc-hwmon-" + std::to_string(std::random_device{}()));
    for (const auto& [file, text] : hwmon_files(rack_->slot(1).fixture().model())) {
      write_file(folder_ / file, text + "\n");
    }
    return PathAddress{folder_.string()};
  }

  void run(const std::stop_token& stop, const std::function<void(const std::string&)>& on_abuse) {
    const std::stop_callback wake{stop, [this] { io_.stop(); }};
    for (std::vector<std::size_t> reported(rack_->size()); !stop.stop_requested();) {
      io_.run_for(50ms);
      for (int slot = 1; slot <= rack_->size(); ++slot) {
        for (const auto& abuses = rack_->slot(slot).abuses(RealClock{}.now()); reported[slot - 1] < abuses.size();) {
          on_abuse(abuses[reported[slot - 1]++]);
        }
      }
    }
  }

  [[nodiscard]] Rack& rack() const { return *rack_; }

private:
  void accept(tcp::acceptor& acceptor, const Receiver& receiver) {
    acceptor.async_accept([this, &acceptor, receiver](error_code error, tcp::socket socket) {
      if (!error) {
        socket.set_option(tcp::no_delay{true}, error);
        std::make_shared<Client<tcp::socket>>(std::move(socket), receiver)->read();
      }
      accept(acceptor, receiver);
    });
  }

  Rack* rack_;
  asio::io_context io_;
  std::list<tcp::acceptor> acceptors_;
  std::list<Descriptor> far_ends_;
  std::filesystem::path folder_;
};

Server::Server(Rack& rack, LanProtocol protocol) : loop_{std::make_unique<Loop>(rack)}, protocol_{protocol} {}
Server::~Server() = default;

Address Server::expose(int slot, const InstrumentConfig& config) {
  if (config.role == Role::climate) {
    return loop_->write_folder();
  }
  if (config.driver->connect != nullptr) {
    throw InputError{config.where,
                     coded("not_servable", "this is part of the computer itself, so it cannot be served.")};
  }
  const auto receiver = loop_->rack().receiver(slot, config);
  if (config.driver->port == 0) {
    return loop_->open_terminal(receiver);
  }
  // These speak a protocol of their own on the LAN.
  const bool speaks_scpi = config.role != Role::generator && config.role != Role::chamber && !is_auxiliary(config.role);
  return protocol_ == LanProtocol::vxi11 && speaks_scpi ? loop_->listen_for_vxi11(receiver) : loop_->listen(receiver);
}

void Server::run(const std::stop_token& stop, const std::function<void(const std::string&)>& on_abuse) {
  loop_->run(stop, on_abuse);
}

}  // namespace panelqc::sim
