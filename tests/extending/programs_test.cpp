#include <csignal>
#include <thread>

#include <nlohmann/json.hpp>

#include "core/base/files.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

constexpr const char* good_value = R"(echo '{"key": "gap", "value": 0.31}')";

struct Scripted : Rig {
  Folder folder;
  std::string step{"{run: [./gap.sh], timeout: 2 s, yields: {gap: {unit: mm, max: 0.5 mm}}}"};

  void write_script(const std::string& body) const {
    folder.write("gap.sh", "#!/bin/sh\n" + body + "\n");
    std::filesystem::permissions(folder.path("gap.sh"), std::filesystem::perms::owner_all);
    folder.write("gap.yaml", "sequence: gap\nsteps: [power_on, {exec: " + step + "}]\n");
  }

  Verdict run_script(const std::string& body) {
    write_script(body);
    return run(make_plan(open_source(FileKind::sequence, folder.path("gap.yaml")),
                         load_panel({FileKind::panel, "panel.yaml", panel}),
                         load_bench({FileKind::bench, "bench.yaml", bench}), {}));
  }

  // A script writes the number of a child of its own into that file.
  [[nodiscard]] bool child_dies() const {
    const auto state = "/proc/" + std::string{trim(folder.read("child"))} + "/stat";
    const auto lives = [&] { return !first_line_of(state).empty() && !contains(first_line_of(state), ") Z "); };
    for (int tries = 0; tries < 500 && lives(); ++tries) {
      std::this_thread::sleep_for(10ms);
    }
    return !lives();
  }

  Exited run_program(const Arguments& more = {}) const {
    Arguments all{"run", "gap.yaml", "--panel", "B140RTN02.1", "--bench", "sim", "--serial", "S1", "--json"};
    all.insert(all.end(), more.begin(), more.end());
    return panelqc(folder, all);
  }
};

TEST_CASE_FIXTURE(Scripted, "a program's value is judged by its step's limit, or else by the panel file's") {
  CHECK(run_script(good_value) == Verdict::pass);
  CHECK(measured("gap").value == 0.31);
  CHECK(measured("gap").unit == "mm");
  CHECK(run_script(R"(printf '{"key": "GAP", "value": 0.51}')") == Verdict::fail);

  step = "{run: [sh, gap.sh], yields: {gap: {}}}";
  panel = edited(panel, "\nlimits:\n", "\nlimits:\n  gap: {unit: mm, max: 0.3 mm}\n");
  CHECK(run_script(good_value) == Verdict::fail);
  panel = edited(panel, "unit: mm, ", "");
  CHECK_MENTIONS(error_of([&] { return plan(); }), "A key of your own must state its unit");
}

