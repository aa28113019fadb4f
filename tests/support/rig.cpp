#include "tests/support/rig.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "instruments/session/interlocks.hpp"
#include "instruments/sim/fixture/simulated_operator.hpp"
#include "sequences/plan/station_facts.hpp"
#include "station/site/planning.hpp"

namespace panelqc::test {

std::string shipped(FileKind kind, const std::string& name) { return open_source(kind, name).text; }

std::string plain_bench() {
  const auto unswitched = edited(shipped(FileKind::bench, "sim"), "load_switch: {gpio: pins, pin: 0, slew: 2 ms}", "");
  return edited(unswitched, "{pwm: dimmer, channel: 1}", "with_enable");
}

const std::vector<std::string>& five_panels() {
  static const std::vector<std::string> names{"B140RTN02.1", "B140RW02-V1", "B101UAT02.2", "B156XTN04.1",
                                              "B141EW04-V6"};
  return names;
}

std::string incoming_without_other_limits() {
  return edited(shipped(FileKind::sequence, "incoming"), "- other_limits: {angles: $angles}", "");
}

std::string sequence_of(const std::string& steps) {
  return "sequence: test\nsteps:\n  " + replace_all(steps, "\n", "\n  ");
}

Plan Rig::plan() const {
  return plan_for(
      {FileKind::sequence, "sequence.yaml", sequence}, load_panel({FileKind::panel, "panel.yaml", panel}),
      load_bench(fits_bench ? open_source(FileKind::bench, "sim") : Source{FileKind::bench, "bench.yaml", bench}),
      parameters);
}

Verdict Rig::run(const Plan& planned) {
  const auto fitted =
      panel_on_fixture.empty() ? planned.panel : load_panel({FileKind::panel, "fitted.yaml", panel_on_fixture});
  if (!keeps_bench) {
    simulated = std::make_unique<sim::SimulatedBench>(fitted, planned.bench, options);
  }
  simulated->intercept([this](std::string_view instrument, std::string_view command, const auto& carry_out) {
    commands.push_back(fmt::format("{} {}", instrument, command));
    return interceptor ? interceptor(instrument, command, carry_out) : carry_out();
  });
  if (before_run) {
    before_run();
  }
  record = {
      .header = {.id = "id", .serial = "S1", .panel = planned.panel.name, .started_at = utc_now(), .simulated = true}};
  sim::SimulatedOperator stand_in{simulated->fixture(), planned.bench, clock, *this};
  Operator& person = answers.empty() ? stand_in : static_cast<Operator&>(*this);
  record.header.decision = planned.decision;
  Interlocks interlocks{planned.bench, {simulated->connector(clock), clock, person}};
  record.outcome = run_plan(planned, interlocks.access(), *this, stop.get_token(), utc_now(), foresee,
                            docket_of({.serial = "S1", .started_at = utc_now()}));
  return record.outcome.verdict;
}

void Rig::answer(const std::string& command, const std::string& reply, int times) {
  interceptor = [=](std::string_view, std::string_view heard, const auto& carry_out) mutable {
    return heard.starts_with(command) && times-- > 0 ? sim::Reply{reply} : carry_out();
  };
}

void Rig::send(const std::string& instrument, const std::string& bytes) const {
  sim::Connection connection;
  simulated->receive(instrument, connection, bytes, clock.now());
}

const Measurement& Rig::measured(const std::string& key) const {
  const auto* found = record.find(key);
  if (found == nullptr) {
    throw std::runtime_error{key + " was not measured. " + record.outcome.error.text};
  }
  return *found;
}

std::string Rig::notes(NoteKind kind) const {
  std::string text;
  for (const auto& note : record.notes_of(kind)) {
    text += note.subject + ": " + note.message.text + "\n";
  }
  return text;
}

std::string Rig::abuses() const { return fmt::format("{}", fmt::join(simulated->abuses(clock.now() + 10s), "; ")); }

bool Rig::panel_is_off() const {
  const auto& fixture = simulated->fixture();
  return std::ranges::all_of(simulated->bench().wiring_of(fixture.spec()), [&](const auto& wired) {
    return fixture.draw(wired.first, clock.now() + 1s).load.voltage == Volts{};
  });
}

long Rig::count(const std::string& command) const {
  return std::ranges::count_if(commands, [&](const std::string& sent) { return sent.starts_with(command); });
}

void Rig::show(const Progress& progress) {
  if (on_step) {
    on_step(progress.step.text);
  }
}

std::string Rig::ask(const Question& question, const std::stop_token& /*token*/) {
  questions.push_back(question.text.text);
  clock.sleep_for(2s, {});
  if (answers.empty()) {
    throw Stopped{verbatim("nobody answered")};
  }
  auto typed = answers.front();
  answers.pop_front();
  return typed;
}

}  // namespace panelqc::test
