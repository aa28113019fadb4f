#include "instruments/bench/wiring.hpp"

#include <fmt/format.h>

#include "instruments/bench/bench_shape.hpp"
#include "instruments/bench/drivers.hpp"

namespace panelqc {
namespace {

// Hands out each channel once: two rails on one would share its voltage and its switch.
class Patchboard {
public:
  explicit Patchboard(const Bench& bench) : bench_{&bench} {}

  // From `{ROLE: instrument, channel: N}`, or `pin` for a GPIO board, which may also have the keys `more`.
  Terminal terminal(const Node& node, Role role, Names more = {}) {
    const auto* const numbered = role == Role::gpio ? "pin" : "channel";
    more.insert(more.end(), {to_string(role), numbered});
    const Fields fields{node, quote(node.key), more};
    const auto& instrument = named(fields.get(to_string(role)), role);
    const auto& number = fields.get(numbered);
    const auto [first, last] = instrument.driver->channels;
    Terminal terminal{instrument.name, role, Channel{number.integer(first, last)}, node.key_where};
    for (const auto& other : taken_) {
      if (other.instrument == terminal.instrument && other.channel == terminal.channel) {
        number.fail(coded("channel_taken", "{} {} of {} is already used on line {}.", numbered, terminal.channel.number,
                          quote(terminal.instrument), other.where.line));
      }
    }
    taken_.push_back(terminal);
    return terminal;
  }

  [[nodiscard]] bool uses(const std::string& instrument) const {
    return std::ranges::count(taken_, instrument, &Terminal::instrument) > 0;
  }

private:
  [[nodiscard]] const InstrumentConfig& named(const Node& name, Role role) const {
    Names fitting;
    for (const auto& instrument : bench_->instruments) {
      if (instrument.role == role && same_ignoring_case(instrument.name, name.text())) {
        return instrument;
      }
      if (instrument.role == role) {
        fitting.emplace_back(instrument.name);
      }
    }
    name.fail(coded("no_such_instrument", "this bench has no {} named {}. {}", to_string(role), quote(name.text()),
                    suggest(name.text(), fitting)));
  }

