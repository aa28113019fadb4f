#include <SQLiteCpp/SQLiteCpp.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "tests/support/checks.hpp"
#include "tests/support/oversized.hpp"

namespace panelqc::test {
namespace {

Arguments reading_command(std::map<std::string, std::string>& row) {
  const auto file = shared("cases/files/" + row["file"]).string();
  auto arguments = row["command"] == "lot" ? opening_with(file) : Arguments{row["command"], file};
  if (row["command"] == "gauge") {
    arguments.insert(arguments.begin(), "stats");
  }
  for (const auto flag : words(row["flags"])) {
    arguments.emplace_back(flag);
  }
  arguments.emplace_back("--json");
  return arguments;
}

void check_field(const nlohmann::json& answer, std::string_view expected) {
  const std::string name{split(expected, '=').at(0)};
  const std::string value{split(expected, '=').at(1)};
  if (name == "first" || name == "last") {
    CHECK(answer.at(name + "_serial") == value);
  } else {
    CHECK(answer.at(name).get<double>() == about(std::stod(value), name.ends_with("_ms") ? 0.04 : 2e-4));
  }
}

Exited run_for_lot(const Folder& folder, const std::string& serial) {
  return panelqc(folder,
                 {"run", "drift_check", "--panel", "B140RW02-V1", "--bench", "sim", "--lot", "L1", "--serial", serial});
}

}  // namespace

TEST_CASE("files that others saved give their known results" * needs_shared_data()) {
  for (auto& row : read_tsv(shared("cases/files/expected.tsv"))) {
    const auto exited = panelqc(Folder{}, reading_command(row));
    INFO(row["file"], ": ", exited.out, exited.err);
    if (row["expected"] == "refused") {
      CHECK((exited.code == 2 || exited.code == 3));
      CHECK_MENTIONS(exited.out + exited.err, row["command"] == "edid" ? "eDP-1" : "clipped");
      continue;
    }
    REQUIRE(exited.code == 0);
    for (const auto field : words(row["expected"])) {
      check_field(nlohmann::json::parse(exited.out), field);
    }
  }
}

TEST_CASE("what grows past a limit is refused, and the message states the limit") {
  for (const auto& input : oversized_inputs()) {
    CAPTURE(input.name);
    const Folder folder;
    const auto exited = panelqc(folder, input.write(folder));
    CHECK(exited.code == 2);
    CHECK_MENTIONS(exited.err, "the limit of ");
  }
}

TEST_CASE("a packing list is corrected while its lot is open, and the change is on record") {
  const Folder folder;
  const auto correct = [&](const std::string& list, const Arguments& more = {}) {
    folder.write("new.csv", list);
    Arguments arguments{"lot",  "correct", "L1",       "--packing-list", "new.csv",
                        "--by", "Li",      "--reason", "mistyped",       "--json"};
    arguments.insert(arguments.end(), more.begin(), more.end());
    return panelqc(folder, arguments).out;
  };
  folder.write("list.csv", "ZK101\nZK102\nZK193");
  auto opening = opening_with("list.csv");
  opening.insert(opening.end(), {"--sequence", "drift_check"});
  CHECK_MENTIONS(panelqc(folder, opening).out, "3 serials, from ZK101 to ZK193");
  CHECK(run_for_lot(folder, "ZK101").code == 0);
  CHECK(run_for_lot(folder, "ZK103").code == 2);

  CHECK_MENTIONS(correct("ZK102~ZK104"), "must stay on the list");
  CHECK_MENTIONS(correct("zk101\nZK102\nZK193"), "the same serials");
  const auto change = nlohmann::json::parse(correct("ZK101~ZK103"))["packing_lists"][1];
  CHECK(change["added"].dump() == R"(["ZK103"])");
  CHECK(change["removed"].dump() == R"(["ZK193"])");
  CHECK(change["by"] == "Li");
  CHECK(run_for_lot(folder, "ZK193").code == 2);
  CHECK(run_for_lot(folder, "ZK103").code == 0);

  CHECK_MENTIONS(correct("ZK101~ZK104"), "4 serials, from ZK101 to ZK104, but the lot's size is 3");
  const auto grown = nlohmann::json::parse(correct("ZK101~ZK104", {"--size", "4"}));
  CHECK(grown["size"] == 4);
  CHECK(grown["classes"][0]["sample_size"] == 4);
  CHECK(grown["left"] == 2);
  CHECK_MENTIONS(panelqc(folder, {"lot", "show", "L1"}).out, "4, was 3");
  SQLite::Database database{folder.path("panelqc.db"), SQLite::OPEN_READWRITE};
  for (const auto* statement :
       {"UPDATE lots SET size = 2", "UPDATE lots SET supplier = 'x'", "UPDATE lot_plans SET accept = 9",
        "DELETE FROM lot_serials", "DELETE FROM lot_lists"}) {
    CHECK_MENTIONS(error_of<SQLite::Exception>([&] { return database.exec(statement); }), "cannot be changed");
  }

  CHECK(run_for_lot(folder, "ZK102").code == 0);
  CHECK(run_for_lot(folder, "ZK104").code == 0);
  CHECK_MENTIONS(correct("ZK101~ZK105", {"--size", "5"}), "is ACCEPTED");
}

TEST_CASE("a CSV for Excel has a byte-order mark, keeps zeros, and follows the decimal mark") {
  const Folder folder;
  panelqc(folder,
          {"run", "drift_check", "--panel", "B140RW02-V1", "--bench", "sim", "--serial", "0012", "--operator", "=王"});
  const auto exported = [&](const char* format) { return panelqc(folder, {"export", "--format", format}).out; };
  CHECK(exported("csv").starts_with("run_id,started_at,"));
  CHECK_MENTIONS(exported("csv"), ",0012,");
  CHECK(exported("csv-excel").starts_with("\xEF\xBB\xBFrun_id,started_at,"));
  CHECK_MENTIONS(exported("csv-excel"), R"(,"=""0012""",)");
  CHECK_MENTIONS(exported("csv-excel"), ",'=王,");
  CHECK_MENTIONS(exported("csv-excel"), ",0.313,");
  CHECK(exported("csv-excel-comma").starts_with("\xEF\xBB\xBFrun_id;started_at;"));
  CHECK_MENTIONS(exported("csv-excel-comma"), ";0,313;");
}

}  // namespace panelqc::test
