#include "sequences/steps/common/questions.hpp"

#include <fmt/format.h>

#include "metrology/limits/limits.hpp"

namespace panelqc {

bool ask_yes_or_no(Workbench& work, Question question) {
  question.text += " (y/n)";
  question.answer = Answer::yes_no;
  while (true) {
    const auto answer = lower(trim(work.person.ask(question, work.stop)));
    const bool yes = answer == "y" || answer == "yes" || answer == "是";
    if (yes || answer == "n" || answer == "no" || answer == "否") {
      return yes;
    }
  }
}

bool confirm(Workbench& work, const std::string& doubt) {
  return ask_yes_or_no(work, {doubt + " Is that value right?", topic::confirm});
}

std::optional<double> ask_number(Workbench& work, const TypedNumber& wanted, bool may_go_back) {
  constexpr int most_refusals = 3;
  const auto& [question, unit, plausible] = wanted;
  const auto full = unit == Unit::none ? question.text : fmt::format("{} ({})", question.text, symbol(unit));
  std::map<double, int> refusals;
  for (std::string complaint;;) {
    const auto answer = work.person.ask({complaint + full, question.topic, Answer::number}, work.stop);
    if (may_go_back && same_ignoring_case(answer, "back")) {
      return std::nullopt;
    }
    try {
      const double value = parse_quantity(answer, written_unit(answer) == Unit::none ? Unit::none : unit);
      if (plausible.holds(value)) {
        return value;
      }
      complaint =
          fmt::format("{} cannot be right: this must be {}. ", to_string(value, unit), describe_limit(plausible, unit));
      if (++refusals[value] == most_refusals) {
        throw StationFault{
            coded("typed_value_implausible",
                  "{} cannot be right: this must be {}. Check the gauge, and that this is the right model.",
                  to_string(value, unit), describe_limit(plausible, unit))};
      }
    } catch (const InputError& error) {
      complaint = fmt::format("{} ", error.what());
    }
  }
}

}  // namespace panelqc