TEST_CASE_FIXTURE(
    Scripted, "a program that hangs, crashes, floods, forks or prints rubbish gives no PASS, and the panel goes off") {
  step = "{run: [./gap.sh], timeout: 1 s, yields: {gap: {unit: mm, max: 0.5 mm}}}";
  const auto says = [](const std::string& line) { return "echo '" + line + "'"; };
  const auto value = [&](const std::string& text) { return says(R"({"key": "gap", "value": )" + text + "}"); };
  const std::vector<std::string> faults{"exec sleep 99",
                                        "exec >&-; sleep 99",
                                        "kill -STOP $$",
                                        "trap '' TERM; while :; do :; done",
                                        "exit 1",
                                        "kill -SEGV $$",
                                        R"(printf '\004'; exit 1)",
                                        "yes ''",
                                        "yes rubbish",
                                        "cat /dev/zero",
                                        "yes >&2",
                                        "head -c 99999 /dev/urandom",
                                        R"(yes '{"show": "white"}')",
                                        R"(while :; do echo '{"read": "luminance"}'; read -r answer; done)",
                                        "sleep 99 & echo $! > child; wait",
                                        says("Measuring..."),
                                        says("[1]"),
                                        says("{}"),
                                        says(R"({"key": "other", "value": 1})"),
                                        says(R"({"key": 7})"),
                                        value("NaN"),
                                        value("null"),
                                        value("\"0.3\""),
                                        value("true"),
                                        value("1e999"),
                                        value("-9.9e37"),
                                        says(R"({"set": {"rail": "vdd", "voltage": "3 V"}})"),
                                        says(R"({"power_cycle": {}})"),
                                        says(R"({"ask": {"text": "x", "handling": true}})"),
                                        says(R"({"send": {"to": "psu", "command": ":OUTP CH1,OFF"}})"),
                                        says(R"({"read": {"at": ["9 m", "9 m"]}})"),
                                        says(R"({"attach": "/dev/zero"})"),
                                        says(R"({"photograph": "white"})"),
                                        says(R"({"refuse": "no"})"),
                                        says(R"({"show": [[[[[[[[[[1]]]]]]]]]]})")};
  bool gives_value_first = true;
  for (const auto& fault : faults) {
    INFO(fault);
    // In turns, so that a fault both after and before a good value is covered.
    CHECK(run_script(gives_value_first ? fmt::format("{}\n{}", good_value, fault)
                                       : fmt::format("{}\n{}", fault, good_value)) == Verdict::error);
    CHECK(panel_is_off());
    CHECK(abuses().empty());
    gives_value_first = !gives_value_first;
  }
  CHECK(child_dies());
  CHECK(run_script("true") == Verdict::error);
  CHECK(run_script(fmt::format("{}\n{}", value("9"), good_value)) == Verdict::error);
  CHECK(run_script("echo 'No gauge is plugged in' >&2; exit 7") == Verdict::error);
  CHECK_MENTIONS(record.outcome.error.text, "exit code 7. No gauge is plugged in");
}

TEST_CASE_FIXTURE(Scripted, "a value that a program gives in another unit than its step's is not judged") {
  CHECK(run_script(R"(echo '{"key": "gap", "value": 0.31, "unit": "mm"}')") == Verdict::pass);
  for (const auto* unit : {R"("m")", R"("inch")", R"("")", "1"}) {
    CHECK(run_script(fmt::format(R"(echo '{{"key": "gap", "value": 0.31, "unit": {}}}')", unit)) == Verdict::error);
    CHECK_MENTIONS(record.outcome.error.text, "not the unit of gap");
  }
}

TEST_CASE_FIXTURE(Scripted, "a program that reads its input to the end is told what to write, and then works") {
  const auto script = fmt::format("cat > /dev/null\n{}", good_value);
  CHECK(run_script(script) == Verdict::error);
  CHECK_MENTIONS(record.outcome.error.text, "close_input: true");
  step = "{run: [./gap.sh], close_input: true, yields: {gap: {unit: mm, max: 0.5 mm}}}";
  CHECK(run_script(script) == Verdict::pass);
}

TEST_CASE_FIXTURE(Scripted, "a child that a sound program leaves behind holds nothing up, and is killed") {
  CHECK(run_script(fmt::format("sleep 99 & echo $! > child\n{}", good_value)) == Verdict::pass);
  CHECK(child_dies());
}

TEST_CASE_FIXTURE(Scripted, "a program and its children die with a station that is killed") {
  step = "{run: [./gap.sh], timeout: 1 min}";
  write_script("sleep 99 & echo $! > new; mv new child; wait");
  Process station{folder, program({"run", "gap.yaml", "--panel", "B140RTN02.1", "--bench", "sim", "--serial", "S1"})};
  for (int tries = 0; tries < 3000 && !folder.has("child"); ++tries) {
    std::this_thread::sleep_for(10ms);
  }
  REQUIRE(folder.has("child"));
  int code = 0;
  SUBCASE("by SIGKILL") {
    station.signal(SIGKILL);
    code = 128 + SIGKILL;
  }
  SUBCASE("by SIGTERM") {
    station.signal(SIGTERM);
    code = 4;
  }
  CHECK(station.wait().code == code);
  CHECK(child_dies());
}

