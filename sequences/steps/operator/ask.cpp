#include "sequences/steps/common/questions.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

Step make_question(const Fields& arguments, PlanningContext& planning, bool is_handling) {
  const auto text = arguments.get("text").text();
  const auto* given = arguments.find("answer");
  const auto question = [is_handling](const Message& words, const Workbench& work) {
    return Question{.text = words, .power_is_off = is_handling && work.power.is_known_to_be_off()};
  };
  Step step{
      .title = "ask", .needs = Needs::nothing, .estimate = 5s, .freedom = Freedom::once, .changes = Changes::room};
  const auto answer = given != nullptr ? given->choice<Answer>({"enter", "yes_no", "number"}) : Answer::enter;
  if (answer == Answer::enter) {
    if (const auto* stray = arguments.find("name")) {
      stray->fail_key(coded("name_without_answer", "a name goes with answer: yes_no or answer: number."));
    }
    step.run = [=](Workbench& work) {
      auto asked = question(joined({text, "(Enter)"}), work);
      asked.beside_buttons = text;
      work.person.ask(asked, work.stop);
      return Findings{};
    };
    return step;
  }
  const auto name = arguments.get("name").identifier();
  const auto unit =
      answer == Answer::number && arguments.find("unit") != nullptr ? arguments.get("unit").unit() : Unit::none;
  planning.declared[name] = unit;
  const TypedNumber wanted{{text}, unit, read_limit(arguments, unit)};
  step.run = [=](Workbench& work) {
    const bool is_number = answer == Answer::number;
    const double value = is_number ? ask_number(work, {question(text, work), unit, wanted.plausible}).value_or(0)
                                   : static_cast<double>(ask_yes_or_no(work, question(text, work)));
    work.assign(name, value);
    if (is_number) {
      work.memory<UnconfirmedNumbers>()[name] = wanted;
    }
    const auto* const word = value != 0 ? "yes" : "no";
    return Findings{.notes = {{.kind = NoteKind::condition,
                               .subject = text,
                               .message = verbatim(is_number ? to_string(value, unit) : word),
                               .is_ruling = !is_number}}};
  };
  return step;
}

Step make_ask(const Fields& arguments, PlanningContext& planning) {
  const bool is_handling = arguments.flag("handling");
  auto step = make_question(arguments, planning, is_handling);
  if (is_handling) {
    step.run = [ask = step.run](Workbench& work) { return with_panel_off(work, ask); };
  }
  return step;
}

}  // namespace

StepKind ask_kind() {
  return {
      .name = "ask",
      .purpose = "Asks the operator.",
      .arguments = {{"text", "The question."},
                    {"answer", "`enter` (the default), `yes_no` or `number`. Yes is 1 and no is 0."},
                    {"handling", "`true` if the operator handles the panel for it. The panel is then off meanwhile."},
                    {"name", "The variable for the answer."},
                    {"unit", "That of a number."},
                    {"min", "A number under this is asked for again."},
                    {"max", "So is one over this."}},
      .make = make_ask,
      .serves_station = true};
}

}  // namespace panelqc
