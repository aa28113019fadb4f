#include <nlohmann/json.hpp>

#include "core/base/files.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"

namespace panelqc::test {
namespace {

struct Cookbook {
  Folder folder;
  nlohmann::json result;
  std::string complaints;

  Cookbook() { std::filesystem::copy(PANELQC_ROOT "/cookbook", folder.path()); }

  int run(const std::string& sequence, const std::string& bench, const Arguments& more = {},
          const std::string& serial = "S1") {
    Arguments all{"run", sequence, "--bench", bench, "--serial", serial, "--json"};
    all.insert(all.end(), more.begin(), more.end());
    if (std::ranges::count(more, "--panel") == 0) {
      all.insert(all.end(), {"--panel", "B140RTN02.1"});
    }
    const auto exited = panelqc(folder, all);
    result = nlohmann::json::parse(exited.out);
    complaints = exited.err;
    return exited.code;
  }

  [[nodiscard]] std::optional<double> value(const std::string& key) const {
    for (const auto& measurement : result["measurements"]) {
      if (measurement["key"] == key) {
        return measurement["value"];
      }
    }
    return std::nullopt;
  }

  void edit(const std::string& file, const std::string& from, const std::string& to) const {
    folder.write(file, edited(folder.read(file), from, to));
    std::filesystem::permissions(folder.path(file), std::filesystem::perms::owner_all);
  }
};

struct PlantFloor : Cookbook {
  Process servers{folder, {"/usr/bin/python3", PANELQC_ROOT "/tests/extending/plant_floor.py"}};
  std::string said{servers.await("listening")};

  [[nodiscard]] std::string port(int which) const { return std::string{words(said).at(which)}; }

  PlantFloor() {
    edit("lamp-bench.yaml", "modbus-io, at: sim", "modbus-io, at: 'TCPIP::127.0.0.1::" + port(0) + "::SOCKET'");
    edit("lamp-bench.yaml", "zpl, at: sim", "zpl, at: 'TCPIP::127.0.0.1::" + port(1) + "::SOCKET'");
    edit("mes-bench.yaml", "8099", port(2));
  }

  // The servers take one request after another, so each label has been written down by the time that this is answered.
  std::string get(const std::string& page) const {
    const std::string script =
        "import socket, sys, urllib.request\n"
        "line = socket.create_connection(('127.0.0.1', sys.argv[1])); line.shutdown(1); line.recv(1)\n"
        "print(urllib.request.urlopen(sys.argv[2]).read().decode(), end='')";
    return Process{folder, {"/usr/bin/python3", "-c", script, port(1), "http://127.0.0.1:" + port(2) + "/" + page}}
        .wait()
        .out;
  }

