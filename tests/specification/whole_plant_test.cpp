#include <SQLiteCpp/SQLiteCpp.h>

#include "tests/specification/quality_station.hpp"
#include "tests/support/plant.hpp"

namespace panelqc::test {
namespace {

struct TwoStations : QualityStation {
  TwoStations() {
    folder.write("panelqc.yaml", fmt::format("library: library\nbench: sim\nplant: {}\n", server.url()));
  }

  void sync_next_door() const { REQUIRE(cli({"sync", "--db", "next.db"}).code == 0); }

  PlantServer server;
};

}  // namespace

TEST_CASE_FIXTURE(TwoStations, "a panel that failed next door is kept apart here, until that run is voided") {
  write_panel("grades: {A: {}}");
  const auto failed = test("S1", 400, {"--db", "next.db"});
  CHECK(failed["plant_answer"] == "unanswered");
  test("S2", 400, {"--db", "next.db", "--trial"});
  sync_next_door();
  open_lot("L1", 2);
  const auto here = test("s1", 600, {"--lot", "L1"});
  CHECK((here["verdict"] == "PASS" && here["plant_answer"] == "failed" && here["grade"].is_null()));
  CHECK_MENTIONS(here["history"][0].get<std::string>(), "failed at the station sim");
  CHECK(test("S2", 600, {"--lot", "L1"})["plant_answer"] == "clear");
  CHECK(cli({"lot", "release", "L1", "--serial", "S1", "--by", "Li", "--reason", "Good"}).code == 2);

  cli({"sync"});
  const auto plant = json({"plant", "show"});
  CHECK(plant["stations"].size() == 2);
  CHECK_MENTIONS(plant["lots"][0]["alerts"].get<std::string>(), "cannot be released: s1");
  CHECK(plant["suppliers"][0]["lots_accepted"] == 1);
  std::multiset<nlohmann::json> yields;
  for (const auto& station : plant["stations"]) {
    yields.insert(station["yield_percent"]);
    CHECK(station["last_contact"].is_string());
  }
  CHECK(yields == std::multiset<nlohmann::json>{0.0, 100.0});

  cli({"lot", "void", "--run", failed["id"], "--db", "next.db", "--by", "Li", "--reason", "A loose cable"});
  sync_next_door();
  CHECK(test("S1", 600, {"--lot", "L1"})["grade"] == "A");
  CHECK(cli({"lot", "release", "L1", "--by", "Li", "--reason", "Good"}).code == 0);
  cli({"sync"});
  CHECK(json({"plant", "show"})["lots"].empty());
  std::string history;
  const auto events = json({"plant", "show", "S1"})["events"];
  for (const auto& event : events) {
    history += event["what"].get<std::string>() + " ";
  }
  CHECK(history == "FAIL PASS void PASS release ");

  server.crash();
  const auto alone = test("S3", 600);
  CHECK((alone["verdict"] == "PASS" && alone["plant_answer"] == "unanswered"));
  CHECK_MENTIONS(alone["deviations"].dump(), "not known whether this panel has failed at another station");
  CHECK_FALSE(contains(alone.dump(), PlantServer::password));
}

TEST_CASE_FIXTURE(QualityStation, "a backup brings a station back on a bare machine") {
  namespace fs = std::filesystem;
  fs::create_directories(folder.path("benches"));
  fs::copy_file(PANELQC_ROOT "/station/benches/sim.yaml", folder.path("benches/b.yaml"));
  folder.write("benches/b.yaml", folder.read("benches/b.yaml") + "before: [{exec: {run: [../ask.sh]}}]\n");
  folder.write("ask.sh", "#!/bin/sh\nread line\n");
  fs::permissions(folder.path("ask.sh"), fs::perms::owner_all);
  folder.write("panelqc.yaml",
               fmt::format("library: library\nbench: benches/b.yaml\ndatabase: {}\n", folder.path("q.db")));
  fs::permissions(folder.path("panelqc.yaml"), fs::perms::owner_read | fs::perms::owner_write);
  approve("P");
  test("S1", 400);
  REQUIRE(cli({"backup", "b.db"}).code == 0);
  CHECK((fs::status(folder.path("b.db")).permissions() & fs::perms::others_read) == fs::perms::none);
  CHECK(cli({"verify", "--db", "b.db"}).code == 0);

  const Folder bare;
  bare.write("panelqc.yaml", "company: Other\n");
  CHECK_MENTIONS(panelqc(bare, {"restore", folder.path("b.db")}).err, "differs from the backup's");
  CHECK_FALSE(bare.has("q.db"));
  REQUIRE(panelqc(bare, {"restore", folder.path("b.db"), "--replace"}).code == 0);
  const auto again = nlohmann::json::parse(panelqc(bare, testing("S1", 600, {"--json"})).out);
  CHECK((again["history"].size() == 1 && again["revisions"].size() == 1));
  CHECK(json({"runs"}).size() == 1);
  CHECK(panelqc(bare, {"restore", folder.path("b.db"), "--replace"}).code == 2);

  SQLite::Database{folder.path("b.db"), SQLite::OPEN_READWRITE}.exec("UPDATE station_files SET path = '../' || path");
  const Folder third;
  CHECK_MENTIONS(panelqc(third, {"restore", folder.path("b.db"), "inner"}).err, "outside its folder");
  CHECK(fs::is_empty(third.path()));
}

}  // namespace panelqc::test
