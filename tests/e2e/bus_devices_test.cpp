#include <fmt/format.h>

#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

// The simulator serves the supply and the generator, and the bus is left to the test.
struct BusOnTheWire {
  BusOnTheWire() {
    folder.write("look.yaml", sequence_of("[power_on, edid]"));
    folder.write("plain.yaml",
                 "panel: plain\ninterface: rgb\npixels: [800, 480]\nactive_area: [154 mm, 86 mm]\nbits: 8\n"
                 "backlight: none\nlimits: {}\nrails: {vdd: {typ: 3.3 V, abs_max: 4 V}, vled: {typ: 4.6 V}}\n");
    folder.write(
        "small.yaml",
        "bench: small\ninstruments:\n  psu: {driver: rigol-dp800, at: sim}\n  video: {driver: quantum-data, at: sim}\n"
        "rails: {vdd: {supply: psu, channel: 1}, vled: {supply: psu, channel: 2}}\n");
    server.emplace(folder, program({"sim", "--panel", "plain.yaml", "--bench", "small.yaml", "--instant",
                                    "--write-bench", "served.yaml"}));
    server->await("is running");
    // A program under umockdev cannot use a pseudo-terminal, so one outside it passes the generator's bytes on.
    const auto served = folder.read("served.yaml");
    const auto at = served.find("/dev/pts/");
    const auto port = served.substr(at, served.find('"', at) - at);
    write_program("wire.sh", fmt::format("exec env -u LD_PRELOAD sh -c 'cat {0} & cat > {0}; kill $!'", port));
    folder.write("served.yaml", edited(served, port, "exec:./wire.sh"));
  }

  void write_program(const std::string& name, const std::string& script) const {
    folder.write(name, "#!/bin/sh\n" + script + "\n");
    std::filesystem::permissions(folder.path(name), std::filesystem::perms::owner_all);
  }

  // The panel's controller gives that answer to each read. Returns all that was printed.
  [[nodiscard]] std::string run(const std::string& instrument, const std::string& bus,
                                const std::string& answer) const {
    folder.write("bench.yaml", edited(folder.read("served.yaml"), "rails:", "  bus: " + instrument + "\nrails:"));
    folder.write("panel.yaml",
                 fmt::format("panel: p\nextends: plain.yaml\npower_sequence: {{up: [vdd, init, video, vled]}}\n"
                             "bus: {{{}, identity: {{04: 85 52}}, init: [3A 55, 29], sleep: [10]}}",
                             bus));
    const auto* const script = PANELQC_ROOT "/tests/e2e/bus_devices.py";
    const auto exited = Process{
        folder,
        {"umockdev-wrapper", "/usr/bin/python3", script, answer, PANELQC_BINARY, "run", "look.yaml", "--panel",
         "panel.yaml", "--bench", "bench.yaml", "--serial",
         "S1"}}.wait();
    return exited.out + exited.err;
  }

  Folder folder;
  std::optional<Process> server;
};

TEST_CASE_FIXTURE(BusOnTheWire, "I2C reads with a repeated start, and initialises only the right model") {
  const std::string instrument{"{driver: i2c-bus, at: /dev/i2c-7}"};
  const auto right = run(instrument, "kind: i2c, address: 3C", "8552");
  CHECK_MENTIONS(right, "PASS (SIMULATED)");
  CHECK_MENTIONS(right, "0x3c 04, 0x3c read 2\n0x3c 3a55\n0x3c 29\n0x3c 10\n");
  const auto wrong = run(instrument, "kind: i2c, address: 3C", "8553");
  CHECK_MENTIONS(wrong, "FAIL (SIMULATED)");
  CHECK_FALSE(contains(wrong, "3a55"));
}

TEST_CASE_FIXTURE(BusOnTheWire, "SPI sends words of eight bits or of nine, and drops the dummy clocks") {
  const std::string instrument{"{driver: spidev, at: /dev/spidev0.0}"};
  const auto eight = run(instrument, "kind: spi, spi_mode: 3, speed: 2 MHz", "8552");
  CHECK_MENTIONS(eight, "PASS (SIMULATED)");
  CHECK_MENTIONS(eight, "mode 3, 8 bits at 2000000 04, 8 bits at 2000000 read 2\nmode 3, 8 bits at 2000000 3a55\n");
  // After one dummy bit, 85 52 comes as C2 A9 7F.
  const auto nine = run(instrument, "kind: spi_9bit, dummy_bits: 1", "c2a97f");
  CHECK_MENTIONS(nine, "PASS (SIMULATED)");
  CHECK_MENTIONS(nine, "mode 0, 9 bits at 1000000 3a005501\n");
}

TEST_CASE_FIXTURE(BusOnTheWire, "a bridge is reached by its driver file") {
  write_program("bridge.sh",
                "while read -r line; do echo \"$line\" >> heard; case $line in\n"
                "ID*) echo BRIDGE-1;; READ*) echo 'DATA 85 52';; *) echo OK;; esac; done");
  folder.write("bridge.yaml", R"(driver: made-up-bridge
role: bus
source: This test
identify: {send: "ID?", reply: "BRIDGE-1"}
commands:
  write: {send: "WRITE {count} {bytes}", reply: "OK"}
  read: {send: "READ {count} {bytes}", reply: "DATA {*}"}
)");
  CHECK_MENTIONS(run("{driver: bridge.yaml, at: 'exec:./bridge.sh'}", "kind: bridge", "00"), "PASS (SIMULATED)");
  CHECK_MENTIONS(folder.read("heard"), "READ 2 04\nWRITE 2 3A 55\nWRITE 1 29\n");
}

TEST_CASE("a real bus is refused beside a simulated supply, which would leave its panel unpowered") {
  const auto bench =
      edited(shipped(FileKind::bench, "sim"), "rails:", "  bus: {driver: spidev, at: /dev/spidev0.0}\nrails:");
  CHECK_MENTIONS(error_of([&] {
                   return load_bench({FileKind::bench, "b.yaml", bench});
                 }),
                 "is real and acts on the panel");
}

}  // namespace
}  // namespace panelqc::test
