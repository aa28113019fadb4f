#include <SQLiteCpp/SQLiteCpp.h>

#include "metrology/specification/edits.hpp"
#include "tests/specification/quality_station.hpp"

namespace panelqc::test {
namespace {

struct ControlledStation : QualityStation {
  ControlledStation() {
    cli({"revision", "approve", "P", "--by", "Li", "--reason", "As agreed", "--document", "QS-12"});
    approve("brief");
    REQUIRE(cli({"revision", "require", "--by", "Li", "--reason", "Audit"}).code == 0);
  }
};

std::string edits_in(const std::string& before, const std::string& after) {
  std::string text;
  for (const auto& edit : edits_between(clauses_in(parse_yaml(before, "a")), clauses_in(parse_yaml(after, "b")))) {
    text += fmt::format("{} {}>{}{};", edit.place, edit.was, edit.now, edit.is_wider ? " wider" : "");
  }
  return text;
}

}  // namespace

TEST_CASE("an edit is wider if it lets a value through that was kept out") {
  CHECK(edits_in("a: {min: 500, max: 1 W}", "a: {max: 1 W, min: 500} # moved") == "");
  CHECK(edits_in("a: {min: 500}", "a: {min: 300}") == "a.min 500>300 wider;");
  CHECK(edits_in("a: {min: 500}", "a: {min: 550}") == "a.min 500>550;");
  CHECK(edits_in("a: {max: 360 mA}", "a: {max: 0.4 A}") == "a.max 360 mA>0.4 A wider;");
  CHECK(edits_in("a: {max: 1 A}", "a: {max: 400 mA}") == "a.max 1 A>400 mA;");
  CHECK(edits_in("a: {max: 3, typ: 1}", "a: {typ: 1}") == "a.max 3> wider;");
  CHECK(edits_in("a: {max: 3}", "a: {max: any}") == "a.max 3>any wider;");
  CHECK(edits_in("decision: guarded", "decision: simple") == "decision guarded>simple wider;");
  CHECK(edits_in("steps: [a, b, c]", "steps: [a, c]") == "steps b>;");
  CHECK(edits_in("steps: [a, b]", "steps: [b, a]") == "steps a>;steps >a;");
}

TEST_CASE_FIXTURE(ControlledStation, "a limit that was edited passes no panel until it is approved") {
  const auto first = test("S1", 400);
  CHECK(first["verdict"] == "FAIL");
  CHECK(first["revisions"][0]["document"] == "QS-12");
  write_panel("# Only a comment");
  CHECK(test("S2", 600)["verdict"] == "PASS");

  write_panel("limits: {contrast: {min: 300}}");
  const auto refused = cli(testing("S3", 400));
  CHECK(refused.code == 2);
  CHECK_MENTIONS(refused.err, "P differs from its approved revision 1");
  CHECK(open_lot("L1", 2).code == 2);

  const auto review = json({"revision", "show", "P"});
  CHECK(review["changes"] == R"([{"place": "limits.contrast.min", "was": "500", "now": "300", "wider": true}])"_json);
  CHECK(review["what_if"][0]["changed"][0]["serial"] == "S1");
  CHECK(cli({"revision", "approve", "P", "--by", "Li", "--reason", "x", "--if-content", "not-it"}).code == 2);
  approve("P");
  const auto second = test("S3", 400);
  CHECK(second["verdict"] == "PASS");
  CHECK(second["revisions"][0]["revision"] == 2);
  CHECK_MENTIONS(folder.read(second["reports"][0]), "QS-12");

  const auto statistics = json({"stats", "--key", "contrast"});
  CHECK(statistics["limits_changed"] == true);
  const auto& limits = statistics["keys"][0]["limits"];
  CHECK(limits.size() == 2);
  CHECK((limits[0]["min"] == 500 && limits[0]["count"] == 2 && limits[1]["first_serial"] == "S3"));
  CHECK_MENTIONS(cli({"stats"}).out, "judged by more than one limit on: Contrast ratio");
}

TEST_CASE_FIXTURE(ControlledStation, "a trial runs any file, and counts for nothing") {
  REQUIRE(open_lot("L1", 1).code == 0);
  write_panel("limits: {contrast: {min: 300}}", "loose.yaml");
  const Arguments trial{"run", "brief",     "--panel",      "loose.yaml", "--serial",
                        "S1",  "--sim-set", "contrast=400", "--trial"};
  CHECK(json(trial)["purpose"] == "trial");
  CHECK(cli(testing("S1", 600, {"--trial", "--lot", "L1"})).code == 2);
  CHECK(test("S2", 100, {"--trial"})["verdict"] == "FAIL");
  CHECK(json({"stats"})["panels"] == 0);
  CHECK_MENTIONS(cli({"runs"}).out, "TRIAL PASS");
  CHECK(SQLite::Database{folder.path("panelqc.db")}.execAndGet("SELECT count(*) FROM first_results").getInt() == 0);
  CHECK(test("S2", 600, {"--lot", "L1"})["history"].empty());
  CHECK(json({"lot", "show", "L1"})["decision"] == "ACCEPTED");
}

TEST_CASE_FIXTURE(ControlledStation, "a lot keeps the revision that it was opened with, and nothing else may use it") {
  REQUIRE(open_lot("L1", 2).code == 0);
  folder.write("old.yaml", folder.read("library/p.yaml"));
  write_panel("limits: {contrast: {min: 550}}");
  approve("P");
  Arguments by_the_old{"run", "brief", "--panel", "old.yaml", "--serial", "S1"};
  CHECK(cli(by_the_old).code == 2);
  by_the_old.insert(by_the_old.end(), {"--lot", "L1"});
  CHECK(json(by_the_old)["revisions"][0]["revision"] == 1);
}

TEST_CASE_FIXTURE(ControlledStation, "a sequence's revision covers its programs, its includes and its parameters") {
  const auto write_program = [&](const char* value) {
    folder.write("library/gap.sh",
                 fmt::format("#!/bin/sh\nread line\necho '{{\"key\": \"gap\", \"value\": {}}}'\n", value));
    std::filesystem::permissions(folder.path("library/gap.sh"), std::filesystem::perms::owner_all);
  };
  write_program("0.9");
  folder.write("library/gap.yaml",
               "sequence: gap\nparams: {most: 0.5 mm}\nsteps: [{include: brief.yaml}, {exec: {run: [./gap.sh], yields: "
               "{gap: {unit: mm, max: $most}}}}]");
  approve("gap");
  const Arguments run{"run", "gap", "--panel", "P", "--serial", "S1"};
  CHECK(cli(run).code == 1);
  CHECK_MENTIONS(cli({"run", "gap", "--panel", "P", "--serial", "S1", "--set", "most=1mm"}).err, "only as a trial");
  write_program("0.1");
  CHECK_MENTIONS(cli(run).err, "gap differs");
  CHECK(json({"revision", "show", "gap"})["changes"][0]["place"] == "gap.sh");
  write_program("0.9");
  folder.write("library/brief.yaml", "sequence: brief\nsteps: [power_on, lit]");
  CHECK_MENTIONS(cli(run).err, "gap differs");
}

TEST_CASE_FIXTURE(ControlledStation, "a plan and its standard need approvals of their own") {
  folder.write(
      "library/part.yaml",
      "part: 47\nsupplier: AUO\npanel: P\nsequences: [brief]\nstandard: Sunyee-UE070WV\nsampling: {major: all}");
  const Arguments open{"lot", "open", "L1", "--part", "47", "--size", "1", "--simulated"};
  CHECK_MENTIONS(cli(open).err, "47 (AUO) has never been approved. Sunyee-UE070WV has never been approved.");
  approve("47");
  approve("Sunyee-UE070WV");
  REQUIRE(cli(open).code == 0);
  CHECK(test("S1", 600, {"--lot", "L1"})["revisions"].size() == 4);
}

TEST_CASE_FIXTURE(ControlledStation, "approvals are sealed") {
  CHECK(cli({"verify"}).code == 0);
  SQLite::Database database{folder.path("panelqc.db"), SQLite::OPEN_READWRITE};
  SUBCASE("a revision") { database.exec("DROP TRIGGER revisions_no_update; UPDATE revisions SET digest = 'x'"); }
  SUBCASE("the rule") { database.exec("DROP TRIGGER approval_rules_no_delete; DELETE FROM approval_rules"); }
  CHECK(cli({"verify"}).code != 0);
}

TEST_CASE_FIXTURE(QualityStation, "a first revision is held against the shipped file") {
  write_panel("limits: {contrast: {min: 300}}");
  const auto review = json({"revision", "show", "P"});
  CHECK(review["compared_with"] == "the shipped B140RTN02.1");
  CHECK(std::ranges::count_if(review["changes"], [](const auto& edit) { return edit["wider"] == true; }) == 1);
  CHECK(test("S1", 400)["revisions"].empty());
}

}  // namespace panelqc::test
