#include <SQLiteCpp/Database.h>
#include <nlohmann/json.hpp>

#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

using nlohmann::json;

Arguments run_of(const std::string& sequence, const Arguments& more = {}) {
  Arguments arguments{"run", sequence, "--panel", "B140RTN02.1", "--bench", "sim", "--serial", "S1"};
  arguments.insert(arguments.end(), more.begin(), more.end());
  return arguments;
}

}  // namespace

TEST_CASE("with each key broken in turn, the exit code, JSON, database and report all say FAIL") {
  const Folder folder;
  for (const std::string fault : {"lit=10",
                                  "edid=1",
                                  "white_luminance=240",
                                  "uniformity_5=1.3",
                                  "uniformity_13=1.6",
                                  "contrast=480",
                                  "red_x=0.56",
                                  "red_y=0.31",
                                  "green_x=0.28",
                                  "green_y=0.54",
                                  "blue_x=0.11",
                                  "blue_y=0.09",
                                  "white_x=0.27",
                                  "white_y=0.29",
                                  "crosstalk=5",
                                  "response_total=17",
                                  "idd=370",
                                  "pdd=1.4W",
                                  "pled=2.8",
                                  "power_total=4.1"}) {
    CAPTURE(fault);
    const auto key = fault.substr(0, fault.find('='));
    const auto exited = panelqc(folder, run_of("incoming", {"--sim-set", fault, "--json"}));
    const auto run = json::parse(exited.out);
    CHECK(exited.code == 1);
    CHECK(run["verdict"] == "FAIL");
    CHECK(std::ranges::any_of(run["measurements"],
                              [&](const json& m) { return m["key"] == key && m["verdict"] == "FAIL"; }));
    const auto html = folder.read(run["reports"][0]);
    CHECK((contains(html, "class=\"verdict FAIL\"") && contains(html, "<tr class=\"FAIL\" data-key=\"" + key + "\"")));
    const auto sql = "SELECT run_verdict || verdict FROM measurement_results WHERE key = '" + key + "' AND run_id = '" +
                     run["id"].get<std::string>() + "'";
    CHECK(SQLite::Database{folder.path("panelqc.db")}.execAndGet(sql).getString() == "FAILFAIL");
  }
}

TEST_CASE("a run can be listed, reported again and exported") {
  const Folder folder;
  const auto exited = panelqc(folder, run_of("incoming", {"--lot", "L1", "--db", "data/q.db", "--json"}));
  const auto run = json::parse(exited.out);
  REQUIRE(exited.code == 0);
  CHECK(run["simulated"] == true);
  CHECK(run["warm_up_seconds"] == 1800);
  CHECK(run["error"].is_null());
  CHECK_MENTIONS(exited.err, "left");
  CHECK_MENTIONS(panelqc(folder, run_of("quick", {"--db", "data/q.db"})).out, "PASS (SIMULATED)");

  CHECK(json::parse(panelqc(folder, {"runs", "--db", "data/q.db", "--json"}).out).size() == 2);
  CHECK(json::parse(panelqc(folder, {"runs", "--db", "data/q.db", "--verdict", "fail", "--json"}).out).empty());
  CHECK(panelqc(folder, {"report", run["id"], "--db", "data/q.db", "-o", "again.html"}).code == 0);
  CHECK(folder.read("again.html") == folder.read(run["reports"][0]));
  const auto exported = json::parse(panelqc(folder, {"export", "--db", "data/q.db", "--lot", "L1", "--json"}).out);
  CHECK(exported.size() == 1);
  CHECK(exported[0]["measurements"] == run["measurements"]);
  const auto csv = panelqc(folder, {"export", run["id"], "--db", "data/q.db"}).out;
  CHECK(std::ranges::count(csv, '\n') == static_cast<long>(1 + run["measurements"].size()));
  CHECK(panelqc(folder, {"export", "--db", "data/q.db", "-o", "data/q.db"}).code == 2);
  CHECK(panelqc(folder, {"report", "zzz", "--db", "data/q.db"}).code == 2);
}

TEST_CASE("bad input exits 2 and stores nothing") {
  const Folder folder;
  folder.write("bad.yaml", sequence_of("- power_on\n- contarst"));
  const std::vector<std::pair<Arguments, std::string>> cases{
      {run_of("bad.yaml"), "bad.yaml:4:5:"},
      {run_of("incomng"), "Did you mean \"incoming\"?"},
      {run_of("incoming", {"--set", "warmup=1s"}), "Did you mean \"warm_up\"?"},
      {run_of("incoming", {"--set", "warm_up=10"}), "--set warm_up: \"10\" has no unit"},
      {run_of("incoming", {"--sim-set", "contrast=-1"}), "cannot be below"},
      {run_of("incoming", {"--lot", "a\nb"}), "one line"},
      {run_of("incoming", {"--reports", "bad.yaml/x"}), "cannot write reports"},
      {{"run", "incoming"}, "--panel is required"},
      {{"check", "bad.yaml"}, "bad.yaml:4:5:"},
      {{"runs"}, "no such database"},
      {{"edid", "none.bin"}, "none.bin: cannot read"}};
  for (auto [arguments, message] : cases) {
    arguments.emplace_back("--json");
    const auto exited = panelqc(folder, arguments);
    CHECK(exited.code == 2);
    CHECK(contains(json::parse(exited.out)["error"].get<std::string>(), message));
    CHECK_FALSE(folder.has("panelqc.db"));
  }
}

TEST_CASE("init writes files that check and run, and overwrites nothing") {
  const Folder folder;
  CHECK(panelqc(folder, {"init", "mine"}).code == 0);
  CHECK(panelqc(folder, {"check", "mine/panel.yaml", "mine/sequence.yaml", "mine/bench.yaml", "example"}).code == 0);
  CHECK(panelqc(folder, {"run", "mine/sequence.yaml", "--panel", "mine/panel.yaml", "--bench", "mine/bench.yaml",
                         "--serial", "1"})
            .code == 0);
  CHECK(panelqc(folder, {"init", "mine"}).code == 2);
}

TEST_CASE("spec gives null where the datasheet has no figure") {
  const Folder folder;
  CHECK(json::parse(panelqc(folder, {"spec", "B156XTN04.1", "--json"}).out)["limits"]["white_luminance"] ==
        json::parse(R"({"min": null, "typ": 220, "max": null, "unit": "cd/m2"})"));
}

TEST_CASE("the demo has good and bad panels, each with a report") {
  const Folder folder;
  std::string verdicts;
  for (const auto& run : json::parse(panelqc(folder, {"demo", "--json"}).out)) {
    verdicts += run["verdict"].get<std::string>().front();
    CHECK(folder.has(run["reports"][0]));
  }
  CHECK(verdicts == "PFPFFP");
}

TEST_CASE("an inverted sensor's falling signal is the light rising") {
  const Folder folder;
  std::string csv = "time_ms,volts\n";
  for (int i = 0; i < 1000; ++i) {
    csv += std::to_string(i * 0.1) + "," + std::to_string(1 - std::clamp((i - 300) / 100.0, 0.0, 1.0)) + "\n";
  }
  folder.write("w.csv", csv);
  const auto found = json::parse(panelqc(folder, {"waveform", "w.csv", "--inverted", "--json"}).out);
  CHECK(found["dark_to_bright_ms"].get<double>() == about(8, 0.002));
  CHECK(found["bright_to_dark_ms"].is_null());
}

}  // namespace panelqc::test
