#include <nlohmann/json.hpp>

#include "core/base/catalogue.hpp"
#include "core/base/embedded.hpp"
#include "tests/support/process.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {

TEST_CASE("a message keeps each argument as its field formats it, and survives its JSON") {
  const auto inner = coded("inner", "{{{0}}} is {0:>3}", 7);
  const auto outer = within(verbatim("a.yaml:3"), coded("outer", "{:.1f} V, since {}.", 3.14159, inner));
  CHECK(outer.text == "a.yaml:3: 3.1 V, since {7} is   7.");
  CHECK(outer.code == "outer");
  CHECK(outer.parts.back().arguments == std::vector{verbatim("3.1"), inner});
  CHECK(parse_message(message_json(outer)) == outer);
  CHECK_FALSE(parse_message(R"({"code": 1})"));
  CHECK(joined({{}, inner, {}}) == inner);
}

TEST_CASE("a catalogue words a message by its code, and leaves the rest in English") {
  const MessageCatalogue german{R"(msgctxt "swap"
msgid "{} before {}"
msgstr ""
"{1} \"nach\" "
"{0}"

#, fuzzy
msgctxt "old"
msgid "old"
msgstr "alt"
)"};
  CHECK(german.word(coded("swap", "{} before {}", "{1}", coded("old", "old"))) == "old \"nach\" {1}");
  CHECK(german.word(joined({verbatim("x"), coded("swap", "{} before {}", 1, 2)})) == "x 2 \"nach\" 1");
}

TEST_CASE("each translation uses every argument of its English") {
  for (const auto language : MessageCatalogue::languages()) {
    const auto po = embedded_text(fmt::format("core/locale/{}.po", language));
    const MessageCatalogue catalogue{po};
    CHECK(catalogue.entries().size() > 100);
    for (const auto& entry : catalogue.entries()) {
      const auto english = split(po.substr(po.find(fmt::format("msgctxt \"{}\"", entry.first))), '\n').at(1);
      auto count = std::ranges::count(replace_all(english, "{{", ""), '{');
      // A text that numbers its arguments may use one of them twice.
      for (int index = 0; contains(english, fmt::format("{{{}}}", index)); ++index) {
        count = index + 1;
      }
      for (int index = 0; index <= count; ++index) {
        CHECK_MESSAGE(contains(entry.second, fmt::format("{{{}}}", index)) == (index < count), entry.first);
      }
    }
  }
}

TEST_CASE("an error and a deviation are stored with their codes, and worded in the terminal's language") {
  const Folder folder;
  auto command = program({"run", "incoming", "--panel", "B140RTN02.1", "--bench", "sim", "--serial", "S1", "--set",
                          "warm_up=1s", "--sim-set", "room_temperature=35", "--sim-set", "ambient_light=0.5"});
  command.insert(command.begin(), {"env", "LANGUAGE=zh_CN:en"});
  const auto out = Process{folder, command}.wait().out;
  CHECK_MENTIONS(out, "室温为 35.0 °C");
  CHECK_MENTIONS(out, "环境不够暗");

  const auto run = nlohmann::json::parse(panelqc(folder, {"export", "--json"}).out).at(0);
  CHECK(run["error_code"] == "room_not_dark");
  CHECK_MENTIONS(run["error"].get<std::string>(), ": the room is not dark");
  CHECK(run["messages"][1] ==
        nlohmann::json{
            {"kind", "deviation"}, {"code", "room_warm"}, {"text", run["deviations"][0]}, {"arguments", {"35.0"}}});
  CHECK(run["not_measured"].back()["code"] == "run_ended_early");
  CHECK(nlohmann::json::parse(panelqc(folder, {"spec", "nothing", "--json"}).out)["error_code"] ==
        "no_such_file_of_kind");
}

}  // namespace panelqc::test
