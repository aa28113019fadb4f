#include <fmt/format.h>

#include "tests/bench/bench.hpp"

namespace panelqc::test {

// The program times its own requests, to the station and to `cat` in turns, so both have the same cost on its side.
void bench_programs() {
  const Folder folder;
  folder.write("requests.py", R"(import json, statistics, subprocess, sys, time
def microseconds(out, back):
    start = time.perf_counter()
    for _ in range(200):
        out.write(b'{"show": "white"}\n')
        out.flush()
        back.readline()
    return (time.perf_counter() - start) / 200 * 1e6
sys.stdin.buffer.readline()
cat = subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
turns = [(microseconds(sys.stdout.buffer, sys.stdin.buffer), microseconds(cat.stdin, cat.stdout)) for _ in range(100)]
ours, bare = map(statistics.median, zip(*turns))
with open("result", "w") as file:
    file.write(f"{ours:.1f} us: {ours / bare:.2f} times a bare pipe")
)");
  folder.write("s.yaml",
               "sequence: requests\nsteps: [power_on, {exec: {run: [python3, requests.py], timeout: 5 min}}]");
  panelqc(folder, {"run", "s.yaml", "--panel", "B140RTN02.1", "--bench", "sim", "--serial", "S1"});
  fmt::print("A program's request for the pattern that is shown. The budget is three times a bare pipe.\n  {}\n",
             folder.read("result"));
}

}  // namespace panelqc::test
