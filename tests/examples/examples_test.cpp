#include <regex>

#include "core/base/files.hpp"
#include "instruments/bench/drivers.hpp"
#include "instruments/roles/climate.hpp"
#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

namespace panelqc {

StepKind black_level_kind();
Driver room_sensor();

namespace test {
namespace {

std::string project_text(const std::string& path) { return read_file(PANELQC_ROOT "/" + path, mebibyte); }

// What differs from one day or one folder to the next.
std::string without_ids(const std::string& line) {
  static const std::regex varying{
      R"([0-9a-f]{8}(-[0-9a-f-]{27})?|\d{4}-\d\d-\d\d[ T][0-9:]+( [+-][0-9:]+)?|/\S*/(?=panelqc-demo))"};
  return std::string{trim(std::regex_replace(line, varying, "#"))};
}

// The shown lines come in that order among those that are printed. One of three dots stands for any others. A
// simulated bench is left running.
void check_session(const Folder& folder, std::string_view session) {
  std::optional<Process> served;
  const auto path = std::filesystem::path{PANELQC_BINARY}.parent_path().string();
  std::deque<std::string> printed;
  bool may_skip = false;
  for (const auto line : split(session, '\n')) {
    if (line.starts_with("$ panelqc sim ")) {
      const auto arguments = words(line);
      served.emplace(folder, program({arguments.begin() + 2, arguments.end()}));
      served->await("is running");
    } else if (line.starts_with("$ ")) {
      const auto script = fmt::format("PATH={}:$PATH; {{ {}; }} 2>&1", path, line.substr(2));
      const auto output = Process{folder, {"sh", "-c", script}}.wait().out;
      printed.clear();
      for (const auto each : split(output, '\n')) {
        if (!trim(each).empty()) {
          printed.push_back(without_ids(std::string{each}));
        }
      }
    } else if (!line.empty() && line != "...") {
      const auto found = std::ranges::find(printed, without_ids(std::string{line}));
      REQUIRE_MESSAGE((found != printed.end() && (may_skip || found == printed.begin())),
                      fmt::format("{}\nis not next in:\n{}", line, fmt::join(printed, "\n")));
      printed.erase(printed.begin(), found + 1);
    }
    may_skip = line == "..." || (may_skip && line.empty());
  }
}

void check_tutorial(const Folder& folder, const std::string& page) {
  const auto text = replace_all(project_text(page), "```", "\f");
  int sessions = 0;
  for (const auto block : split(text, '\f')) {
    const auto body = block.substr(block.find('\n') + 1);
    if (block.starts_with("yaml\n# ")) {
      folder.write(std::string{split(body, '\n').front().substr(2)}, std::string{body});
    } else if (block.starts_with("console\n")) {
      check_session(folder, body);
      ++sessions;
    }
  }
  CHECK(sessions >= 3);
}

}  // namespace

TEST_CASE("the tutorial's commands print what it shows") { check_tutorial(Folder{}, "docs/test-engineer/tutorial.md"); }

TEST_CASE("so do those that lead from a datasheet to a verdict over the wire" * needs_shared_data()) {
  const Folder folder;
  std::filesystem::create_symlink(shared("datasheets/others/LI0704122Z.pdf"), folder.path("LI0704122Z.pdf"));
  check_tutorial(folder, "docs/test-engineer/datasheet.md");
}

TEST_CASE("the manual has today's reference, and the examples that are compiled here") {
  CHECK_MESSAGE((panelqc(Folder{}, {"reference"}).out == project_text("docs/reference/reference.md")),
                "Run: build/panelqc reference > docs/reference/reference.md");
  for (const auto* example : {"tests/examples/black_level.cpp", "tests/examples/room_sensor.cpp"}) {
    CHECK_MESSAGE(contains(project_text("docs/programmer/extending.md"), project_text(example)), example);
  }
}

TEST_CASE("the example step brings its own key, and is judged by it") {
  const auto kind = black_level_kind();
  auto keys = step_keys();
  keys.add(kind.name, kind.keys);
  Rig rig;
  rig.sequence = sequence_of("[power_on, warm_up]");
  rig.options.true_values = {{"centre_luminance", 300}, {"contrast", 500}};
  auto plan = rig.plan();
  plan.panel = load_panel(
      {FileKind::panel, "p.yaml", "panel: p\nextends: B140RTN02.1\nlimits: {black_level: {max: 0.5 cd/m2}}"}, keys);
  Expressions expressions;
  PlanningContext planning{plan.panel, plan.bench, expressions};
  plan.items.push_back({.step = kind.make({Node{}, "the step", {}}, planning)});
  CHECK(rig.run(plan) == Verdict::fail);
  CHECK(rig.measured("black_level").value == about(300.0 / 500, 0.01));
  CHECK(usual_classes(keys).at("black_level") == DefectClass::minor);
}

TEST_CASE("the example driver skips a late reply, and refuses a garbled one") {
  SimulatedClock clock;
  Nobody nobody;
  std::deque<std::string> replies{"19.0,50\nROOM-1,42\n", "24.5,41\n", "24.5\n"};
  const Connector connector = [&](const InstrumentConfig&) {
    return sim::transport_to(
        [&](sim::Connection& connection, std::string_view, Time now) {
          connection.outgoing.emplace(now, replies.front());
          replies.pop_front();
        },
        clock);
  };
  const InstrumentConfig config{.name = "room"};
  const auto instrument = room_sensor().make({config, connector, clock, nobody});
  auto& sensor = dynamic_cast<Climate&>(*instrument);
  CHECK(sensor.open({}) == "ROOM-1,42");
  CHECK(sensor.read({}).temperature == Celsius{24.5});
  CHECK_MENTIONS(error_of<StationFault>([&] { return sensor.read({}); }), "is not a temperature and a humidity");
}

}  // namespace test
}  // namespace panelqc
