#include "sequences/steps/steps.hpp"

#include <fmt/format.h>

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

}  // namespace panelqc
