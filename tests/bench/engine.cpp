#include <cmath>
#include <random>

#include <arpa/inet.h>
#include <fmt/format.h>
#include <netinet/tcp.h>

#include "core/base/descriptor.hpp"
#include "instruments/session/equipment.hpp"
#include "instruments/session/wiretap.hpp"
#include "metrology/signal/edges.hpp"
#include "sequences/steps/catalogue.hpp"
#include "tests/bench/bench.hpp"

namespace panelqc::test {
namespace {

constexpr int turns = 40;
constexpr int queries_a_turn = 50;

Descriptor bare_socket(int port) {
  Descriptor socket{::socket(AF_INET, SOCK_STREAM, 0)};
  const sockaddr_in where{
      .sin_family = AF_INET, .sin_port = htons(static_cast<std::uint16_t>(port)), .sin_addr = {htonl(INADDR_LOOPBACK)}};
  const int yes = 1;
  ::setsockopt(socket.number(), IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);
  if (::connect(socket.number(), reinterpret_cast<const sockaddr*>(&where), sizeof where) != 0) {
    throw std::runtime_error{"cannot reach the simulator"};
  }
  return socket;
}

double median_of(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

}  // namespace

// Ours goes through a driver and the recording of its traffic, and can be stopped, as in a run.
void bench_round_trip() {
  const Folder folder;
  const Process server{folder, program({"sim", "--panel", "B140RTN02.1", "--instant", "--write-bench", "bench.yaml"})};
  server.await("is running");
  const auto bench = load_bench(open_source(FileKind::bench, folder.path("bench.yaml")));
  const auto& address = bench.find("psu")->address;
  const auto socket = bare_socket(std::get<TcpAddress>(address).port);
  const auto microseconds = [](const auto& query) {
    return median_time(1,
                       [&] {
                         for (int i = 0; i < queries_a_turn; ++i) {
                           query();
                         }
                       }) /
           queries_a_turn / 1us;
  };
  std::vector<double> bare;
  std::vector<double> ours;
  std::vector<double> theirs;
  for (int round = 0; round < 15; ++round) {
    RealClock clock;
    Nobody nobody;
    const std::stop_source stop;
    Wiretap tap{{connect_for_real, clock, nobody}, stop.get_token()};
    const Equipment equipment{bench, tap.access()};
    auto& supply = equipment.named("psu");
    std::array<char, 64> reply{};
    // Short turns, since the time depends on whether the simulator shares our core just then.
    for (int turn = 0; turn < turns; ++turn) {
      bare.push_back(microseconds([&] {
        ::send(socket.number(), "*OPC?\n", 6, 0);
        return ::recv(socket.number(), reply.data(), reply.size(), 0);
      }));
      ours.push_back(microseconds([&] { return supply.raw("*OPC?", stop.get_token()); }));
    }
    theirs.push_back(std::stod(Process{
        folder,
        {"/usr/bin/python3", "-c",
         "import pyvisa, sys, timeit\nit = pyvisa.ResourceManager('@py').open_resource(sys.argv[1], "
         "read_termination='\\n', write_termination='\\n')\n"
         "print(timeit.timeit(lambda: it.query('*OPC?'), number=2000) * 500)",
         to_string(address)}}.wait()
                                   .out));
  }
  fmt::print(
      "A query on loopback. The budget is twice a bare socket.\n  {:.1f} us: {:.2f} "
      "times a bare socket, and {:.2f} times PyVISA-py\n",
      median_of(ours), median_of(ours) / median_of(bare), median_of(ours) / median_of(theirs));
}

void bench_steps() {
  fmt::print(
      "A whole run of check steps, each written out, with its store and reports. The budget is 50 us of CPU a step.\n");
  const auto cost_of_steps = [](int count) {
    const Folder folder;
    std::string text = "sequence: checks\nsteps:\n";
    for (int i = 0; i < count; ++i) {
      text += fmt::format("  - check: {{key: k{0}, value: {0} + 1, min: 0}}\n", i);
    }
    folder.write("s.yaml", text);
    return cost_of({"run", folder.path("s.yaml"), "--panel", "B140RTN02.1", "--bench", "sim", "--serial", "S1"}, 5)
        .processor;
  };
  // A report has 500 rows at most, so this many take all that does not grow with the steps.
  constexpr int few = 500;
  const auto fixed = cost_of_steps(few);
  for (const int count : {10'000, 100'000}) {
    const auto whole = cost_of_steps(count);
    fmt::print(
        "  {:>6} steps  {:.1f} us for each step beyond {}, and {:.1f} us with the process's own cost shared out\n",
        count, (whole - fixed) / (count - few) / 1us, few, whole / count / 1us);
  }
}

void bench_waveform() {
  fmt::print("Finding the edges of a noisy waveform. The budget is 1 s for 10 million samples, in linear time.\n");
  for (const Seconds interval : {Seconds{100ns}, Seconds{10us}}) {
    const auto time_for = [&](int samples) {
      std::mt19937 random{1};
      Waveform capture{.interval = interval};
      double light = 0;
      for (int i = 0; i < samples; ++i) {
        light += ((std::fmod(i * interval / 100ms + 0.75, 1) < 0.5 ? 1 : 0) - light) * (interval / 2ms);
        capture.samples.push_back(light + static_cast<double>(random() % 100) / 5000);
      }
      return median_time(3, [&] { static_cast<void>(find_edges(capture).edges.at(0)); });
    };
    const auto many = time_for(10'000'000);
    fmt::print("  every {:<7} {:.3f} s, {:.1f} times five million, and {:.1f} times one\n",
               fmt::format("{:g} us", interval / 1us), many.count(), many / time_for(5'000'000),
               many / time_for(1'000'000));
  }
}

}  // namespace panelqc::test
