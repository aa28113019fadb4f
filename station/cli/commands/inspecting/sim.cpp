#include <fmt/format.h>

#include "core/base/files.hpp"
#include "instruments/sim/bench/server.hpp"
#include "reports/json/json.hpp"
#include "station/cli/common/arguments.hpp"
#include "station/cli/common/command.hpp"
#include "station/cli/common/console.hpp"
#include "station/cli/common/simulation_flags.hpp"
#include "station/safety/log.hpp"
#include "station/safety/signals.hpp"
#include "station/site/simulated_site.hpp"

namespace panelqc {
namespace {

void put_address(const std::string& address, const InstrumentConfig& config, std::vector<std::string>& lines) {
  constexpr std::string_view simulated = "at: sim";
  const auto line = std::find_if(lines.begin() + config.where.line - 1, lines.end(),
                                 [&](const std::string& text) { return contains(text, simulated); });
  if (line == lines.end()) {
    throw InputError{config.where,
                     coded("serve_needs_sim_address", "to serve this instrument, write its address as `at: sim`.")};
  }
  line->replace(line->find(simulated), simulated.size(), fmt::format("at: \"{}\"", address));
}

class SimCommand final : public Command {
public:
  void declare(Flags& flags) override {
    flags.add("--panel", &panel_, "The panel on its fixture", {.required = true});
    flags.add("--bench", &bench_, "A bench file whose instruments are `at: sim`, in place of the shipped one");
    flags.output("Write a bench file with its addresses", "--write-bench");
    flags.add("--instant", &instant_, "Remove the instruments' and the panel's own delays");
    flags.add("--vxi11", &vxi11_, "Serve the LAN instruments over VXI-11, in place of raw sockets");
    simulation_.declare(flags);
  }

  Exit run(const Context& context) override {
    const StopOnSignal signals;
    auto bench = open_bench(bench_);
    bench.fits_any_panel = false;  // Its clients get the file as it is written.
    if (!bench.in_process()) {
      throw InputError{bench.where,
                       coded("serve_needs_sim_bench", "only a bench whose instruments are `at: sim` can be served.")};
    }
    const auto panel = open_panel(context, panel_);
    auto simulation = simulation_.read(bench, panel);
    simulation.instant = instant_;
    sim::Rack simulated{panel, bench, options_of(simulation)};
    for (const auto& fault : faults_of(simulation)) {
      simulated.slot(1).inject(fault);
    }
    sim::Server server{simulated, vxi11_ ? sim::LanProtocol::vxi11 : sim::LanProtocol::raw_socket};

    // Only the addresses change, so that the wiring and the comments stay as they are.
    const auto original = split(bench.sources.front().text, '\n');
    std::vector<std::string> lines{original.begin(), original.end()};
    for (const auto& [slot, config] : bench.each_instrument()) {
      if (config.driver->has_address && !config.is_really_there) {
        const auto address = to_string(server.expose(slot, config));
        put_address(address, config, lines);
        print(flat_json({{"name", config.name},
                         {"role", to_string(config.role)},
                         {"driver", config.driver->name},
                         {"at", address},
                         {"slot", config.shared ? "" : std::to_string(slot)}}) +
              "\n");
      }
    }
    std::erase_if(lines,
                  [](const std::string& line) { return line.starts_with('#') || line.starts_with("simulated:"); });
    auto text = fmt::format("{}", fmt::join(lines, "\n"));
    if (instant_) {
      text = replace_all(text, "latency: " + to_string(bench.video_latency()), "latency: 0 ms");
    }
    if (!context.output.empty()) {
      write_file(context.output, fmt::format("{}\nsimulated: true\n", trim(text)));
    }
    print_error("The simulated bench is running. Ctrl-C stops it.\n");
    server.run(signals.token(), [](const std::string& abuse) {
      print_error(fmt::format("The simulated panel was abused: {}.\n", abuse));
    });
    return Exit::pass;
  }

private:
  std::string panel_;
  std::string bench_{"sim"};
  bool instant_{};
  bool vxi11_{};
  SimulationFlags simulation_;
};

}  // namespace

CommandKind sim_command() {
  return {"sim", "Serve the simulated bench on sockets and pseudo-terminals", std::make_shared<SimCommand>()};
}

}  // namespace panelqc
