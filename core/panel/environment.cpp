#include "core/panel/environment.hpp"

#include <cmath>

#include <fmt/format.h>

namespace panelqc {
namespace {

constexpr int most_climate_rounds = 10'000;
constexpr Percent saturated_air{100};

Range<Celsius> read_temperatures(const Node& node) {
  const Fields fields{node, quote(node.key), {"min", "max"}};
  static_cast<void>(fields.get("min"));
  static_cast<void>(fields.get("max"));
  return read_range<Celsius>(fields);
}

Celsius read_test_temperature(const Node& node, bool powered, const Environment& environment) {
  const auto temperature = node.as<Celsius>();
  if (!environment.storage.holds(temperature)) {
    node.fail(coded("test_outside_storage", "{} is outside the panel's storage range.", to_string(temperature)));
  }
  if (powered && !environment.operating.holds(temperature)) {
    node.fail(coded("test_outside_operating", "{} is outside the operating range, so the panel cannot be powered.",
                    to_string(temperature)));
  }
  return temperature;
}

ClimateTest read_climate_test(const Node& node, const Environment& environment) {
  const Fields fields{node, "the test " + quote(node.key), environment_shape()["tests"]["*"].keys()};
  ClimateTest test{.name = Node::of_text(node.key, node.key_where).identifier(),
                   .dwell = fields.get("time").positive<Seconds>(),
                   .powered = fields.flag("powered")};
  const auto humidity = fields.positive<Percent>("humidity");
  if (humidity > environment.humidity.max.value_or(saturated_air)) {
    fields.get("humidity").fail(coded("test_too_humid", "this is more humid than the panel may be."));
  }
  const auto& temperatures = fields.get("temperature");
  const bool is_cycled = temperatures.is_list() || fields.find("cycles") != nullptr;
  for (const auto& temperature : is_cycled ? temperatures.items(2) : std::vector{temperatures}) {
    test.phases.push_back({read_test_temperature(temperature, test.powered, environment), humidity});
  }
  if (is_cycled) {
    test.rounds = fields.get("cycles").integer(1, most_climate_rounds);
    return test;
  }
  const double hours = std::exchange(test.dwell, 1h) / 1h;
  if (hours != std::round(hours) || hours > most_climate_rounds) {
    fields.get("time").fail(
        coded("test_not_whole_hours", "a test at one temperature lasts whole hours, up to {}.", most_climate_rounds));
  }
  test.rounds = static_cast<int>(hours);
  return test;
}

}  // namespace

Shape environment_shape() {
  const auto ends = Shape::each({"min", "max"});
  return {"environment",
          "The climate that the panel stands, and the tests of its reliability table.",
          {{"operating", "The temperatures at which it may be powered. It is required.", ends},
           {"storage", "The temperatures that it stands unpowered. It is required.", ends},
           {"humidity", "The relative humidity that it stands.", ends},
           {"recovery", "How long it rests in room air after a test. The default is 2 h."},
           {"tests",
            "By names of your choice.",
            {{"*",
              "",
              {{"temperature", "One, or `[cold, hot]` for cycles. It is required."},
               {"humidity", "Without it, the air is left dry."},
               {"time", "In whole hours, or for cycles the time at each temperature. It is required."},
               {"cycles", "Their count."},
               {"powered", "With `true`, the panel is on and shows white."}}}}}}};
}

Environment read_environment(const Node& node) {
  const Fields fields{node, "the environment", environment_shape().keys()};
  Environment environment{.operating = read_temperatures(fields.get("operating")),
                          .storage = read_temperatures(fields.get("storage"))};
  if (const auto* humidity = fields.find("humidity")) {
    environment.humidity = read_range<Percent>({*humidity, quote(humidity->key), {"min", "max"}});
  }
  environment.recovery = fields.positive<Seconds>("recovery").value_or(environment.recovery);
  if (const auto* tests = fields.find("tests")) {
    for (const auto& entry : tests->entries()) {
      environment.tests.push_back(read_climate_test(entry, environment));
    }
  }
  return environment;
}

std::string describe(const ClimateTest& test) {
  const auto& [temperature, humidity] = test.phases.front();
  const auto air = humidity ? to_string(*humidity) + " RH" : "dry";
  const auto* const power = test.powered ? "on" : "off";
  return test.is_cycled()
             ? fmt::format("{:g} to {}, {}, {} each, {} cycles, {}", temperature.value,
                           to_string(test.phases.back().temperature), air, to_string(test.dwell), test.rounds, power)
             : fmt::format("{}, {}, {} h, {}", to_string(temperature), air, test.rounds, power);
}

}  // namespace panelqc
