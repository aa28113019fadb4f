#include "metrology/limits/limits.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/format.h>

namespace panelqc {
namespace {

std::string with_digits(double value, int digits) {
  const double size = std::abs(value);
  if (size != 0 && (size < 1e-5 || size >= 1e12)) {
    return fmt::format("{:.{}g}", value, digits);
  }
  const int whole_digits = size == 0 ? digits : static_cast<int>(std::floor(std::log10(size))) + 1;
  return fmt::format("{:.{}f}", value,
                     value == std::round(value) && size < 10 ? 0 : std::max(0, digits - whole_digits));
}

}  // namespace

Judgement judge(double value, const Limit& limit) {
  if (!limit.bounded()) {
    return Judgement::info;
  }
  return std::isfinite(value) && limit.holds(value) ? Judgement::pass : Judgement::fail;
}

std::optional<double> margin(double value, const Limit& limit) {
  constexpr double far = std::numeric_limits<double>::infinity();
  if (!limit.bounded()) {
    return std::nullopt;
  }
  return std::min(value - limit.min.value_or(-far), limit.max.value_or(far) - value);
}

Decided decide(double value, const Limit& limit, std::optional<double> uncertainty, Decision rule) {
  const auto inside = margin(value, limit);
  const bool marginal = inside && uncertainty && std::abs(*inside) < *uncertainty;
  return {marginal && rule == Decision::guarded ? Judgement::fail : judge(value, limit), marginal};
}

std::string format_uncertainty(std::optional<double> uncertainty) {
  return uncertainty ? with_digits(*uncertainty, 2) : "";
}

std::string format_value(double value, const Limit& limit) {
  for (int digits = 4; digits < std::numeric_limits<double>::max_digits10; ++digits) {
    auto text = with_digits(value, digits);
    if (const auto printed = parse_number(text); printed && judge(*printed, limit) == judge(value, limit)) {
      return text;
    }
  }
  return fmt::format("{}", value);
}

PrintedValue format_measured(double value, std::optional<double> uncertainty, const Limit& limit) {
  constexpr int most_decimals = 9;
  if (uncertainty > 0 && std::isfinite(*uncertainty) && std::abs(value) < 1e12) {
    const int second_digit = 1 - static_cast<int>(std::floor(std::log10(*uncertainty)));
    for (int decimals = std::max(0, second_digit); decimals <= most_decimals; ++decimals) {
      auto text = fmt::format("{:.{}f}", value, decimals);
      if (judge(parse_number(text).value_or(value), limit) == judge(value, limit)) {
        return {std::move(text), fmt::format("{:.{}f}", *uncertainty, decimals)};
      }
    }
  }
  const bool is_a_count = !uncertainty && value == std::round(value) && std::abs(value) < 1e6;
  return {is_a_count ? fmt::format("{:.0f}", value + 0.0) : format_value(value, limit),
          format_uncertainty(uncertainty)};
}

std::string format_bound(std::optional<double> bound) { return bound ? fmt::format("{}", *bound) : ""; }

Message describe_limit(const Limit& limit, Unit unit) {
  if (limit.min && limit.max) {
    return coded("limit_between", "{} to {}", to_string(*limit.min, Unit::none), to_string(*limit.max, unit));
  }
  if (limit.min) {
    return coded("limit_at_least", "at least {}", to_string(*limit.min, unit));
  }
  return limit.max ? coded("limit_at_most", "at most {}", to_string(*limit.max, unit)) : "any value";
}

std::string format_change(double change) { return (change > 0 ? "+" : "") + with_digits(change, 3); }

std::string format_margin(double value, const Limit& limit) {
  const auto inside = margin(value, limit);
  return inside ? format_change(*inside) : "";
}

Message lower_bound_detail(Luminance floor) {
  return coded("contrast_at_least", "at least this: black is under the meter's range, which starts at {}",
               to_string(floor));
}

bool is_lower_bound(const Measurement& measurement) { return measurement.detail.code == lower_bound_detail({}).code; }

}  // namespace panelqc
