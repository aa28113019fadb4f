#include "metrology/limits/limits.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"

namespace panelqc::test {

TEST_CASE("a value and its uncertainty end at the same decimal place") {
  const auto text = [](double value, std::optional<double> uncertainty, const Limit& limit = {}) {
    const auto printed = format_measured(value, uncertainty, limit);
    return printed.value + " " + printed.uncertainty;
  };
  CHECK(text(601.47, 14.2) == "601 14");
  CHECK(text(0.31304, 0.00251) == "0.3130 0.0025");
  CHECK(text(3, 0.0123) == "3.000 0.012");
  CHECK(text(499.96, 14.2, {.min = 500}) == "499.96 14.20");
  CHECK(text(12.3456, std::nullopt) == "12.35 ");
}

TEST_CASE("a report has local time with its offset, and JSON has UTC") {
  const Folder folder;
  const auto in_zone = [&](const std::string& zone, const Arguments& arguments) {
    auto command = program(arguments);
    command.insert(command.begin(), {"env", "TZ=" + zone});
    return Process{folder, command}.wait().out;
  };
  const auto json = in_zone(
      "CST-8", {"lot", "open", "L1", "--supplier", "S", "--panel", "B156XTN04.1", "--full", "--size", "2", "--json"});
  const auto utc = json.substr(json.find(R"("opened_at": ")") + 14, 24);
  CHECK(utc.ends_with('Z'));
  const int hour = std::stoi(utc.substr(11, 2));
  CHECK_MENTIONS(in_zone("CST-8", {"lot", "show", "L1"}),
                 std::to_string((hour + 8) % 24) + utc.substr(13, 6) + " +08:00");
  CHECK_MENTIONS(in_zone("NST3:30", {"lot", "show", "L1"}), utc.substr(16, 3) + " -03:30");
}

}  // namespace panelqc::test
