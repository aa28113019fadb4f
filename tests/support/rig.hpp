#pragma once

#include <deque>
#include <memory>

#include "instruments/sim/bench/simulated_bench.hpp"
#include "sequences/run/engine.hpp"
#include "tests/support/checks.hpp"

namespace panelqc::test {

[[nodiscard]] std::string shipped(FileKind kind, const std::string& name);
// The simulated bench without its load switch and its PWM source.
[[nodiscard]] std::string plain_bench();
[[nodiscard]] const std::vector<std::string>& five_panels();

// Without the viewing angles, DCR and inrush, which take most of its time and its exchanges.
[[nodiscard]] std::string incoming_without_other_limits();

// A sequence of those steps, which are written as a YAML list on one line or many.
[[nodiscard]] std::string sequence_of(const std::string& steps);

// A run on the simulated bench in simulated time, with no database. Change what the test is about, and run it.
class Rig : public Observer, public Operator {
public:
  std::string panel{shipped(FileKind::panel, "B140RTN02.1")};
  std::string bench{shipped(FileKind::bench, "sim")};
  std::string sequence{shipped(FileKind::sequence, "incoming")};
  std::string panel_on_fixture;  // If it is not the one that was ordered.
  Parameters parameters;
  sim::Options options;
  sim::Interceptor interceptor;
  Foresight foresee;
  std::function<void()> before_run;
  std::function<void(std::string_view)> on_step;
  std::deque<std::string> answers;  // With none, the simulated operator answers what it can.

  bool fits_bench{};   // To the panel, as `--bench sim` does.
  bool keeps_bench{};  // That of the last run, as it was left.

  SimulatedClock clock;
  std::stop_source stop;
  std::unique_ptr<sim::SimulatedBench> simulated;
  std::vector<std::string> commands;  // As "psu :OUTP CH1,ON".
  std::vector<std::string> questions;
  RunRecord record;

  [[nodiscard]] Plan plan() const;
  Verdict run() { return run(plan()); }
  Verdict run(const Plan& planned);

  // Answers the first `times` commands that start with `command` in the instrument's place.
  void answer(const std::string& command, const std::string& reply, int times = 1'000'000);
  // As another program on the instrument's port would.
  void send(const std::string& instrument, const std::string& bytes) const;

  [[nodiscard]] const Measurement& measured(const std::string& key) const;
  [[nodiscard]] std::string notes(NoteKind kind) const;
  [[nodiscard]] std::string abuses() const;
  [[nodiscard]] bool panel_is_off() const;
  [[nodiscard]] long count(const std::string& command) const;

private:
  void keep(const Entry& entry) override { record.add(entry); }
  void commit() override {}
  void show(const Progress& progress) override;
  std::string ask(const Question& question, const std::stop_token& token) override;
};

}  // namespace panelqc::test
