#include <algorithm>

#include <fmt/format.h>

#include "instruments/bench.hpp"
#include "instruments/drivers.hpp"

namespace panelqc {
namespace {

Names keys_for(const Driver& driver) {
  Names keys{"driver"};
  if (!driver.has_address) {
    return keys;
  }
  keys.insert(keys.end(), {"at", "baud", "calibration_due"});
  if (driver.role == Role::meter) {
    keys.emplace_back("spot");
  } else if (driver.role == Role::generator) {
    keys.emplace_back("latency");
  } else if (driver.role == Role::stage) {
    keys.insert(keys.end(), {"travel", "centre"});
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

// Hands out each channel once: two rails on one would share its voltage and its switch.
class Wiring {
public:
  explicit Wiring(const Bench& bench) : bench_{&bench} {}

  Terminal connect(const Fields& fields, Role role) {
    const auto& name = fields.get(to_string(role));
    const auto* instrument = bench_->find(name.text());
    if (instrument == nullptr || instrument->role != role) {
      Names fitting;
      for (const auto& other : bench_->instruments) {
        if (other.role == role) {
          fitting.emplace_back(other.name);
        }
      }
      name.fail(fmt::format("this bench has no {} named {}. {}", to_string(role), quote(name.text()),
                            suggest(name.text(), fitting)));
    }
    const auto& driver = *instrument->driver;
    const auto& channel = fields.get("channel");
    const int count = std::max(static_cast<int>(driver.outputs.size()), driver.inputs);
    Terminal terminal{instrument->name, Channel{channel.integer(1, count)}, fields.node().key_where};
    for (const auto& other : taken_) {
      if (other.instrument == terminal.instrument && other.channel == terminal.channel) {
        channel.fail(fmt::format("channel {} of {} is already used on line {}.", terminal.channel.number,
                                 quote(terminal.instrument), other.where.line));
      }
    }
    taken_.push_back(terminal);
    return terminal;
  }

  std::optional<Terminal> connect(const Node* node, Role role) {
    if (node == nullptr) {
      return std::nullopt;
    }
    return connect(Fields{*node, quote(node->key), {to_string(role), "channel"}}, role);
  }

private:
  const Bench* bench_;
  std::vector<Terminal> taken_;
};

BacklightWiring read_backlight(const Node& node, Wiring& wiring) {
  const Fields fields{node, "the backlight", {"enable", "pwm"}};
  BacklightWiring backlight;
  if (const auto& enable = fields.get("enable"); enable.is_scalar()) {
    static_cast<void>(enable.index_in({"tied_high"}));
  } else {
    const Fields output{enable, "the enable signal", {"supply", "channel", "level"}};
    backlight.enable = wiring.connect(output, Role::supply);
    backlight.enable_level = output.positive<Volts>("level").value_or(backlight.enable_level);
  }
  if (const auto* pwm = fields.find("pwm")) {
    static_cast<void>(pwm->index_in({"with_enable"}));
  }
  return backlight;
}

}  // namespace

Bench load_bench(const Source& source) {
  const auto root = parse_source(source);
  const Fields fields{root, "the bench", {"bench", "simulated", "instruments", "rails", "backlight", "photodiode"}};
  Bench bench{.name = fields.get("bench").text(), .source = source, .where = fields.get("instruments").key_where};
  for (const auto& entry : fields.get("instruments").entries()) {
    add_instrument(entry, bench);
  }
  const auto* simulated = fields.find("simulated");
  bench.simulated = (simulated != nullptr && simulated->boolean()) || bench.in_process();

  Wiring wiring{bench};
  if (const auto* node = fields.find("rails")) {
    const Fields rails{*node, "the rails", rail_names()};
    bench.vdd = wiring.connect(rails.find("vdd"), Role::supply);
    bench.vled = wiring.connect(rails.find("vled"), Role::supply);
  }
  if (const auto* backlight = fields.find("backlight")) {
    bench.backlight = read_backlight(*backlight, wiring);
  }
  bench.photodiode = wiring.connect(fields.find("photodiode"), Role::scope);
  return bench;
}

}  // namespace panelqc