  [[nodiscard]] std::string barcode_of_last_label() const {
    get("coils");
    const auto drawn =
        Process{folder, {"node", PANELQC_ROOT "/tests/extending/render_label.js", "labels.zpl", "label.png"}}.wait();
    CHECK_MESSAGE(drawn.code == 0, drawn.err);
    return std::string{trim(Process{folder, {"zbarimg", "--quiet", "--raw", "label.png"}}.wait().out)};
  }
};

TEST_CASE("the cookbook's page shows each recipe as it is, and each has under 30 lines") {
  const auto page = read_file(PANELQC_ROOT "/docs/test-engineer/cookbook.md", mebibyte);
  for (const auto& entry : std::filesystem::directory_iterator{PANELQC_ROOT "/cookbook"}) {
    if (entry.is_regular_file() && entry.path().filename() != "panelqc.py") {
      const auto text = read_file(entry, mebibyte);
      CHECK_MESSAGE(contains(page, text), entry.path().string());
      CHECK(std::ranges::count(text, '\n') < 30);
    }
  }
}

TEST_CASE_FIXTURE(Cookbook, "a multimeter behind a bridge judges a voltage, and the run stays simulated") {
  REQUIRE_MESSAGE(run("multimeter.yaml", "bridged-bench.yaml") == 0, complaints);
  CHECK(value("vdd_at_panel") == 3.28);
  CHECK(result["simulated"] == true);
  edit("bridge.py", "3.28", "2.9");
  CHECK(run("multimeter.yaml", "bridged-bench.yaml") == 1);
  edit("bridge.py", "2.9", "9.9e37");
  CHECK(run("multimeter.yaml", "bridged-bench.yaml") == 3);
  CHECK(panelqc(folder, {"plan", "multimeter.yaml", "--bench", "bridged-bench.yaml", "--panel", "B140RTN02.1"}).code ==
        0);
}

TEST_CASE_FIXTURE(Cookbook, "a Python script judges a picture") {
  CHECK_MESSAGE(run("picture.yaml", "sim", {"--panel", "LQ043T3DX02"}) == 0, complaints);
  CHECK(result["attachments"][0]["name"] == "grey.png");
  CHECK(run("picture.yaml", "sim", {"--panel", "LQ043T3DX02", "--sim-set", "dark_half=45"}) == 1);
}

TEST_CASE_FIXTURE(Cookbook, "thirteen points are measured only if five are marginal") {
  CHECK(run("marginal.yaml", "sim") == 0);
  CHECK(!value("uniformity_13"));
  CHECK(run("marginal.yaml", "sim", {"--sim-set", "uniformity_5=1.22"}) == 0);
  CHECK(value("uniformity_13"));
}

TEST_CASE_FIXTURE(Cookbook, "the duty for 200 cd/m2 is that share of the centre's full luminance") {
  CHECK(run("duty.yaml", "sim", {"--sim-set", "centre_luminance=320"}) == 0);
  CHECK(value("duty_for_200").value_or(0) == about(100.0 * 200 / 320, 0.02));
  CHECK(run("duty.yaml", "sim", {"--sim-set", "centre_luminance=230"}) == 1);
}

TEST_CASE_FIXTURE(Cookbook, "the VCOM of least flicker is found, and is the last that the board is given") {
  REQUIRE_MESSAGE(run("vcom.yaml", "bridged-bench.yaml") == 0, complaints);
  CHECK(value("vcom") == 141);
  const auto traffic = panelqc(folder, {"traffic", result["id"]}).out;
  CHECK(traffic.substr(traffic.rfind("sent\tVCOM")).starts_with("sent\tVCOM 141"));
}

TEST_CASE_FIXTURE(Cookbook, "the lamp and the label can be rehearsed on simulated instruments") {
  CHECK_MESSAGE(run("quick", "lamp-bench.yaml") == 0, complaints);
  CHECK(!result.contains("after_error"));
}

TEST_CASE_FIXTURE(PlantFloor, "a panel waits for the PLC, and gets a lamp and a label by its verdict and its history") {
  edit("lamp-bench.yaml", "timeout: 2 min", "timeout: 300 ms");
  CHECK(run("quick", "lamp-bench.yaml") == 3);
  CHECK(result["error_code"] == "signal_never_came");
  get("clamp");

  const std::string odd_serial = "A^XZ~JR_41";
  CHECK_MESSAGE(run("quick", "lamp-bench.yaml", {}, odd_serial) == 0, complaints);
  CHECK(get("coils") == "[1, 0]");
  CHECK_MENTIONS(folder.read("labels.zpl"), "^FDSIMULATED PASS^FS");
  CHECK(barcode_of_last_label() == odd_serial);

  CHECK(run("quick", "lamp-bench.yaml", {"--sim-set", "white_x=0.4"}) == 1);
  CHECK(get("coils") == "[0, 1]");
  CHECK_MENTIONS(folder.read("labels.zpl"), "^FDSIMULATED FAIL^FS");
  CHECK(run("quick", "lamp-bench.yaml") == 0);
  CHECK(get("coils") == "[0, 1]");
  CHECK_MENTIONS(folder.read("labels.zpl"), "^FDSIMULATED KEEP APART^FS");
}

TEST_CASE_FIXTURE(PlantFloor, "a step after the test that fails is shown, changes no verdict, and holds up no other") {
  get("clamp");
  folder.write("tell.sh", "head -n 1 > told; exit 1");
  edit("lamp-bench.yaml", "after:\n", "after:\n  - exec: {run: [sh, tell.sh]}\n");
  CHECK(run("quick", "lamp-bench.yaml") == 0);
  CHECK(nlohmann::json::parse(folder.read("told"))["verdict"] == "PASS");
  CHECK_MENTIONS(result["after_error"].get<std::string>(), "In exec tell.sh: it ended with exit code 1");
  CHECK_MENTIONS(complaints, "changes no verdict");
  CHECK(get("coils") == "[1, 0]");
}

TEST_CASE_FIXTURE(PlantFloor, "a box label is printed, and its code names the lot") {
  panelqc(folder, {"lot", "open", "L^7", "--panel", "B140RTN02.1", "--size", "10", "--full", "--supplier", "Acme",
                   "--simulated"});
  const auto held = panelqc(folder, {"lot", "hold", "L^7", "--by", "Li", "--reason", "Wet ~JR box"});
  REQUIRE_MESSAGE(held.code == 0, held.err);
  CHECK(panelqc(folder, {"lot", "label", "L^7", "--print", "--bench", "lamp-bench.yaml"}).code == 0);
  CHECK(barcode_of_last_label() == "LOT L^7");
  CHECK_MENTIONS(folder.read("labels.zpl"), "^FDSIMULATED HOLD^FS");
  CHECK(!contains(folder.read("labels.zpl"), "~"));
}

TEST_CASE_FIXTURE(PlantFloor, "an MES refuses a serial, and one that gives no clear answer lets no panel through") {
  CHECK(run("quick", "mes-bench.yaml", {}, "HELD/1?x") == 2);
  CHECK_MENTIONS(complaints, "The MES says: HELD/1?x is on hold. Nothing was powered.");
  CHECK(run("quick", "mes-bench.yaml", {}, "DOWN") == 3);
  CHECK(run("quick", "mes-bench.yaml", {}, "ODD") == 3);
  CHECK(!contains(panelqc(folder, {"runs"}).out, "B140RTN02.1"));
  CHECK_MESSAGE(run("quick", "mes-bench.yaml") == 0, complaints);
}

TEST_CASE_FIXTURE(Cookbook, "the station's own steps are checked with the bench, and cannot reach the panel") {
  edit("lamp-bench.yaml", "after:\n", "after:\n  - power_on\n  - if: {when: verdict == PAS, then: [print]}\n");
  const auto checked = panelqc(folder, {"check", "lamp-bench.yaml"});
  CHECK(checked.code == 2);
  CHECK_MENTIONS(checked.err, "power_on belongs in a sequence");
  CHECK_MENTIONS(checked.err, "Did you mean \"PASS\"?");
}

TEST_CASE_FIXTURE(Cookbook, "a run that goes step by step shows the variables before each") {
  const Arguments stepped{
      "run", "multimeter.yaml", "--bench", "bridged-bench.yaml", "--panel", "B140RTN02.1", "--serial", "S1", "--step"};
  const auto whole = panelqc(folder, stepped, "\n\n\n");
  CHECK(whole.code == 0);
  CHECK_MENTIONS(whole.err, "vdd_at_panel = 3.28\nNext is check vdd_at_panel.");
  CHECK(panelqc(folder, stepped, "go\n").code == 0);
  CHECK(panelqc(folder, stepped, "\n").code == 4);
}

}  // namespace
}  // namespace panelqc::test
