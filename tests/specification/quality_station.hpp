#pragma once

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"

namespace panelqc::test {

// A station whose library has the model P, with a least contrast of 500, and the short sequence `brief`.
struct QualityStation {
  QualityStation() {
    std::filesystem::create_directories(folder.path("library"));
    folder.write("panelqc.yaml", "library: library\nbench: sim\n");
    folder.write("library/brief.yaml",
                 "sequence: brief\nsteps: [power_on, lit, {edid: {on_fail: stop}}, contrast, chromaticity]\n");
    write_panel("");
  }

  void write_panel(const std::string& more, const std::string& file = "library/p.yaml") const {
    folder.write(file, "panel: P\nextends: B140RTN02.1\n" + more + "\n");
  }

  Exited cli(const Arguments& arguments, const std::string& input = "") const {
    return panelqc(folder, arguments, input);
  }

  nlohmann::json json(Arguments arguments) const {
    arguments.emplace_back("--json");
    const auto exited = cli(arguments);
    REQUIRE_MESSAGE(!exited.out.empty(), exited.err);
    return nlohmann::json::parse(exited.out);
  }

  static Arguments testing(const std::string& serial, double contrast, const Arguments& more = {}) {
    Arguments arguments{"run",      "brief", "--panel",   "P",
                        "--serial", serial,  "--sim-set", fmt::format("contrast={}", contrast)};
    arguments.insert(arguments.end(), more.begin(), more.end());
    return arguments;
  }

  nlohmann::json test(const std::string& serial, double contrast, const Arguments& more = {}) const {
    return json(testing(serial, contrast, more));
  }

  Exited open_lot(const std::string& name, int size) const {
    return cli({"lot", "open", name, "--supplier", "AUO", "--panel", "P", "--sequence", "brief", "--size",
                std::to_string(size), "--full", "--simulated"});
  }

  void approve(const std::string& name) const {
    const auto exited = cli({"revision", "approve", name, "--by", "Li", "--reason", "Agreed"});
    REQUIRE_MESSAGE(exited.code == 0, exited.err);
  }

  Folder folder;
};

}  // namespace panelqc::test