TEST_CASE_FIXTURE(Scripted,
                  "the Python helper shows, reads, asks and attaches, and the room's light counts for its readings") {
  std::filesystem::copy(PANELQC_ROOT "/cookbook/panelqc.py", folder.path("panelqc.py"));
  folder.write("ratio.py", R"(from panelqc import Station
station = Station()
station.show("white")
white = station.read()
station.show(grey=0)
station.give("ratio", white / station.read(at="centre"))
station.give("straight", station.ask("Is it straight?"))
station.give("firmware", "1.4")
station.attach("ratio.py")
)");
  step =
      "{run: [/usr/bin/python3, ratio.py], yields: {ratio: {min: 500}, straight: {min: 1}, firmware: text}}}, "
      "{check: {value: firmware, is: '1.?'}";
  options.true_values = {{"contrast", 555}};
  answers = {"yes"};
  REQUIRE_MESSAGE(run_script("") == Verdict::pass, record.outcome.error.text);
  CHECK(measured("ratio").value == about(555, 0.02));
  CHECK(record.attachments.at(0).name == "ratio.py");
  options.true_values["ambient_light"] = 0.4;
  answers = {"yes"};
  CHECK(run_script("") == Verdict::error);
}

TEST_CASE_FIXTURE(Scripted, "a program is told of the panel, and neither a plan nor a replay starts it") {
  write_script(fmt::format("head -n 1 > first\n{}", good_value));
  const auto ran = run_program({"--lot", "L1"});
  REQUIRE(ran.code == 0);
  const auto first = nlohmann::json::parse(folder.read("first"));
  CHECK(first["protocol"] == 1);
  CHECK(first["serial"] == "S1");
  CHECK(first["panel"] == "B140RTN02.1");
  CHECK(first["lot"] == "L1");
  CHECK(first["variables"]["max_level"] == 63);

  std::filesystem::remove(folder.path("first"));
  panelqc(folder, {"traffic", nlohmann::json::parse(ran.out)["id"], "--output", "run.rec"});
  CHECK(panelqc(folder, {"run", "--replay", "run.rec"}).code == 0);
  CHECK(panelqc(folder, {"plan", "gap.yaml", "--panel", "B140RTN02.1", "--bench", "sim"}).code == 0);
  CHECK(!folder.has("first"));
}

TEST_CASE_FIXTURE(Scripted, "a lot pins a program's content") {
  write_script(good_value);
  const auto opened = panelqc(folder, {"lot", "open", "L1", "--panel", "B140RTN02.1", "--size", "10", "--full",
                                       "--sequence", "gap.yaml", "--supplier", "Acme", "--simulated"});
  REQUIRE_MESSAGE(opened.code == 0, opened.err);
  CHECK(!contains(run_program({"--lot", "L1"}).out, "does not count"));
  const auto pinned =
      make_plan(open_source(FileKind::sequence, folder.path("gap.yaml")), plan().panel, plan().bench, {});

  write_script(R"(echo '{"key": "gap", "value": 0.1}')");
  CHECK_MENTIONS(run_program({"--lot", "L1"}).out, "does not count");
  CHECK(run(pinned) == Verdict::error);
  CHECK(record.outcome.error.code == "program_changed");
}

TEST_CASE_FIXTURE(Scripted, "a program that is missing or cannot be run is found before power") {
  write_script(good_value);
  std::filesystem::permissions(folder.path("gap.sh"), std::filesystem::perms::owner_read);
  CHECK_MENTIONS(run_program().err, "chmod +x");
  std::filesystem::remove(folder.path("gap.sh"));
  CHECK_MENTIONS(run_program().err, "gap.yaml:2:33: there is no file \"./gap.sh\"");
}

}  // namespace
}  // namespace panelqc::test
