#include <random>
#include <thread>

#include <netinet/in.h>
#include <pty.h>
#include <sys/socket.h>
#include <unistd.h>

#include "instruments/protocol/scpi.hpp"
#include "tests/support/checks.hpp"

namespace panelqc::test {
namespace {

// Serves one connection on loopback.
class Mock {
public:
  explicit Mock(const std::function<void(int)>& serve) {
    sockaddr_in where{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    auto* generic = reinterpret_cast<sockaddr*>(&where);
    socklen_t size = sizeof where;
    REQUIRE((::bind(listener_, generic, size) == 0 && ::listen(listener_, 1) == 0 &&
             ::getsockname(listener_, generic, &size) == 0));
    port_ = ntohs(where.sin_port);
    thread_ = std::jthread{[this, serve] {
      const int client = ::accept(listener_, nullptr, nullptr);
      serve(client);
      ::close(client);
      ::close(listener_);
    }};
  }

  Link link() { return {"mock", make_transport(TcpAddress{"127.0.0.1", port_}, {}), clock_}; }

private:
  int listener_{::socket(AF_INET, SOCK_STREAM, 0)};
  int port_{};
  RealClock clock_;
  std::jthread thread_;
};

bool say(int client, std::string_view bytes) { return ::send(client, bytes.data(), bytes.size(), MSG_NOSIGNAL) > 0; }

bool hear_line(int client) {
  for (char c = 0; ::read(client, &c, 1) == 1;) {
    if (c == '\n') {
      return true;
    }
  }
  return false;
}

std::string fault_from(const std::function<void(int)>& misbehave, Seconds patience) {
  Mock mock{[&](int client) {
    if (hear_line(client)) {
      misbehave(client);
    }
  }};
  return error_of<StationFault>([&] {
    auto link = mock.link();
    link.ask("Q?\n", patience, {});
    return link.read_until("\n");
  });
}

}  // namespace

TEST_CASE("VISA addresses") {
  CHECK(parse_address("TCPIP0::10.0.0.5::5555::SOCKET") == Address{TcpAddress{"10.0.0.5", 5555}});
  CHECK(parse_address("tcpip::[::1]::5025::socket") == Address{TcpAddress{"::1", 5025}});
  CHECK(parse_address("ASRL/dev/ttyUSB0::INSTR") == Address{PathAddress{"/dev/ttyUSB0"}});
  CHECK_MENTIONS(error_of([] { return parse_address("TCPIP::h::70000::SOCKET"); }), "port from 1 to 65535");
  CHECK_MENTIONS(error_of([] { return parse_address("TCPIP::h::SOCKET"); }), "port from 1 to 65535");
  CHECK_MENTIONS(error_of([] { return parse_address("COM3"); }), "no address");
  CHECK_MENTIONS(error_of([] { return parse_address("USB: :0:9:1"); }), "no address");
}

TEST_CASE("an instrument that is silent, hangs up, drips or floods is a fault") {
  CHECK_MENTIONS(fault_from([](int client) { hear_line(client); }, 50ms), "mock: no reply to \"Q?\" within 50 ms");
  CHECK_MENTIONS(fault_from([](int client) { say(client, "3.3"); }, 30s), "connection was lost");
  const auto for_ever = [](const std::string& bytes, Seconds pause) {
    return [=](int client) {
      while (say(client, bytes)) {
        std::this_thread::sleep_for(pause);
      }
    };
  };
  CHECK_MENTIONS(fault_from(for_ever("1", 5ms), 200ms), "reply to \"Q?\" within 200 ms");
  CHECK_MENTIONS(fault_from(for_ever(std::string(9000, '1'), 0ms), 30s), "over the limit");
}

TEST_CASE("a stop ends a wait for a reply") {
  std::stop_source stop;
  Mock mock{[&](int client) {
    hear_line(client);
    stop.request_stop();
    hear_line(client);
  }};
  auto link = mock.link();
  link.ask("Q?\n", 1h, stop.get_token());
  CHECK_THROWS_AS(static_cast<void>(link.read_until("\n")), Stopped);
}

TEST_CASE("a block full of line feeds, in pieces of any size, leaves the next query in step") {
  const std::string samples(20'000, '\n');
  Mock mock{[&](int client) {
    std::mt19937 random{1};
    for (const auto& reply :
         std::vector<std::string>{"A,M,1,1\n", "0,\"\"\n", "#9000020000" + samples + "\n", "+4.2E+01\n"}) {
      hear_line(client);
      for (std::size_t at = 0, piece = 0; at < reply.size(); at += piece) {
        piece = at < 12 ? 1 : 1 + random() % 1500;
        say(client, reply.substr(at, piece));
        std::this_thread::sleep_for(200us);
      }
    }
  }};
  Scpi scpi{mock.link(), "\n", {"M"}};
  CHECK(scpi.block("DATA?", samples.size(), {}) == samples);
  CHECK(scpi.number("NEXT?", {}) == 42);
}

TEST_CASE("two stations cannot open one serial port") {
  int near = -1;
  int far = -1;
  std::array<char, 128> path{};
  REQUIRE(::openpty(&near, &far, path.data(), nullptr, nullptr) == 0);
  const auto first = make_transport(PathAddress{path.data()}, {});
  first->open({}, {});
  CHECK_MENTIONS(error_of<StationFault>([&] { make_transport(PathAddress{path.data()}, {})->open({}, {}); }),
                 "another program");
  ::close(near);
  ::close(far);
}

}  // namespace panelqc::test
