#include <random>

#include "tests/support/benches.hpp"

namespace panelqc::test {
namespace {

// Each kind of fault at each exchange whose instrument's name starts with `instrument`, or a seeded sample of those.
void sweep(const std::string& bench, const std::string& instrument, unsigned one_in, std::map<Verdict, int>& verdicts) {
  const auto* const asked = std::getenv("PANELQC_SWEEP_ONE_IN");
  one_in = asked != nullptr ? std::stoi(asked) : one_in;
  std::mt19937 random{1};
  for (const bool good : {true, false}) {
    Rig clean;
    clean.bench = bench;
    set_up_for_faults(clean, good);
    std::size_t identified_by = 0;
    clean.on_step = [&](std::string_view step) {
      identified_by = identified_by == 0 && step != "setting up" ? clean.commands.size() : identified_by;
    };
    REQUIRE(clean.run() == (good ? Verdict::pass : Verdict::fail));
    for (std::size_t exchange = 1; exchange <= clean.commands.size(); ++exchange) {
      const auto& command = clean.commands[exchange - 1];
      // An instrument can be told from another of its model only once it has said its serial number.
      const bool has_serial =
          exchange > identified_by && std::ranges::any_of(clean.record.instruments, [&](const InstrumentUsed& used) {
            return command.starts_with(used.name + " ") && used.is_simulated();
          });
      for (std::size_t kind = 0; kind < sim::fault_names().size() && command.starts_with(instrument); ++kind) {
        if (random() % one_in == 0 && (has_serial || sim::fault_names()[kind] != "swap")) {
          INFO(std::string{sim::fault_names()[kind]}, " at ", exchange, ": ", command, " on a good panel: ", good);
          Rig rig;
          rig.bench = bench;
          ++verdicts[check_survives(rig, {static_cast<sim::FaultKind>(kind), static_cast<long>(exchange)}, good)];
        }
      }
    }
  }
}

void report(std::map<Verdict, int> verdicts) {
  MESSAGE(verdicts[Verdict::pass], " PASS, ", verdicts[Verdict::fail], " FAIL and ", verdicts[Verdict::error],
          " ERROR");
}

TEST_CASE("under any one fault at any exchange, no bad panel passes, and no good one fails or is harmed") {
  std::map<Verdict, int> verdicts;
  sweep(shipped(FileKind::bench, "sim"), "", 200, verdicts);
  report(verdicts);
}

TEST_CASE("the same holds with each of the other drivers") {
  std::map<Verdict, int> verdicts;
  for (const auto role : {Role::supply, Role::meter, Role::generator, Role::scope, Role::relay, Role::edid}) {
    for (const auto& driver : drivers_of(role)) {
      INFO(driver);
      if (!contains(shipped(FileKind::bench, "sim"), driver)) {
        sweep(bench_with(driver), name_in_bench(role), role == Role::supply ? 1500 : 400, verdicts);
      }
    }
  }
  report(verdicts);
}

}  // namespace
}  // namespace panelqc::test
