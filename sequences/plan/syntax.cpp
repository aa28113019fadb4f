#include "sequences/plan/syntax.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "sequences/steps/catalogue.hpp"

namespace panelqc {
namespace {

constexpr int most_retries = 5;

bool is_policy(const Node& entry) {
  return same_ignoring_case(entry.key, "on_fail") || same_ignoring_case(entry.key, "retries");
}

}  // namespace

Policy read_policy(const Node& node, Policy policy) {
  if (const auto* on_fail = node.find("on_fail")) {
    policy.on_fail = on_fail->choice<OnFail>(sequence_shape()["on_fail"].choices);
  }
  if (const auto* retries = node.find("retries")) {
    policy.retries = retries->integer(0, most_retries);
  }
  return policy;
}

Call read_call(const Node& item) {
  if (item.is_scalar()) {
    return {item, {.where = item.where}};
  }
  const auto step = std::ranges::find_if_not(item.entries(), is_policy);
  if (step == item.children.end()) {
    item.fail(coded("step_without_name", "this step has no name."));
  }
  if (const auto extra = std::find_if_not(step + 1, item.children.end(), is_policy); extra != item.children.end()) {
    extra->fail_key(coded("step_beside_step",
                          "{} stands beside {}. If it belongs to that step, indent it under it. If it is a step "
                          "itself, give it a dash.",
                          quote(extra->key), quote(step->key)));
  }
  return {Node::of_text(step->key, step->key_where), *step};
}

Node as_map(Node arguments, const StepKind& kind) {
  if (arguments.is_map() || arguments.is_null()) {
    return arguments;
  }
  if (kind.arguments.empty()) {
    arguments.fail(coded("step_takes_no_value", "the step {} takes no value.", quote(kind.name)));
  }
  Node map{.kind = Node::Kind::map, .where = arguments.where};
  arguments.key = kind.arguments.front().name;
  map.children.push_back(std::move(arguments));
  return map;
}

std::vector<Node> values_of(const Node& list) {
  constexpr int far = 1'000'000;
  if (!list.is_map()) {
    return list.items();
  }
  const Fields range{list, "the range", {"from", "to", "step"}};
  const int first = range.get("from").integer(-far, far);
  const int last = range.get("to").integer(first, first + static_cast<int>(most_steps));
  const int step = range.find("step") != nullptr ? range.get("step").integer(1, far) : 1;
  std::vector<Node> values;
  for (int value = first; value <= last; value += step) {
    values.push_back(Node::of_text(std::to_string(value), list.where));
  }
  return values;
}

const std::vector<StepKind>& sequence_words() {
  static const auto words = [] {
    std::vector<StepKind> kinds{step_kinds()};
    const Shape steps{"steps", "The steps inside it."};
    kinds.insert(
        kinds.end(),
        {{"repeat", "Runs its steps several times.", {{"times", "How often."}, steps}},
         {"for_each",
          "Runs its steps once for each value.",
          {{"name", "The steps refer to the value as `$name`."}, {"in", "A list, or `{from, to, step}`."}, steps}},
         {"if",
          "Runs some steps or others. A limit on the branch that is not taken is listed as not measured.",
          {{"when", "A condition."},
           {"then", "The steps for when it holds."},
           {"else", "The steps for when it does not."}}},
         {"while",
          "Repeats its steps while a condition holds.",
          {{"when", "The condition."},
           {"at_most", "The most rounds. If it still holds then, the run is an ERROR."},
           steps}},
         {"search",
          "Finds the setting at which a value reaches a target or its least. Only the last round, at that setting, is "
          "judged.",
          {{"name", "The variable that holds the setting."},
           {"from", "Its least value, with the unit if it has one."},
           {"to", "Its greatest."},
           {"resolution", "The distance between two settings. The default is 1/256 of the range."},
           {"value", "An expression of what the steps have read."},
           {"target", "A number, or `least`."},
           steps}},
         {"include",
          "Runs another sequence.",
          {{"file", "A shipped name, or a path from this file's folder."}, {"with", "Its parameters."}}},
         {"other_limits",
          "Stands for the steps that measure whatever the panel limits and the rest of the sequence does not, apart "
          "from `defects` and `outline`. One that the bench is not wired for is left out, and the report says why.",
          {{"angles", "The `method` for `viewing_angle`."}}},
         {"climate_test",
          "Runs one of the panel's climate tests in the chamber, and its steps before and after.",
          {{"test", "Its name under the panel's `environment`."},
           {"rounds", "A count of hours or cycles, or `datasheet`, which is the default. Fewer are a deviation."},
           steps}},
         {"endure",
          "Repeats a stress, and runs its steps before, between and after.",
          {{"times", "The rounds of stress."},
           {"unit", "What the report calls a round."},
           {"stress", "The steps of one round."},
           {"check_every", "The rounds between two checks."},
           steps}}});
    for (auto& kind : kinds) {
      kind.serves_station |= std::ranges::count(Names{"repeat", "for_each", "if", "while", "include"}, kind.name) > 0;
    }
    return kinds;
  }();
  return words;
}

const Shape& sequence_shape() {
  static const auto shape = [] {
    const auto with_policy = [](std::vector<Shape> keys) {
      keys.insert(keys.end(),
                  {Shape::choice("on_fail", "Whether a failed limit ends the run. The default is the first.",
                                 {"continue", "stop"}),
                   {"retries", "How often a step is tried again after a station fault, up to 5. The default is 1."}});
      return keys;
    };
    std::vector<Shape> calls;
    for (const auto& kind : sequence_words()) {
      calls.push_back({kind.name, std::string{kind.purpose}, with_policy(kind.arguments)});
    }
    auto steps = Shape::list("steps", "The steps, in order. It is required.", with_policy(calls));
    steps.choices = names_of(sequence_words());
    return Shape{
        "sequence", "A sequence file says what to do.",
        with_policy({{"sequence", "Its name. It is required."},
                     {"description", "A line of text."},
                     {"params", "Its parameters with their defaults. A step refers to one as `$name`."},
                     decision_shape(),
                     Shape::choice("order", "With `written`, the planner reorders nothing.", {"planned", "written"}),
                     steps})};
  }();
  return shape;
}

}  // namespace panelqc
