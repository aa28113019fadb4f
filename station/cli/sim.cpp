#include <fmt/format.h>

#include "core/files.hpp"
#include "instruments/sim/server.hpp"
#include "reports/json.hpp"
#include "station/cli/arguments.hpp"
#include "station/cli/console.hpp"
#include "station/signals.hpp"

namespace panelqc {

Exit sim_command(const Options& options) {
  const StopOnSignal signals;
  const auto bench = open_bench("sim");
  const auto panel = open_panel(options.panel);
  sim::SimulatedBench simulated{panel, bench, simulation_of(options, panel)};
  sim::Server server{simulated};

  // The shipped file has one instrument to a line, so its wiring and its comments can be kept as they are.
  const auto shipped = split(bench.source.text, '\n');
  std::vector<std::string> lines{shipped.begin(), shipped.end()};
  for (const auto& config : bench.instruments) {
    const auto address = to_string(server.expose(config));
    auto& line = lines.at(config.where.line - 1);
    line = replace_all(line, "at: sim", fmt::format("at: \"{}\"", address));
    line = options.instant ? replace_all(line, "latency: " + to_string(config.latency), "latency: 0 ms") : line;
    print(flat_json({{"name", config.name},
                     {"role", to_string(config.role)},
                     {"driver", config.driver->name},
                     {"at", address}}) +
          "\n");
  }
  std::erase_if(lines, [](const std::string& line) { return line.starts_with('#'); });
  if (!options.output.empty()) {
    write_file(options.output, fmt::format("{}simulated: true\n", fmt::join(lines, "\n")));
  }
  print_error("The simulated bench is running. Ctrl-C stops it.\n");
  server.run(signals.token(), [](const std::string& abuse) {
    print_error(fmt::format("The simulated panel was abused: {}.\n", abuse));
  });
  return Exit::pass;
}

}  // namespace panelqc
