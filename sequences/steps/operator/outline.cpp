#include <fmt/format.h>

#include "metrology/limits/limits.hpp"
#include "metrology/limits/plausibility.hpp"
#include "sequences/steps/common/questions.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

// `back` returns to the size before.
Findings ask_sizes(const std::vector<std::string>& keys, Workbench& work) {
  auto& sizes = work.so_far;
  while (sizes.size() < keys.size()) {
    const auto key = work.panel.key(keys[sizes.size()]).value_or(Key{});
    const auto limit = work.panel.limit(key.name);
    const auto value =
        ask_number(work, {{key.label + "?", key.name}, key.unit, plausible_range(limit)}, !sizes.empty());
    if (!value) {
      sizes.pop_back();
    } else if (limit.holds(*value) ||
               confirm(work, fmt::format("{} of {} fails: it must be {}.", key.label, to_string(*value, key.unit),
                                         describe_limit(limit, key.unit)))) {
      sizes.push_back({.key = key.name,
                       .value = *value,
                       .detail = "typed in",
                       .budget = {{key.unit == Unit::gram ? Term::weight : Term::length, *value}}});
    }
  }
  return {.values = sizes};
}

Step make_outline(const Fields& /*arguments*/, PlanningContext& planning) {
  std::vector<std::string> keys{"weight", "length", "width", "thickness", "thickness_pcba"};
  std::erase_if(keys, [&](const std::string& key) { return planning.panel.limit(key) == Limit{}; });
  return {.title = "outline",
          .needs = Needs::nothing,
          .yields = keys,
          .estimate = 20s,
          .has_side_effects = true,
          .asks_operator = true,
          .run = std::bind_front(ask_sizes, keys)};
}

}  // namespace

StepKind outline_kind() { return {.name = "outline", .make = make_outline}; }

}  // namespace panelqc
