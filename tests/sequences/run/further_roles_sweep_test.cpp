#include <random>

#include "tests/support/benches.hpp"
#include "tests/support/camera_trials.hpp"
#include "tests/support/checks.hpp"

namespace panelqc::test {
namespace {

// Each kind of fault at a seeded sample of the exchanges of the instruments whose names start so. The panel is good,
// and then bad in that one key.
void sweep_with(const std::function<void(Rig&)>& set_up, const sim::TrueValues::value_type& bad,
                const std::string& instrument, std::size_t faults) {
  const auto* const asked = std::getenv("PANELQC_SWEEP_TIMES");
  std::mt19937 random{1};
  std::map<Verdict, int> verdicts;
  for (const bool good : {true, false}) {
    const auto prepare = [&](Rig& rig) {
      set_up(rig);
      rig.options.true_values = good ? sim::TrueValues{} : sim::TrueValues{bad};
    };
    Rig clean;
    prepare(clean);
    REQUIRE_MESSAGE(clean.run() == (good ? Verdict::pass : Verdict::fail), clean.record.outcome.error.text);
    // A command that is sent a thousand times must not crowd out one that is sent once.
    std::map<std::string, std::vector<long>> exchanges;
    for (long exchange = 1; const auto& command : clean.commands) {
      auto kind = command.substr(0, 24);
      std::erase_if(kind, [](char c) { return !is_letter(c); });
      if (command.starts_with(instrument)) {
        exchanges[kind].push_back(exchange);
      }
      ++exchange;
    }
    for (std::size_t tried = 0; tried < faults * (asked != nullptr ? std::stoul(asked) : 1); ++tried) {
      const auto& alike = std::next(exchanges.begin(), static_cast<long>(random() % exchanges.size()))->second;
      const auto exchange = alike[random() % alike.size()];
      const auto kind =
          tried % (sim::fault_names().size() - 1);  // Most of these have no serial number, so no swap shows.
      INFO(std::string{sim::fault_names()[kind]}, " at ", exchange, ": ", quote(clean.commands[exchange - 1]),
           " good: ", good);
      Rig rig;
      prepare(rig);
      ++verdicts[check_survives(rig, {static_cast<sim::FaultKind>(kind), exchange}, good ? "" : bad.first,
                                2 * clean.record.outcome.station_time + (instrument == "chamber" ? 25h : 20min))];
    }
  }
  MESSAGE(verdicts[Verdict::pass], " PASS, ", verdicts[Verdict::fail], " FAIL and ", verdicts[Verdict::error],
          " ERROR");
}

TEST_CASE("under any one fault, the touch test passes no bad panel, and fails or harms no good one") {
  for (const auto* instrument : {"touch", ""}) {
    sweep_with([](Rig& rig) { set_up_for(rig, Role::touch); }, {"touch_dead_areas", 1}, instrument, 12);
  }
}

TEST_CASE("nor do the eDP tests") {
  sweep_with([](Rig& rig) { set_up_for(rig, Role::aux); }, {"link_errors", 40}, "aux", 24);
  sweep_with([](Rig& rig) { set_up_for(rig, Role::aux); }, {"hot_plug_delay", 210}, "", 24);
}

TEST_CASE("nor does a panel's bus, or a true black") {
  for (const auto* model : {"YDP395BT001", "AM200Q460460LK"}) {
    const auto set_up = [&](Rig& rig) {
      rig.panel = replace_all(shipped(FileKind::panel, model), "contrast: {typ: 100000}", "contrast: {min: 100000}");
      rig.sequence = sequence_of("[power_on, edid, lit, contrast]");
      rig.fits_bench = true;
    };
    sweep_with(set_up, {"edid", 1}, "bus", 12);
    sweep_with(set_up, {"contrast", 700}, "", 24);
  }
}

TEST_CASE("nor does a meter in the photodiode's place") {
  for (const std::string meter : {"admesy", "klein-k10", "konica-minolta-ca410"}) {
    const auto set_up = [&](Rig& rig) {
      rig.bench = bench_with_fast(meter);
      rig.panel = edited(rig.panel, "limits:", "limits:\n  flicker: {max: 10 %}");
      rig.sequence = sequence_of(meter == "admesy" ? "[power_on, flicker, response_time]" : "[power_on, flicker]");
    };
    sweep_with(set_up, {"flicker", 12}, "meter", 24);
  }
}

TEST_CASE("nor does the camera") {
  const auto set_up = [](Rig& rig) {
    set_up_camera(rig, "ZJY096T");
    rig.panel = edited(rig.panel, "limits:", "limits:\n  bright_dots: {max: 0}");
  };
  for (const auto* instrument : {"camera", "video", ""}) {
    sweep_with(set_up, {"bright_dots", 1}, instrument, 12);
  }
}

TEST_CASE("nor does a climate test, with any chamber") {
  for (const auto& driver : drivers_of(Role::chamber)) {
    const auto set_up = [&](Rig& rig) {
      rig.bench = bench_with(driver);
      rig.panel = edited(rig.panel, "environment:", "environment:\n  recovery: 5 min");
      rig.sequence =
          sequence_of("[{climate_test: {test: temperature_humidity_bias, rounds: 1, steps: [power_on, contrast]}}]");
    };
    sweep_with(set_up, {"contrast", 490}, "chamber", 12);
  }
}

}  // namespace
}  // namespace panelqc::test
