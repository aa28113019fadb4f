#include "sequences/steps/steps.hpp"

#include <fmt/format.h>

#include "metrology/limits/limits.hpp"

namespace panelqc {

Value count_of(std::string key, const std::vector<std::string>& problems, const std::string& when_none) {
  return {.key = std::move(key),
          .value = static_cast<double>(problems.size()),
          .detail = problems.empty() ? when_none : fmt::format("{}", fmt::join(problems, "; ")),
          .limit = Limit{.max = 0}};
}

std::string read_rail_name(const Node& node, const PanelSpec& panel) {
  return panel.rails[node.index_in(names_of(panel.rails))].name;
}

Value as_lower_bound(Value contrast, const Limit& limit, Luminance floor) {
  const bool is_surely_over = limit.max && contrast.value > *limit.max;
  if (!is_surely_over && (limit.max || contrast.value < limit.min)) {
    throw StationFault{
        coded("bound_proves_too_little",
              "black is under the meter's range, which starts at {}. So the contrast is at least {:.0f}, "
              "which does not settle its limit.",
              to_string(floor), contrast.value)};
  }
  contrast.detail = lower_bound_detail(floor);
  contrast.budget.clear();
  contrast.is_lower_bound = true;
  return contrast;
}

}  // namespace panelqc
