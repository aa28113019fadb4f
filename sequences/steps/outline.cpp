#include "sequences/steps/questions.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

Findings ask_sizes(const std::vector<std::string>& keys, Workbench& work) {
  Findings findings;
  for (const auto& name : keys) {
    const auto key = work.panel.key(name).value();
    double value = 0;
    // Zero would meet a limit that has only a maximum.
    while (value <= 0) {
      value = ask_number(work, {key.label + "?", name}, key.unit);
    }
    findings.values.push_back({.key = name,
                               .value = value,
                               .detail = "typed in",
                               .budget = {{key.unit == Unit::gram ? Term::weight : Term::length, value}}});
  }
  return findings;
}

Step make_outline(const Fields& /*arguments*/, Setup& setup) {
  std::vector<std::string> keys{"weight", "length", "width", "thickness", "thickness_pcba"};
  std::erase_if(keys, [&](const std::string& key) { return setup.panel.limit(key) == Limit{}; });
  return {.title = "outline",
          .needs = Needs::nothing,
          .yields = keys,
          .estimate = 20s,
          .has_side_effects = true,
          .run = std::bind_front(ask_sizes, keys)};
}

}  // namespace

StepKind outline_kind() { return {.name = "outline", .make = make_outline}; }

}  // namespace panelqc
