#include "sequences/steps/questions.hpp"

#include <fmt/format.h>

namespace panelqc {

bool ask_yes_or_no(Workbench& work, const std::string& question) {
  while (true) {
    const auto answer =
        lower(trim(work.person.ask({.text = question + " (y/n)", .answer = Answer::yes_no}, work.stop)));
    if (answer == "y" || answer == "yes" || answer == "n" || answer == "no") {
      return answer.starts_with('y');
    }
  }
}

double ask_number(Workbench& work, const Question& question, Unit unit) {
  const auto full = unit == Unit::none ? question.text : fmt::format("{} ({})", question.text, symbol(unit));
  for (std::string complaint;;) {
    const auto answer = work.person.ask({complaint + full, question.topic, Answer::number}, work.stop);
    try {
      return parse_quantity(answer, written_unit(answer) == Unit::none ? Unit::none : unit);
    } catch (const InputError& error) {
      complaint = fmt::format("{} ", error.what());
    }
  }
}

}  // namespace panelqc
