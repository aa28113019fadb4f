#include <csignal>
#include <cstdlib>
#include <random>
#include <thread>

#include <SQLiteCpp/Database.h>
#include <fcntl.h>
#include <nlohmann/json.hpp>
#include <sys/stat.h>

#include "core/base/clock.hpp"
#include "core/base/descriptor.hpp"
#include "instruments/protocol/scpi.hpp"
#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

using nlohmann::json;

// `panelqc sim`, on real sockets and pseudo-terminals.
struct ServedBench {
  RealClock clock;
  Folder folder;
  Process server{folder, program({"sim", "--panel", "B140RTN02.1", "--instant", "--sim-set", "contrast=555",
                                  "--write-bench", "bench.yaml"})};

  ServedBench() {
    folder.write("short.yaml", incoming_without_other_limits());
    server.await("is running");
  }

  static Arguments inspection(const std::string& warm_up, const std::string& sequence = "short.yaml") {
    return program({"run", sequence, "--panel", "B140RTN02.1", "--bench", "bench.yaml", "--serial", "S1", "--set",
                    "warm_up=" + warm_up, "--json"});
  }

  void check_unharmed() {
    std::this_thread::sleep_for(100ms);
    server.signal(SIGTERM);
    const auto exited = server.wait();
    CHECK(exited.code == 0);
    CHECK_MESSAGE(!contains(exited.err, "abused"), exited.err);
  }
};

double value_of(const json& run, const std::string& key) {
  return std::ranges::find_if(run["measurements"], [&](const json& m) { return m["key"] == key; })->at("value");
}

}  // namespace

TEST_CASE_FIXTURE(ServedBench, "a whole inspection over the wire, through a symbolic link, under a German locale") {
  const auto bench = folder.read("bench.yaml");
  const auto at = bench.find("/dev/pts/");
  const auto port = bench.substr(at, bench.find('"', at) - at);
  std::filesystem::create_symlink(port, folder.path("meter"));
  folder.write("bench.yaml", edited(bench, port + "\"", folder.path("meter") + "\""));

  REQUIRE(Process{folder, {"localedef", "-i", "de_DE", "-f", "UTF-8", "./de_DE.UTF-8"}}.wait().code == 0);
  const Arguments german{"env", "LOCPATH=" + folder.path(), "LC_ALL=de_DE.UTF-8"};
  const auto in_german = [&](Arguments command) {
    command.insert(command.begin(), german.begin(), german.end());
    return Process{folder, command}.wait();
  };
  REQUIRE(in_german({"locale", "decimal_point"}).out == ",\n");

  const auto exited = in_german(inspection("1s", "incoming"));
  REQUIRE_MESSAGE(exited.code == 0, exited.err);
  const auto run = json::parse(exited.out);
  CHECK(run["simulated"] == true);
  CHECK(value_of(run, "contrast") == about(555, 0.015));
  CHECK(value_of(run, "white_luminance") == about(300, 0.01));
  CHECK(value_of(run, "response_total") == about(8, 0.015));
  CHECK_MENTIONS(run["conditions"].dump(), "24.6 degC");
  check_unharmed();
}

TEST_CASE_FIXTURE(ServedBench, "each signal, however often it comes, gives an orderly power-off and a stored run") {
  for (const auto& [signal, step] :
       {std::pair{SIGINT, "power_on"}, {SIGTERM, "warm_up"}, {SIGHUP, "readings"}, {SIGINT, "response_time"}}) {
    Process station{folder, inspection(signal == SIGTERM ? "1h" : "0s")};
    station.await(step);
    for (int again = 0; again < 10; ++again) {
      station.signal(signal);
      std::this_thread::sleep_for(20ms);
    }
    const auto exited = station.wait();
    REQUIRE(exited.code == 4);
    CHECK(json::parse(exited.out)["safe_to_unplug"] == true);
  }
  CHECK(json::parse(panelqc(folder, {"runs", "--verdict", "ABORTED", "--json"}).out).size() == 4);
  check_unharmed();
}

