#include <cmath>

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/base/text.hpp"
#include "tests/bench/bench.hpp"
#include "tests/support/oversized.hpp"

namespace panelqc::test {
namespace {

struct Growing {
  std::string name;
  int size;
  std::function<std::string(int size)> text;
  std::function<Arguments(const std::string& file)> command;
};

std::vector<Growing> growing_inputs() {
  const auto serial = [](int n) { return fmt::format("{},ZS4A{:07},C{}\n", n + 1, n, n / 20); };
  const auto sample = [](int n) {
    const double since = n % 10'000;
    return fmt::format("{:e},{:.4f}\n", n * 1e-5,
                       since < 5000 ? 1 - std::exp(-since / 200) : std::exp((5000 - since) / 200));
  };
  const auto reading = [](int n) {
    return fmt::format("{},{},{}\n", n / 10, n % 2, std::floor(n / 10.0) + std::sin(n));
  };
  return {
      {"serials", 20'000, [=](int n) { return "No.,Serial,Carton\n" + repeated(n, serial); }, opening_with},
      {"samples", 200'000, [=](int n) { return "time_s,v\n" + repeated(n, sample); },
       [](const std::string& file) {
         return Arguments{"waveform", file};
       }},
      {"gauge readings", 20'000, [=](int n) { return "part,appraiser,value\n" + repeated(n, reading); },
       [](const std::string& file) {
         return Arguments{"stats", "gauge", file};
       }},
      {"steps", 19'000,
       [](int n) { return "sequence: s\nsteps:\n" + repeated(n, [](int) { return "- wait: 1 ms\n"; }); },
       [](const std::string& file) { return Arguments{"check", file, "--panel", "B140RW02-V1", "--bench", "sim"}; }}};
}

}  // namespace

void bench_files() {
  fmt::print("Whole processes that read a large file. The budget is ten times the cost of a tenth of it.\n");
  for (const auto& input : growing_inputs()) {
    const Folder folder;
    // In a process of its own, since the peak memory of this one would count towards that of its children.
    const auto writer = ::fork();
    if (writer == 0) {
      folder.write("small", input.text(input.size));
      folder.write("large", input.text(10 * input.size));
      ::_exit(0);
    }
    ::waitpid(writer, nullptr, 0);
    const auto small = cost_of(input.command(folder.path("small")), 3);
    const auto large = cost_of(input.command(folder.path("large")), 3);
    fmt::print("  {} {} take {:.2f} s and {:.0f} MB, which is {:.1f} and {:.1f} times what a tenth of them take\n",
               10 * input.size, input.name, large.time.count(), large.megabytes, large.time / small.time,
               large.megabytes / small.megabytes);
  }
}

void bench_limits() {
  fmt::print("Input past a limit. The budget is 2 s.\n");
  for (const auto& input : oversized_inputs()) {
    const Folder folder;
    auto command = program(input.write(folder));
    command.insert(command.begin(), {"prlimit", "--as=500000000"});
    const auto start = RealClock{}.now();
    const auto exited = Process{folder, command}.wait();
    if (exited.code != 2 || !contains(exited.err, "the limit of ")) {
      throw std::runtime_error{input.name + " was not refused: " + exited.err};
    }
    fmt::print("  {}: refused in {:.2f} s, under a cap of 500 MB\n", input.name,
               Seconds{RealClock{}.now() - start}.count());
  }
}

}  // namespace panelqc::test
