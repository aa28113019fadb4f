#include <nlohmann/json.hpp>

#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

struct Recorded {
  Folder folder;
  nlohmann::json original;

  explicit Recorded(Arguments more = {}) {
    more.insert(more.begin(), {"run", "incoming", "--panel", "B140RTN02.1", "--bench", "sim", "--serial", "S1", "--set",
                               "warm_up=20s", "--json"});
    original = nlohmann::json::parse(panelqc(folder, more).out);
    REQUIRE(panelqc(folder, {"traffic", original["id"], "-o", "bug.txt"}).code == 0);
  }

  [[nodiscard]] nlohmann::json replay() const {
    return nlohmann::json::parse(panelqc(folder, {"run", "--replay", "bug.txt", "--db", "other.db", "--json"}).out);
  }
};

std::string values_of(const nlohmann::json& run) {
  std::string text;
  for (const auto& m : run.at("measurements")) {
    text += m["key"].dump() + m["value"].dump();
  }
  return text;
}

TEST_CASE("a replay gives the same values, faults and verdict from the recording alone") {
  for (const auto& flags : std::vector<Arguments>{{"--sim-set", "contrast=480"},
                                                  {"--sim-fault", "late=400"},
                                                  {"--sim-fault", "drop=60", "--sim-seed", "7"},
                                                  {"--sim-fault", "power_cycle=330"}}) {
    const Recorded run{flags};
    const auto again = run.replay();
    CHECK(values_of(again) == values_of(run.original));
    for (const auto* field : {"verdict", "error", "retries", "safe_to_unplug"}) {
      CHECK(again[field] == run.original[field]);
    }
    CHECK_MENTIONS(again["deviations"].dump(), "replay of bug.txt");
  }
}

TEST_CASE("a run that leaves its recording, or outlasts it, is an ERROR that says where") {
  const Recorded run;
  const auto text = run.folder.read("bug.txt");
  run.folder.write("bug.txt", edited(text, "sent\tMES,1", "sent\tMES,2"));
  CHECK_MENTIONS(run.replay()["error"].dump(), "left its recording at bug.txt:");
  run.folder.write("bug.txt", text.substr(0, text.rfind('\n', text.find("sent\tMES,1"))));
  CHECK(run.replay()["verdict"] == "ERROR");
  run.folder.write("bug.txt", text + "1\tpsu\tsend\tx\n");
  CHECK_MENTIONS(run.replay()["error"].dump(), fmt::format("bug.txt:{}", std::ranges::count(text, '\n') + 1));
}

}  // namespace
}  // namespace panelqc::test