TEST_CASE_FIXTURE(ServedBench, "a killed station leaves an ABORTED run with its values, which the next run closes") {
  {
    const Process station{folder, inspection("1h")};
    station.await("warm_up");
  }
  const auto killed = [&] { return json::parse(panelqc(folder, {"export", "--serial", "S1", "--json"}).out).at(0); };
  CHECK(killed()["verdict"] == "ABORTED");
  CHECK(killed()["finished_at"].is_null());
  CHECK(panelqc(folder, {"report", killed()["id"]}).code == 0);

  folder.write("bench.yaml", edited(folder.read("bench.yaml"), "simulated: true", ""));
  const auto next =
      panelqc(folder, {"run", "quick", "--panel", "B140RTN02.1", "--bench", "bench.yaml", "--serial", "S2", "--json"});
  CHECK(next.code == 0);
  CHECK(json::parse(next.out)["simulated"] == true);
  CHECK(killed()["verdict"] == "ABORTED");
  CHECK(killed()["finished_at"].is_string());
  CHECK(killed()["measurements"].size() == 2);
  check_unharmed();
}

TEST_CASE("the guardian keeps the power order of a lot's own panel file, which no library has") {
  const Folder folder;
  folder.write("slow.yaml", edited(shipped(FileKind::panel, "B140RTN02.1"), "T4, min: 200 ms", "T4, min: 1.5 s"));
  Process bench{folder, program({"sim", "--panel", "slow.yaml", "--instant", "--write-bench", "bench.yaml"})};
  bench.await("is running");
  folder.write("lit.yaml", sequence_of("[power_on, lit, {wait: 1 min}]"));
  REQUIRE(panelqc(folder, {"lot", "open", "L1", "--supplier", "AUO", "--panel", "slow.yaml", "--size", "2", "--full",
                           "--sequence", "lit.yaml", "--simulated"})
              .code == 0);
  Process station{folder, program({"serve", "--bench", "bench.yaml", "--port", "0"})};
  const auto said = station.await("until Ctrl-C");
  const std::string url{words(std::string_view{said}.substr(said.find("http://"))).front()};
  const auto* const start_and_await_light = R"(
import json, sys, time, urllib.request
def call(path, body=None):
    request = urllib.request.Request(sys.argv[1] + path, body and json.dumps(body).encode(), {"Content-Type": "application/json"})
    return json.load(urllib.request.urlopen(request))
def until(holds):
    while not holds(call("api/slots/1")):
        time.sleep(0.05)
until(lambda slot: slot["state"] == "idle")
call("api/slots/1/start", {"lot": "L1", "scan": "CN-0V3YHF-00000-811-0001-A00", "operator": "Li"})
until(lambda slot: slot["state"] == "done" or (slot["step"] or "").startswith("wait"))
)";
  const auto started = Process{folder, {"/usr/bin/python3", "-c", start_and_await_light, url}}.wait();
  REQUIRE_MESSAGE(started.code == 0, started.err);
  station.signal(SIGKILL);
  station.await("its guardian took over. The panel is off");
  bench.signal(SIGTERM);
  const auto exited = bench.wait();
  CHECK_MESSAGE(!contains(exited.err, "abused"), exited.err);
}

TEST_CASE_FIXTURE(ServedBench, "whenever the station is killed, its guardian powers down and the store is whole") {
  const auto* const asked = std::getenv("PANELQC_KILLS");
  const int kills = asked != nullptr ? std::stoi(asked) : 4;
  const auto begun = RealClock{}.now();
  const auto whole = json::parse(Process{folder, inspection("0s")}.wait().out);
  const auto length = RealClock{}.now() - begun;
  Seconds slowest{};
  std::mt19937 random{1};
  for (int killed = 0; killed < kills;) {
    Process station{folder, inspection("0s")};
    station.await("power_on");
    std::this_thread::sleep_for(length * std::uniform_real_distribution{}(random));
    station.signal(SIGKILL);
    const auto at = RealClock{}.now();
    const auto exited = station.wait();
    const auto id =
        SQLite::Database{folder.path("panelqc.db")}.execAndGet("SELECT id FROM runs ORDER BY number DESC").getString();
    const auto run = json::parse(panelqc(folder, {"export", id, "--json"}).out).at(0);
    if (run["finished_at"].is_string()) {
      continue;
    }
    ++killed;
    station.await("its guardian took over. The panel is off");
    slowest = std::max(slowest, RealClock{}.now() - at);
    CHECK(panelqc(folder, {"talk", "psu", "--bench", "bench.yaml"}, ":OUTP? CH1\n:OUTP? CH2\n:OUTP? CH3\n").out ==
          "OFF\nOFF\nOFF\n");
    CHECK(SQLite::Database{folder.path("panelqc.db")}.execAndGet("PRAGMA integrity_check").getString() == "ok");
    CHECK(run["verdict"] == "ABORTED");
    // Once a step has been announced, the one before it is complete.
    for (const auto& [step, key] :
         {std::pair{"edid", "lit"}, {"warm_up", "edid"}, {"response_time", "crosstalk"}, {"readings", "pled"}}) {
      CHECK((!contains(exited.err, step) || contains(run["measurements"].dump(), quote(key))));
    }
  }
  CHECK(whole["verdict"] == "PASS");
  MESSAGE("the slowest power-off was confirmed ", slowest.count(), " s after the kill");
  check_unharmed();
}

