#include "metrology/limits/uncertainty.hpp"

#include <cmath>
#include <numbers>

namespace panelqc {

std::optional<double> expanded_uncertainty(
    std::span<const Contribution> budget,
    const std::function<std::optional<Tolerance>(const Contribution&)>& bound_of) {
  double combined = 0;
  for (const auto& part : budget) {
    const auto bound = bound_of(part);
    if (!bound) {
      return std::nullopt;
    }
    combined = std::hypot(combined, part.sensitivity * bound->at(part.reading) / std::numbers::sqrt3);
  }
  return budget.empty() ? std::nullopt : std::optional{2 * combined};
}

}  // namespace panelqc
