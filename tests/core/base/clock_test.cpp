#include "core/base/clock.hpp"

#include "tests/support/checks.hpp"

namespace panelqc::test {

TEST_CASE("a date that is centuries away keeps its distance") {
  constexpr double days_in_four_centuries = 146'097;
  const auto between = time_since("2000-01-01T00:00:00.000Z") - time_since("2400-01-01T00:00:00.000Z");
  CHECK(between.count() == about(days_in_four_centuries * 86'400, 1e-6));
  CHECK(time_since("9999-12-31T00:00:00.000Z") < 0s);
}

}  // namespace panelqc::test