TEST_CASE_FIXTURE(ServedBench, "a full disk ends the run with a clear error, and the panel off") {
  auto limited = inspection("0s");
  REQUIRE(panelqc(folder, {"run", "quick", "--panel", "B140RTN02.1", "--bench", "sim", "--serial", "S0"}).code == 0);
  limited.insert(limited.begin(), {"prlimit", "--fsize=130000"});
  const auto exited = Process{folder, limited}.wait();
  CHECK(exited.code == 3);
  CHECK_MENTIONS(exited.err, "power_on");
  CHECK_MENTIONS(exited.err, "panelqc.db: the disk is full");
  CHECK(json::parse(exited.out)["safe_to_unplug"] == true);
  check_unharmed();
}

TEST_CASE_FIXTURE(ServedBench, "a database that another program locks ends the run with the panel off") {
  Process station{folder, inspection("2s")};
  station.await("warm_up");
  SQLite::Database outsider{folder.path("panelqc.db"), SQLite::OPEN_READWRITE, 5000};
  outsider.exec("BEGIN IMMEDIATE");
  const auto exited = station.wait();
  CHECK(exited.code == 3);
  CHECK_MENTIONS(exited.err, "panelqc.db: another program has it locked");
  CHECK(json::parse(exited.out)["safe_to_unplug"] == true);
  check_unharmed();
}

TEST_CASE_FIXTURE(ServedBench,
                  "neither a full pipe on standard error nor a locked database stands between a stop and power-off") {
  REQUIRE(::mkfifo(folder.path("pipe").c_str(), 0600) == 0);
  const Descriptor pipe{::open(folder.path("pipe").c_str(), O_RDWR | O_NONBLOCK)};
  while (::write(pipe.number(), "x", 1) == 1) {
  }
  auto command = inspection("20s");
  command.insert(command.begin(), {"sh", "-c", "exec \"$@\" 2>pipe", "sh"});
  const auto vdd_port =
      parse_address(to_string(load_bench({FileKind::bench, "b", folder.read("bench.yaml")}).find("psu")->address));
  Scpi watcher{{"psu", make_transport(vdd_port, {}), clock}, "\n", {"DP832A"}};
  const auto await_backlight = [&](const std::string& state) {
    while (watcher.query(":OUTP? CH3", {}) != state) {
      std::this_thread::sleep_for(20ms);
    }
  };
  Process station{folder, command};
  await_backlight("ON");
  SQLite::Database outsider{folder.path("panelqc.db"), SQLite::OPEN_READWRITE, 5000};
  outsider.exec("BEGIN IMMEDIATE");
  std::this_thread::sleep_for(1500ms);
  station.signal(SIGTERM);
  await_backlight("OFF");
  outsider.exec("ROLLBACK");
  // Had the power-off waited for the lock's time to run out, this would be an ERROR.
  CHECK(station.wait().code == 4);
  check_unharmed();
}

TEST_CASE_FIXTURE(ServedBench, "doctor names each instrument, and goes on past one that is missing") {
  CHECK(panelqc(folder, {"doctor", "--bench", "bench.yaml"}).code == 0);

  const auto bench = folder.read("bench.yaml");
  const auto at = bench.find("/dev/pts/");
  folder.write("bench.yaml",
               edited(bench, bench.substr(at, bench.find('"', at) - at) + "\"", folder.path("gone") + "\""));
  const auto exited = panelqc(folder, {"doctor", "--bench", "bench.yaml", "--json"});
  CHECK(exited.code == 3);
  const auto rows = json::parse(exited.out);
  CHECK(std::ranges::count_if(rows, [](const json& row) { return row["status"] != "ok"; }) == 1);
  CHECK_MENTIONS(exited.out, "DP832");
  CHECK_MENTIONS(exited.out, folder.path("gone"));
  check_unharmed();
}

}  // namespace panelqc::test
