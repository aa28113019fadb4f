#include "instruments/roles/digital_io.hpp"
#include "instruments/roles/gpio.hpp"
#include "instruments/roles/relay.hpp"
#include "sequences/step/formula.hpp"
#include "sequences/steps/steps.hpp"

// The steps for the bench's `outputs` and `inputs`.
namespace panelqc {
namespace {

const Terminal& terminal_named(const Node& name, const Wiring& wiring) {
  Names names;
  for (const auto& entry : wiring) {
    names.emplace_back(entry.first);
  }
  return wiring.find(names[name.index_in(names)])->second;
}

void drive(const Terminal& output, bool is_on, Workbench& work) {
  if (output.role == Role::io) {
    work.equipment.named<DigitalIo>(output.instrument).set_output(output.channel, is_on, work.stop);
  } else if (output.role == Role::relay) {
    auto& board = work.equipment.named<Relay>(output.instrument);
    if (is_on) {
      board.close(output.channel, work.stop);
    } else {
      board.release(output.channel);
    }
  } else if (is_on) {
    work.equipment.named<Gpio>(output.instrument).set(output.channel, work.stop);
  } else {
    work.equipment.named<Gpio>(output.instrument).clear(output.channel);
  }
}

Step make_switch(const Fields& arguments, PlanningContext& planning) {
  const auto& output = terminal_named(arguments.get("output"), planning.bench.outputs);
  auto state = arguments.get("to");
  const std::map<std::string, std::string> words{{"on", "1"}, {"true", "1"}, {"off", "0"}, {"false", "0"}};
  if (const auto word = words.find(lower(state.text())); word != words.end()) {
    state.scalar = word->second;
  }
  return {.title = "switch " + lower(arguments.get("output").text()),
          .needs = Needs::nothing,
          .instruments = {output.instrument},
          .changes = Changes::room,  // The output may be a lamp.
          .run = [output, condition = Formula{state, planning}](Workbench& work) {
            drive(output, condition.holds(work), work);
            return Findings{};
          }};
}

// An input of the bench, or one of its interlocks, which counts as on while it is safe.
struct Input {
  std::string name;
  Terminal terminal;
  bool is_inverted{};

  Input(const Node& written, const Bench& bench) : name{lower(written.text())} {
    auto inputs = bench.inputs;
    for (const auto& interlock : bench.interlocks) {
      if (inputs.emplace(interlock.name, interlock.pin).second && interlock.name == name) {
        is_inverted = !interlock.safe_when_high;
      }
    }
    terminal = terminal_named(written, inputs);
  }

  [[nodiscard]] bool is_on(Workbench& work) const {
    if (terminal.role == Role::io) {
      return work.equipment.named<DigitalIo>(terminal.instrument).is_input_on(terminal.channel, work.stop);
    }
    return work.equipment.named<Gpio>(terminal.instrument).is_high(terminal.channel, work.stop) != is_inverted;
  }
};

Step make_input(const Fields& arguments, PlanningContext& planning) {
  const Input input{arguments.get("input"), planning.bench};
  const auto name = arguments.find("name") != nullptr ? arguments.get("name").identifier() : input.name;
  planning.declared[name] = Unit::none;
  return {.title = "input " + input.name,
          .needs = Needs::nothing,
          .instruments = {input.terminal.instrument},
          .run = [=](Workbench& work) {
            work.assign(name, input.is_on(work) ? 1 : 0);
            return Findings{};
          }};
}

Step make_wait_for(const Fields& arguments, PlanningContext& planning) {
  const Input input{arguments.get("input"), planning.bench};
  const bool wanted = arguments.find("is") == nullptr || arguments.get("is").index_in({"off", "on"}) == 1;
  const Seconds timeout = arguments.find("timeout") != nullptr ? read_duration(arguments.get("timeout")) : 10min;
  const auto* const text = arguments.find("text");
  const auto instruction =
      text != nullptr ? verbatim(text->text()) : coded("waiting_for", "Waiting for {}.", input.name);
  const auto run = [=](Workbench& work) {
    const auto deadline = work.clock.now() + timeout;
    while (input.is_on(work) != wanted && work.bench.pretence != Pretence::rehearsal) {
      if (work.clock.now() >= deadline) {
        throw StationFault{coded("signal_never_came", "the signal did not come within {}.", to_string(timeout))};
      }
      work.equipment.end_turn();
      work.journal.instruct(instruction);
      work.wait(100ms);
    }
    return Findings{};
  };
  return {.title = "wait for " + input.name,
          .needs = Needs::nothing,
          .instruments = {input.terminal.instrument},
          .freedom = Freedom::once,
          .changes = Changes::room,
          .run = run};
}

}  // namespace

StepKind switch_kind() {
  return {.name = "switch",
          .purpose = "Switches one of the bench's `outputs`, which then stays so.",
          .arguments = {{"output", "Its name."}, {"to", "`on`, `off`, or a condition under which it is on."}},
          .make = make_switch,
          .serves_station = true};
}

StepKind input_kind() {
  return {.name = "input",
          .purpose = "Reads one of the bench's `inputs` into a variable, as 1 or 0.",
          .arguments = {{"input", "Its name."}, {"name", "The variable. The default is the input's name."}},
          .make = make_input,
          .serves_station = true};
}

StepKind wait_for_kind() {
  return {.name = "wait_for",
          .purpose =
              "Waits for one of the bench's `inputs`, or for an interlock such as `lid`, which is on while it is safe.",
          .arguments = {{"input", "Its name."},
                        {"is", "`on` (the default) or `off`."},
                        {"timeout", "After this long it is a station fault. The default is 10 min."},
                        {"text", "What the operator is told meanwhile."}},
          .make = make_wait_for,
          .serves_station = true};
}

}  // namespace panelqc