  const Bench* bench_;
  std::vector<Terminal> taken_;
};

Terminal read_rail_wiring(const Node& node, Patchboard& board, const Bench& bench) {
  auto terminal = board.terminal(node, Role::supply, {"reversed"});
  const auto* reversed = node.find("reversed");
  terminal.reversed = reversed != nullptr && reversed->boolean();
  const auto& joined = bench.find(terminal.instrument)->driver->common_negative;
  if (terminal.reversed && std::ranges::count(joined, terminal.channel.number) > 0) {
    reversed->fail(coded("common_negative",
                         "channels {} of this supply share their negative terminal, so reversing one could short it.",
                         fmt::join(joined, " and ")));
  }
  return terminal;
}

Terminal read_pin_wiring(const Node& node, Patchboard& board, const Names& more = {}) {
  auto terminal = board.terminal(node, node.find("gpio") != nullptr ? Role::gpio : Role::supply, more);
  if (const auto* level = node.find("level")) {
    terminal.level = level->positive<Volts>();
  }
  return terminal;
}

std::string name_of_entry(const Node& entry) { return Node::of_text(entry.key, entry.key_where).identifier(); }

// The entry is on a Modbus module, unless it has one of those roles as a key.
Role role_named_in(const Node& entry, const std::vector<Role>& roles) {
  const auto found = std::ranges::find_if(roles, [&](Role role) { return entry.find(to_string(role)) != nullptr; });
  return found != roles.end() ? *found : Role::io;
}

// A rail or a pin of that name. Two signals of one name would be switched as one.
std::string new_signal(const Node& entry, const Bench& bench) {
  auto name = name_of_entry(entry);
  if (bench.rails.contains(name) || std::ranges::count(reserved_signals(), name) > 0) {
    entry.fail_key(coded("signal_name_taken", "another signal is called {} already.", quote(name)));
  }
  return name;
}

LoadSwitch read_load_switch(const Node& node, Patchboard& board) {
  const auto pin = board.terminal(node, Role::gpio, {"slew"});
  const Fields fields{node, "the load switch", bench_shape()["load_switch"].keys()};
  const auto slew = fields.get("slew").positive<Seconds>();
  if (slew > 100ms) {
    fields.get("slew").fail(coded("slew_too_long", "a load switch's slew can be 100 ms at most."));
  }
  return {pin, slew};
}

void read_backlight(const Node& node, Patchboard& board, Bench& bench) {
  const Fields fields{node, "the backlight", bench_shape()["backlight"].keys()};
  Wiring pins;
  if (const auto& enable = fields.get("enable"); enable.is_scalar()) {
    static_cast<void>(enable.index_in({"tied_high"}));
  } else {
    pins[signals::enable] = read_pin_wiring(enable, board);
  }
  if (const auto* pwm = fields.find("pwm"); pwm != nullptr && pwm->is_scalar()) {
    static_cast<void>(pwm->index_in({"with_enable"}));
  } else if (pwm != nullptr) {
    pins[signals::pwm] = board.terminal(*pwm, Role::pwm);
  }
  if (const auto* dcr = fields.find("dcr")) {
    pins[signals::dcr] = board.terminal(*dcr, Role::gpio);
  }
  for (auto& [signal, terminal] : pins) {
    terminal.level = fields.positive<Volts>("level").value_or(terminal.level);
  }
  if (const auto* load_switch = fields.find("load_switch")) {
    bench.load_switches[signals::vled] = read_load_switch(*load_switch, board);
  }
  bench.pins.merge(pins);
  bench.has_backlight_section = true;
}

void read_probes(const Node& node, Patchboard& board, Bench& bench) {
  using namespace signals;
  Names names{vdd, vdd_current, video, vled, vled_current, pwm, enable, hot_plug};
  for (const auto* wiring : {&bench.rails, &bench.pins}) {
    for (const auto& [signal, terminal] : *wiring) {
      if (std::ranges::count(names, signal) == 0) {
        names.emplace_back(signal);
      }
    }
  }
  const Fields known{node, "the probes", names};
  for (const auto& entry : node.entries()) {
    const auto signal = lower(entry.key);
    const bool of_current = signal == vdd_current || signal == vled_current;
    auto& probe = bench.probes[signal] = board.terminal(entry, Role::scope, of_current ? Names{"shunt"} : Names{});
    if (of_current) {
      const Fields fields{entry, "the current probe", bench_shape()["probes"]["*"].keys()};
      probe.shunt = fields.get("shunt").positive<Ohms>();
    }
  }
}

void require_fast_meter(const Node& node, const Bench& bench) {
  static_cast<void>(node.index_in({"meter"}));
  const auto centre = bench.probe_at({});
  const auto* meter = centre ? bench.find(centre->instrument) : nullptr;
  if (meter == nullptr || meter->driver->fast_light == FastLight::none || is_usbtmc(meter->address)) {
    node.fail(coded("meter_too_slow",
                    "only a CA-410, a K-10, or an Admesy MSE on RS-232 can take the place of a photodiode."));
  }
}

std::vector<Interlock> read_interlocks(const Node& node, Patchboard& board) {
  const Fields known{node, "the interlocks", bench_shape()["interlocks"].keys()};
  std::vector<Interlock> interlocks;
  for (const auto& entry : node.entries()) {
    const auto pin = board.terminal(entry, Role::gpio, {"safe"});
    const Fields fields{entry, quote(entry.key), bench_shape()["interlocks"]["lid"].keys()};
    interlocks.push_back({lower(entry.key), pin, fields.get("safe").index_in({"low", "high"}) == 1});
  }
  return interlocks;
}

}  // namespace

void read_wiring(const Fields& file, Bench& bench, InputErrors& errors) {
  using Reader = std::function<void(const Node&)>;
  const auto section = [&](std::string_view key, const Reader& read) {
    if (const auto* node = file.find(key)) {
      errors.attempt([&] { read(*node); });
    }
  };
  const auto each_of = [&](std::string_view key, const Reader& read) {
    section(key, [&](const Node& node) {
      for (const auto& entry : node.entries()) {
        errors.attempt([&] { read(entry); });
      }
    });
  };
  Patchboard board{bench};
  each_of("rails", [&](const Node& entry) {
    const auto name = new_signal(entry, bench);
    bench.rails[name] = read_rail_wiring(entry, board, bench);
  });
  each_of("pins", [&](const Node& entry) {
    const auto name = new_signal(entry, bench);
    bench.pins[name] = read_pin_wiring(entry, board, {"level"});
  });
  section("load_switch", [&](const Node& node) { bench.load_switches[signals::vdd] = read_load_switch(node, board); });
  section("backlight", [&](const Node& node) { read_backlight(node, board, bench); });
  section("video_relay", [&](const Node& node) { bench.video_relay = board.terminal(node, Role::relay); });
  section("interlocks", [&](const Node& node) { bench.interlocks = read_interlocks(node, board); });
  section("photodiode", [&](const Node& node) {
    if (node.is_scalar()) {
      require_fast_meter(node, bench);
      bench.meter_is_photodiode = true;
    } else {
      bench.probes[signals::light] = board.terminal(node, Role::scope);
    }
  });
  section("probes", [&](const Node& node) { read_probes(node, board, bench); });

  // All that has been wired so far is the panel's.
  for (auto& config : bench.instruments) {
    config.is_spare = !board.uses(config.name);
  }
  Patchboard discrete_inputs{bench};  // Modbus numbers them apart from its coils.
  each_of("outputs", [&](const Node& entry) {
    bench.outputs[name_of_entry(entry)] = board.terminal(entry, role_named_in(entry, {Role::relay, Role::gpio}));
  });
  each_of("inputs", [&](const Node& entry) {
    const auto role = role_named_in(entry, {Role::gpio});
    bench.inputs[name_of_entry(entry)] = (role == Role::io ? discrete_inputs : board).terminal(entry, role);
  });
}

}  // namespace panelqc
