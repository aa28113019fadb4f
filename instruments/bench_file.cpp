#include <algorithm>

#include <fmt/format.h>

#include "instruments/bench.hpp"
#include "instruments/drivers.hpp"
#include "instruments/wiring.hpp"

namespace panelqc {
namespace {

Names keys_for(const Driver& driver) {
  Names keys{"driver"};
  if (!driver.has_address) {
    return keys;
  }
  keys.insert(keys.end(), {"at", "baud", "calibration_due", "accuracy"});
  if (driver.role == Role::meter) {
    keys.emplace_back("spot");
  } else if (driver.role == Role::generator) {
    keys.emplace_back("latency");
  } else if (driver.role == Role::stage) {
    keys.insert(keys.end(), {"travel", "centre"});
  } else if (driver.role == Role::tilt) {
    keys.insert(keys.end(), {"horizontal", "vertical", "reach"});
  }
  return keys;
}

std::string read_date(const Node& node) {
  const auto parts = split(node.text(), '-');
  const auto part = [&](std::size_t i) { return parts.size() == 3 ? parse_integer(parts[i]).value_or(0) : 0; };
  if (part(0) < 1000 || part(0) > 9999 || part(1) > 12 || part(2) > 31 ||
      !(std::chrono::year{part(0)} / part(1) / part(2)).ok()) {
    node.fail(fmt::format("{} is not a date. Write year-month-day, as in 2027-06-30.", quote(node.text())));
  }
  return fmt::format("{}-{:02}-{:02}", part(0), part(1), part(2));
}

StageGeometry read_geometry(const Fields& fields) {
  StageGeometry geometry;
  if (const auto* travel = fields.find("travel")) {
    geometry.travel = {travel->items(2)[0].positive<Millimetres>(), travel->items(2)[1].positive<Millimetres>()};
  }
  geometry.centre = geometry.travel.at(-0.5, -0.5);
  if (const auto* centre = fields.find("centre")) {
    geometry.centre = {centre->items(2)[0].as<Millimetres>(), centre->items(2)[1].as<Millimetres>()};
  }
  return geometry;
}

TiltAxis read_axis(const Node* node, TiltAxis axis) {
  if (node != nullptr) {
    const Fields fields{*node, quote(node->key), {"device", "axis", "normal", "reversed"}};
    axis.device = fields.get("device").integer(1, 99);
    axis.axis = fields.find("axis") != nullptr ? fields.get("axis").integer(1, 9) : axis.axis;
    axis.normal = fields.positive<Degrees>("normal").value_or(axis.normal);
    axis.reversed = fields.find("reversed") != nullptr && fields.get("reversed").boolean();
  }
  return axis;
}

TiltGeometry read_tilt(const Fields& fields) {
  const TiltGeometry usual;
  return {read_axis(fields.find("horizontal"), usual.horizontal), read_axis(fields.find("vertical"), usual.vertical),
          fields.positive<Degrees>("reach").value_or(usual.reach)};
}

// How far each value of the golden panel may move, in its unit or as a percentage.
std::map<std::string, Tolerance> read_drift_allowed(const Node& node) {
  std::map<std::string, Tolerance> allowed;
  for (const auto& entry : node.entries()) {
    const auto key = find_key(entry.key);
    if (!key) {
      entry.fail_key(fmt::format("unknown key {} in golden. {}", quote(entry.key), suggest(entry.key, key_names())));
    }
    const bool relative = key->unit != Unit::percent && written_unit(entry.text()) == Unit::percent;
    allowed[key->name] =
        relative ? Tolerance{entry.positive<Percent>().value / 100} : Tolerance{0, entry.number(key->unit)};
  }
  return allowed;
}

Address read_address(const Node& node, const Driver& driver) {
  const auto& text = node.text();
  try {
    return parse_address(text, driver.port);
  } catch (const InputError& error) {
    node.fail(error.what());
  }
}

InstrumentConfig read_instrument(const Node& node) {
  const auto what = "the instrument " + quote(node.key);
  const auto* named = node.find("driver");
  // Without a driver, the likeliest cause is that its key is misspelt.
  const auto& name = named != nullptr ? *named : Fields{node, what, keys_for(drivers().front())}.get("driver");
  const auto& driver = drivers()[name.index_in(names_of(drivers()))];
  const Fields fields{node, what, keys_for(driver)};
  InstrumentConfig config{.name = node.key,
                          .driver = &driver,
                          .role = driver.role,
                          .address = driver.has_address ? read_address(fields.get("at"), driver) : SerialAddress{},
                          .serial = driver.serial,
                          .stage = read_geometry(fields),
                          .tilt = read_tilt(fields),
                          .where = node.key_where};
  if (const auto* baud = fields.find("baud")) {
    config.serial.baud = baud->integer(300, 4'000'000);
  }
  if (const auto* due = fields.find("calibration_due")) {
    config.calibration_due = read_date(*due);
  }
  if (const auto* latency = fields.find("latency")) {
    config.latency = latency->not_negative<Seconds>();
    if (config.latency > 10s) {
      latency->fail("a generator's latency can be 10 s at most.");
    }
  }
  if (const auto* accuracy = fields.find("accuracy")) {
    config.accuracy = read_accuracy(*accuracy, driver.role);
  }
  config.spot = fields.positive<Millimetres>("spot").value_or(config.spot);
  return config;
}

void add_instrument(const Node& node, Bench& bench) {
  auto config = read_instrument(node);
  const bool simulated = std::holds_alternative<SimulatedAddress>(config.address);
  for (const auto& other : bench.instruments) {
    const bool both_wired = config.driver->has_address && other.driver->has_address;
    if (other.role == config.role && config.role != Role::supply) {
      node.fail_key(
          fmt::format("a bench has one {}, and {} is that already.", to_string(config.role), quote(other.name)));
    }
    if (both_wired && simulated != std::holds_alternative<SimulatedAddress>(other.address)) {
      node.fail_key("simulated and real instruments cannot share a bench.");
    }
    if (both_wired && !simulated && other.address == config.address) {
      node.fail_key(fmt::format("this has the same address as {}.", quote(other.name)));
    }
  }
  bench.instruments.push_back(std::move(config));
}

}  // namespace

Bench load_bench(const Source& source) {
  const auto root = parse_source(source);
  const Fields fields{root,
                      "the bench",
                      {"bench", "simulated", "instruments", "rails", "load_switch", "backlight", "photodiode", "probes",
                       "gauges", "corrections", "golden", "decision"}};
  Bench bench{.name = fields.get("bench").text(), .source = source, .where = fields.get("instruments").key_where};
  for (const auto& entry : fields.get("instruments").entries()) {
    add_instrument(entry, bench);
  }
  const auto* simulated = fields.find("simulated");
  bench.simulated = (simulated != nullptr && simulated->boolean()) || bench.in_process();

  read_wiring(fields, bench);
  const auto section = [&](std::string_view key) { return fields.find(key) != nullptr ? fields.get(key) : Node{}; };
  bench.gauges = read_accuracy(section("gauges"), std::nullopt);
  bench.corrections = read_corrections(section("corrections"));
  bench.drift_allowed = read_drift_allowed(section("golden"));
  bench.decision = read_decision(fields);
  return bench;
}

}  // namespace panelqc
