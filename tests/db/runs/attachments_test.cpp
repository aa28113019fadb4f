#include <SQLiteCpp/SQLiteCpp.h>
#include <nlohmann/json.hpp>

#include "tests/support/plant.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {

TEST_CASE("an attachment is stored once, comes back whole, and is sealed, backed up and synced") {
  const Folder folder;
  const std::string photograph{"\x89PNG\0\r\n\xFF\\", 9};
  folder.write("scratch <1>.png", photograph);
  folder.write("keep.yaml", sequence_of("[power_on, {response_time: {attach: true}}]"));
  const auto run = [&](const char* serial) {
    return nlohmann::json::parse(
        panelqc(folder, {"run", "--attach", "scratch <1>.png", "keep.yaml", "--panel", "B140RTN02.1", "--bench", "sim",
                         "--serial", serial, "--sim-set", "response_total=12", "--json"})
            .out);
  };
  run("S1");
  const auto second = run("S2");
  CHECK(second["attachments"][0] == nlohmann::json{{"name", "scratch <1>.png"}, {"bytes", 9}});

  REQUIRE(panelqc(folder, {"backup", "copy.db"}).code == 0);
  const auto id = second["id"].get<std::string>().substr(0, 8);
  REQUIRE(panelqc(folder, {"attachments", id, "-o", "out", "--db", "copy.db"}).code == 0);
  CHECK(folder.read("out/" + id + "-1-scratch__1_.png") == photograph);
  const auto edges =
      nlohmann::json::parse(panelqc(folder, {"waveform", "out/" + id + "-2-response.csv", "--json"}).out);
  CHECK(edges["dark_to_bright_ms"].get<double>() + edges["bright_to_dark_ms"].get<double>() == about(12, 0.03));

  const PlantServer plant;
  for (const auto* database : {"panelqc.db", "copy.db"}) {
    CHECK(panelqc(folder, {"sync", "--to", plant.url(), "--db", database}).code == 0);
  }
  CHECK(trim(plant.sql("SELECT count(*), min(encode(bytes, 'hex')) FROM run_attachments WHERE name LIKE 'scratch%'")) ==
        "2\t89504e47000d0aff5c");
  CHECK(trim(plant.sql("SELECT count(*) FROM contents WHERE length(bytes) = 9")) == "1");

  SQLite::Database copy{folder.path("copy.db"), SQLite::OPEN_READWRITE};
  CHECK(copy.execAndGet("SELECT count(*) FROM contents WHERE length(bytes) = 9").getInt() == 1);
  CHECK(panelqc(folder, {"verify", "--db", "copy.db"}).code == 0);
  CHECK_THROWS(copy.exec("UPDATE contents SET bytes = x'00'"));
  copy.exec("DROP TRIGGER contents_no_update; UPDATE contents SET bytes = x'00' WHERE length(bytes) = 9");
  CHECK(panelqc(folder, {"verify", "--db", "copy.db"}).code != 0);
}

TEST_CASE("an attachment that is too large is refused before anything is powered") {
  const Folder folder;
  folder.write("big.bin", std::string(largest_attachment + 1, 'x'));
  const auto refused = panelqc(
      folder, {"run", "quick", "--attach", "big.bin", "--panel", "B140RTN02.1", "--bench", "sim", "--serial", "S1"});
  CHECK(refused.code == 2);
  CHECK_MENTIONS(refused.err, "big.bin: this file is over the limit of 8 MiB");
}

}  // namespace panelqc::test
