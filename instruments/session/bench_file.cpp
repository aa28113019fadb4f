#include <algorithm>

#include <boost/uuid/name_generator_sha1.hpp>
#include <boost/uuid/uuid_io.hpp>
#include <fmt/format.h>

#include "formats/correction/ccmx_file.hpp"
#include "instruments/bench/bench.hpp"
#include "instruments/bench/bench_shape.hpp"
#include "instruments/bench/drivers.hpp"
#include "instruments/bench/wiring.hpp"
#include "instruments/drivers/described/description.hpp"

namespace panelqc {
namespace {

constexpr std::string_view program_prefix = "exec:";

StageGeometry read_geometry(const Fields& fields) {
  StageGeometry geometry;
  geometry.speed = fields.positive<Speed>("speed").value_or(geometry.speed);
  geometry.acceleration = fields.positive<Acceleration>("acceleration").value_or(geometry.acceleration);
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
    const Fields fields{*node, quote(node->key), bench_shape()["instruments"]["*"]["horizontal"].keys()};
    axis.device = fields.get("device").integer(1, 99);
    if (fields.find("axis") != nullptr) {
      axis.axis = fields.get("axis").integer(1, 9);
    }
    axis.normal = fields.positive<Degrees>("normal").value_or(axis.normal);
    axis.reversed = fields.flag("reversed");
  }
  return axis;
}

TiltGeometry read_tilt(const Fields& fields) {
  const TiltGeometry usual;
  return {read_axis(fields.find("horizontal"), usual.horizontal), read_axis(fields.find("vertical"), usual.vertical),
          fields.positive<Degrees>("reach").value_or(usual.reach)};
}

ChamberWiring read_chamber_wiring(const Fields& fields) {
  const auto integer = [&](std::string_view key, int most, int otherwise) {
    return fields.find(key) != nullptr ? fields.get(key).integer(1, most) : otherwise;
  };
  const ChamberWiring wiring{integer("unit", 247, 1), integer("run_event", 8, 0), integer("humidity_event", 8, 0)};
  if (wiring.run_event > 0 && wiring.run_event == wiring.humidity_event) {
    fields.get("humidity_event").fail(coded("event_taken", "this event starts the chamber already."));
  }
  return wiring;
}

// The text is checked, since it becomes an argument of a program.
std::string read_display_type(const Node* node) {
  const auto is_selector = [](const std::string& text) {
    return text.size() == 1 && (is_letter(text[0]) || is_digit(text[0]));
  };
  if (node != nullptr && !is_selector(node->text())) {
    node->fail(coded("not_a_display_type", "a display type is one letter or digit, as `spotread -?` lists them."));
  }
  return node != nullptr ? node->text() : "";
}

// The path becomes an argument of a program, so it must not pass for an option.
std::string read_spectra(const Node& node, Bench& bench) {
  const auto& file = bench.sources.emplace_back(open_source(FileKind::correction, node, bench.sources.front()));
  require_ccss(file);
  if (std::ranges::any_of(file.name, is_control)) {
    node.fail(coded("spectra_path_odd", "this file's path has a control character. Rename it."));
  }
  return (std::filesystem::path{"."} / file.name).string();
}

bool contains_ccmx(const Node& corrections) {
  return std::ranges::any_of(corrections.children, [](const Node& model) { return model.find("ccmx") != nullptr; });
}

// How far each value of the golden panel may move, in its unit or as a percentage.
std::map<std::string, Tolerance> read_drift_allowed(const Node& node, const KeyCatalogue& keys) {
  std::map<std::string, Tolerance> allowed;
  for (const auto& entry : node.entries()) {
    const auto key = keys.find(entry.key, {});
    if (!key) {
      entry.fail_key(coded("unknown_golden_key", "unknown key {} in golden. {}", quote(entry.key),
                           suggest(entry.key, names_of(keys.keys()))));
    }
    const bool relative = key->unit != Unit::percent && written_unit(entry.text()) == Unit::percent;
    allowed[key->name] =
        relative ? Tolerance{entry.positive<Percent>().value / 100} : Tolerance{0, entry.number(key->unit)};
  }
  return allowed;
}

BenchRequirements read_requirements(const Node& node) {
  const Fields fields{node, "the requirements", bench_shape()["require"].keys()};
  return {fields.flag("commissioning"), fields.flag("calibration"), fields.positive<Seconds>("golden_check")};
}

// A new certificate, or a new rule on what to do with the readings, leaves the bench as it was proved.
std::string fingerprint_of_setup(Node root, const std::vector<Source>& sources) {
  const auto leave_out = [](Node& map, const Names& keys) {
    std::erase_if(map.children, [&](const Node& entry) { return std::ranges::count(keys, lower(entry.key)) > 0; });
  };
  leave_out(root, {"require", "golden", "decision", "gauges", "before", "after"});
  for (auto& section : root.children) {
    for (auto& instrument : section.children) {
      leave_out(instrument, {"calibration_due", "accuracy"});
    }
  }
  auto text = canonical_text(root);
  for (const auto& source : std::span{sources}.subspan(1)) {
    text += source.text;
  }
  return to_string(boost::uuids::name_generator_sha1{boost::uuids::uuid{}}(text));
}

// The program's files join the bench's, so that a run keeps them and a change of them calls for a commissioning.
Address read_program_address(const Node& node, Bench& bench) {
  std::vector<Node> command;
  for (const auto word : words(std::string_view{node.text()}.substr(program_prefix.size()))) {
    command.push_back(Node::of_text(std::string{word}, node.where));
  }
  if (command.empty()) {
    node.fail(coded("exec_without_program", "name a program, as in exec:./bridge.py."));
  }
  const auto program = read_program(command, {}, bench.sources.front());
  bench.sources.insert(bench.sources.end(), program.files.begin(), program.files.end());
  return ProgramAddress{program};
}

Address read_address(const Node& node, const Driver& driver, Bench& bench) {
  if (lower(node.text()).starts_with(program_prefix) && driver.connect == nullptr) {
    return read_program_address(node, bench);
  }
  return node.parsed([&](const std::string& text) {
    auto address = parse_address(text);
    const bool simulated = std::holds_alternative<SimulatedAddress>(address);
    if (!simulated && driver.video.is_own_screen != std::holds_alternative<DisplayAddress>(address)) {
      throw InputError{
          coded("display_address", "an address such as display:1 goes with the driver screen, and with no other.")};
    }
    if (!simulated && (driver.name == "aravis") != std::holds_alternative<CameraAddress>(address)) {
      throw InputError{
          coded("camera_address",
                "an address such as gige:192.0.2.7 or usb3:NAME goes with the driver aravis, and with no other.")};
    }
    if (simulated && driver.described && driver.like.empty()) {
      throw InputError{coded("driver_file_not_simulated",
                             "this driver's file names no simulator with `like`, so it needs a real address.")};
    }
    if (simulated && driver.role == Role::instrument) {
      throw InputError{coded("driver_not_simulated", "this driver has no simulator, so it needs a real address.")};
    }
    return address;
  });
}

std::vector<Offset> read_fixed_probes(const Node& node, const Driver& driver) {
  std::vector<Offset> places;
  for (const auto& item : node.items()) {
    places.push_back({item.items(2)[0].as<Millimetres>(), item.items(2)[1].as<Millimetres>()});
  }
  if (places.empty() || std::ssize(places) > driver.channels.second) {
    node.fail(
        coded("probe_count", "list one place for each probe. This meter has at most {}.", driver.channels.second));
  }
  return places;
}

// One that is built in, or else a file.
Driver read_driver(const Node& name, Bench& bench) {
  auto known = names_of(drivers());
  const auto shipped = shipped_names(FileKind::driver);
  known.insert(known.end(), shipped.begin(), shipped.end());
  const auto index = contains(name.text(), ".") ? known.size() : name.index_in(known);
  if (index < drivers().size()) {
    return drivers()[index];
  }
  return load_driver(bench.sources.emplace_back(open_source(FileKind::driver, name, bench.sources.front())));
}

std::optional<Seconds> read_delay(const Fields& fields, std::string_view key) {
  const auto* node = fields.find(key);
  if (node != nullptr && node->not_negative<Seconds>() > 10s) {
    node->fail(coded("instrument_delay_too_long", "an instrument's {} can be 10 s at most.", key));
  }
  return node != nullptr ? std::optional{node->as<Seconds>()} : std::nullopt;
}

InstrumentConfig read_instrument(const Node& node, Bench& bench) {
  const auto what = "the instrument " + quote(node.key);
  const auto* named = node.find("driver");
  // Without a driver, the likeliest cause is that its key is misspelt.
  const auto driver =
      read_driver(named != nullptr ? *named : Fields{node, what, keys_for(drivers().front())}.get("driver"), bench);
  const Fields fields{node, what, keys_for(driver)};
  InstrumentConfig config{.name = node.key,
                          .driver = std::make_shared<const Driver>(driver),
                          .role = driver.role,
                          .address = driver.has_address ? read_address(fields.get("at"), driver, bench) : PathAddress{},
                          .serial = read_serial(fields, driver.serial),
                          .stage = read_geometry(fields),
                          .tilt = read_tilt(fields),
                          .chamber = read_chamber_wiring(fields),
                          .display_type = read_display_type(fields.find("display_type")),
                          .where = node.key_where};
  if (const auto* spectra = fields.find("spectra")) {
    config.spectra = read_spectra(*spectra, bench);
  }
  config.fitted = fields.text_or("fitted", "");
  config.timeout = std::min<Seconds>(fields.positive<Seconds>("timeout").value_or(config.timeout), 1h);
  config.asks_status = fields.flag("asks_status");
  if (const auto* label = fields.find("box_label")) {
    config.box_label = *label;
  }
  if (const auto* places = fields.find("fixed_at")) {
    config.fixed_at = read_fixed_probes(*places, driver);
  }
  if (const auto* stylus = fields.find("stylus_at")) {
    config.stylus = {stylus->items(2)[0].as<Millimetres>(), stylus->items(2)[1].as<Millimetres>()};
  }
  if (const auto* due = fields.find("calibration_due")) {
    config.calibration_due = due->date();
  }
  if (const auto* file = fields.find("flat_field")) {
    config.flat_field = std::filesystem::path{file->where.file.text()}.parent_path() / file->text();
  }
  if (const auto* loss = fields.find("vignetting")) {
    config.vignetting = loss->not_negative<Percent>();
    if (config.vignetting > Percent{90}) {
      loss->fail(coded("vignetting_too_large", "a lens can lose 90 % at most."));
    }
  }
  config.latency = read_delay(fields, "latency").value_or(config.latency);
  config.refresh = read_delay(fields, "refresh").value_or(config.refresh);
  config.pause = read_delay(fields, "pause");
  if (const auto* accuracy = fields.find("accuracy")) {
    config.accuracy = read_accuracy(*accuracy, driver.role);
  }
  config.spot = fields.positive<Millimetres>("spot").value_or(config.spot);
  config.darkest = fields.positive<Luminance>("darkest").value_or(config.darkest);
  return config;
}

void add_instrument(const Node& node, Bench& bench) {
  auto config = read_instrument(node, bench);
  const bool simulated = std::holds_alternative<SimulatedAddress>(config.address);
  for (const auto& other : bench.instruments) {
    const bool both_wired = config.driver->has_address && other.driver->has_address;
    const bool both_fixed = !config.fixed_at.empty() && !other.fixed_at.empty();
    if (other.role == config.role && config.role != Role::supply && !is_auxiliary(config.role) && !both_fixed) {
      node.fail_key(coded("role_twice", "a bench has one {}, and {} is that already.{}", to_string(config.role),
                          quote(other.name), config.role == Role::meter ? " Several meters each need fixed_at." : ""));
    }
    if (both_wired && !simulated && other.address == config.address) {
      node.fail_key(coded("address_twice", "this has the same address as {}.", quote(other.name)));
    }
  }
  bench.instruments.push_back(std::move(config));
}

// The simulated bench has no guardian and runs in simulated time, so nothing on it may power, heat or address a real
// panel.
void admit_real_instruments(Bench& bench) {
  for (auto& config : bench.instruments) {
    config.is_really_there = config.driver->has_address && !std::holds_alternative<SimulatedAddress>(config.address);
    if (config.is_really_there &&
        (config.switches_panel() || config.role == Role::chamber || config.role == Role::bus)) {
      throw InputError{
          config.where,
          coded("real_beside_simulated",
                "this instrument is real and acts on the panel, so no other on its bench can be simulated.")};
    }
  }
}

// An instrument that has an error of its own is no news where it is wired.
void read_instruments_and_wiring(const Fields& fields, Bench& bench, InputErrors& errors) {
  bool has_all = true;
  for (const auto& entry : fields.get("instruments").entries()) {
    has_all = errors.attempt([&] { add_instrument(entry, bench); }) && has_all;
  }
  InputErrors of_wiring;
  read_wiring(fields, bench, of_wiring);
  for (const auto& error : of_wiring.all()) {
    if (has_all || error.cause().code != "no_such_instrument") {
      errors.add(error);
    }
  }
  for (const auto role : {Role::stage, Role::tilt}) {
    if (const auto* mover = bench.find(role); mover != nullptr && bench.has_fixed_probes()) {
      errors.add(
          {mover->where, coded("fixed_probes_with_stage", "a bench with fixed probes has no {}.", to_string(role))});
    }
  }
  if (bench.in_process()) {
    errors.attempt([&] { admit_real_instruments(bench); });
  }
}

}  // namespace

