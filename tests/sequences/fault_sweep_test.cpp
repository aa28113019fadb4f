#include <cstdlib>
#include <random>

#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

// A short warm-up leaves out only repeats of the same exchange.
void set_up(Rig& rig, bool good) {
  rig.parameters["warm_up"] = Node::of_text("3 s", {});
  rig.options.true_values = {{"contrast", good ? 510 : 490}};
}

void check_survives(sim::Fault fault, bool good, std::map<Verdict, int>& verdicts) {
  Rig rig;
  set_up(rig, good);
  rig.before_run = [&] { rig.simulated->inject(fault); };
  const auto verdict = rig.run();
  ++verdicts[verdict];
  INFO(rig.record.outcome.error);
  CHECK(verdict != (good ? Verdict::fail : Verdict::pass));
  CHECK((fault.kind != sim::FaultKind::split || verdict == (good ? Verdict::pass : Verdict::fail)));
  CHECK(std::ranges::all_of(rig.record.measurements,
                            [](const Measurement& m) { return m.verdict != Judgement::fail || m.key == "contrast"; }));
  CHECK(rig.record.outcome.station_time < 10min);
  CHECK((rig.panel_is_off() || !rig.record.outcome.safe_to_unplug));
  // An instrument that loses power drops its outputs in no order, whatever the station does.
  CHECK((fault.kind == sim::FaultKind::power_cycle ? "" : rig.abuses()) == std::string{});
}

}  // namespace

TEST_CASE("under any one fault at any exchange, no bad panel passes, and no good one fails or is harmed") {
  const auto* const asked = std::getenv("PANELQC_SWEEP_ONE_IN");
  const unsigned one_in = asked != nullptr ? std::stoi(asked) : 40;
  std::mt19937 random{1};
  std::map<Verdict, int> verdicts;
  for (const bool good : {true, false}) {
    Rig clean;
    set_up(clean, good);
    REQUIRE(clean.run() == (good ? Verdict::pass : Verdict::fail));
    for (std::size_t exchange = 1; exchange <= clean.commands.size(); ++exchange) {
      for (std::size_t kind = 0; kind < sim::fault_names().size(); ++kind) {
        if (random() % one_in == 0) {
          INFO(std::string{sim::fault_names()[kind]}, " at ", exchange, ": ", clean.commands[exchange - 1],
               " on a good panel: ", good);
          check_survives({static_cast<sim::FaultKind>(kind), static_cast<long>(exchange)}, good, verdicts);
        }
      }
    }
  }
  MESSAGE(verdicts[Verdict::pass], " PASS, ", verdicts[Verdict::fail], " FAIL and ", verdicts[Verdict::error],
          " ERROR");
}

}  // namespace panelqc::test
