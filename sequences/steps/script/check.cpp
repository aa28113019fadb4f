#include <fmt/format.h>
#include <fnmatch.h>

#include "metrology/limits/plausibility.hpp"
#include "sequences/steps/common/own_key.hpp"
#include "sequences/steps/common/questions.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

// A slip of the finger must not fail a panel, and a scanned slot number must not pass one.
void confirm_typed(Workbench& work, const std::vector<std::string>& names, const std::function<bool()>& is_doubtful) {
  for (const auto& name : names) {
    const auto typed = work.memory<UnconfirmedNumbers>().find(name);
    if (typed != work.memory<UnconfirmedNumbers>().end() && is_doubtful()) {
      const auto& [question, unit, plausible] = typed->second;
      auto& value = work.variables[name];
      while (is_doubtful() &&
             !confirm(work, coded("typed_value_doubtful", "{} You typed {}, which is far from its limit or outside it.",
                                  question.text, to_string(value, unit)))) {
        value = ask_number(work, typed->second).value_or(value);
        work.journal.keep(Note{NoteKind::condition, question.text.text,
                               coded("as_corrected", "{}, as corrected", to_string(value, unit))});
      }
      work.memory<UnconfirmedNumbers>().erase(typed);
    }
  }
}

// A record holds numbers, so this one counts a mismatch, and its detail has the text.
Step make_text_check(const Fields& arguments, const Node& wanted, PlanningContext& planning) {
  const auto name = arguments.get("value").identifier();
  if (!planning.texts.contains(name) || planning.declared.contains(name)) {
    arguments.get("value").fail(coded("not_a_text", "no earlier step sets {} to a text.", quote(name)));
  }
  for (const auto* key : {"unit", "min", "typ", "max"}) {
    if (const auto* stray = arguments.find(key)) {
      stray->fail_key(coded("limit_on_text", "a text has no unit and no bounds."));
    }
  }
  std::vector<std::string> patterns;
  for (const auto& item : wanted.is_list() ? wanted.items() : std::vector{wanted}) {
    patterns.push_back(item.text());
  }
  const auto key = arguments.find("key") != nullptr ? arguments.get("key").identifier() : name + "_mismatch";
  if (key == name || planning.panel.key(key)) {
    arguments.node().fail(coded("text_key_taken", "{} is taken. Give this check another key.", quote(key)));
  }
  const auto run = [=](Workbench& work) {
    const auto& text = work.texts[name];
    const bool is_right = !contains(text, {"\0", 1}) && std::ranges::any_of(patterns, [&](const std::string& pattern) {
      return text == pattern || ::fnmatch(pattern.c_str(), text.c_str(), 0) == 0;
    });
    const auto detail = is_right ? verbatim(quote(text))
                                 : coded("text_differs", "{}, and not {}", quote(text), fmt::join(patterns, " / "));
    return Findings{.values = {{key, is_right ? 0.0 : 1.0, detail, Limit{.max = 0}, Unit::none, {}, true}}};
  };
  return {.title = "check " + name, .needs = Needs::nothing, .yields = {key}, .run = run};
}

Step make_check(const Fields& arguments, PlanningContext& planning) {
  if (const auto* wanted = arguments.find("is")) {
    return make_text_check(arguments, *wanted, planning);
  }
  const auto expression = planning.expressions.compile(arguments.get("value"), planning.declared);
  const auto lone_name = planning.declared.find(expression);
  const bool is_name = lone_name != planning.declared.end();
  const auto key = is_name && arguments.find("key") == nullptr ? expression : arguments.get("key").identifier();
  const OwnKey own{key, arguments, is_name ? lone_name->second : std::nullopt, planning};
  const auto standard = planning.panel.key(key);
  const auto applied = own.limit.value_or(planning.panel.limit(key));
  const auto plausible =
      standard && is_name && standard->nature != Nature::cosmetic ? plausible_range(applied) : Limit{};
  return {.title = "check " + key,
          .needs = Needs::nothing,
          .yields = {key},
          .deviations = own.deviations,
          .run = [=, names = planning.expressions.names()](Workbench& work) {
            const auto value = [&] { return work.expressions.evaluate(expression, work.variables); };
            if (!work.memory<UnconfirmedNumbers>().empty()) {
              confirm_typed(work, names, [&] { return !applied.holds(value()) || !plausible.holds(value()); });
            }
            work.draw_on(names);
            return Findings{.values = {own.with(value())}};
          }};
}

}  // namespace

StepKind check_kind() {
  return {.name = "check",
          .purpose =
              "Records a value and judges it. With no limit of its own it takes the panel's for that key, or is INFO.",
          .arguments = {{"value", "An expression."},
                        {"key", "The name to record it under. The default is a lone variable's."},
                        {"unit", "The unit that arithmetic comes out in."},
                        {"min", "The least that passes. A limit that is wider than the panel's is a deviation."},
                        {"typ", "The typical value."},
                        {"max", "The most that passes."},
                        {"is",
                         "For a variable that holds text, what it must be, or a list of choices. `*` stands for any "
                         "text, and `?` for one character."}},
          .make = make_check,
          .serves_station = true};
}

}  // namespace panelqc