const Names& serial_keys() {
  static const Names keys{"baud", "data_bits", "parity", "stop_bits", "flow"};
  return keys;
}

SerialSettings read_serial(const Fields& fields, SerialSettings usual) {
  const auto integer = [&](std::string_view key, int least, int most, int otherwise) {
    return fields.find(key) != nullptr ? fields.get(key).integer(least, most) : otherwise;
  };
  const auto* parity = fields.find("parity");
  const auto* flow = fields.find("flow");
  return {.baud = integer("baud", 300, 4'000'000, usual.baud),
          .data_bits = integer("data_bits", 5, 8, usual.data_bits),
          .parity = parity != nullptr ? parity->choice<Parity>({"none", "even", "odd"}) : usual.parity,
          .stop_bits = integer("stop_bits", 1, 2, usual.stop_bits),
          .flow = flow != nullptr ? flow->choice<FlowControl>({"none", "rts_cts", "xon_xoff"}) : usual.flow};
}

Bench read_bench(const Node& root, const Source& source, const KeyCatalogue& keys) {
  InputErrors errors;
  const Fields fields{root, "the bench", bench_shape().keys(), errors};
  const auto section = [&](std::string_view key) { return fields.find(key) != nullptr ? fields.get(key) : Node{}; };
  Bench bench{.before = section("before"), .after = section("after"), .sources = {source}};
  errors.attempt([&] {
    bench.name = fields.get("bench").text();
    bench.where = fields.get("instruments").key_where;
    read_instruments_and_wiring(fields, bench, errors);
  });
  errors.attempt([&] { bench.simulated = fields.flag("simulated") || bench.in_process(); });
  errors.attempt([&] { bench.gauges = read_accuracy(section("gauges"), std::nullopt); });
  errors.attempt([&] {
    bench.corrections = read_corrections(section("corrections"), bench.sources);
    const auto has_spectra = [](const InstrumentConfig& config) { return !config.spectra.empty(); };
    if (std::ranges::any_of(bench.instruments, has_spectra) && contains_ccmx(section("corrections"))) {
      section("corrections")
          .fail_key(coded("ccmx_with_spectra", "a ccmx is made for a meter without spectra. Use one or the other."));
    }
  });
  errors.attempt([&] { bench.drift_allowed = read_drift_allowed(section("golden"), keys); });
  errors.attempt([&] { bench.decision = read_decision(fields); });
  errors.attempt([&] { bench.required = read_requirements(section("require")); });
  errors.throw_if_any();
  bench.setup = fingerprint_of_setup(root, bench.sources);
  return bench;
}

}  // namespace panelqc
