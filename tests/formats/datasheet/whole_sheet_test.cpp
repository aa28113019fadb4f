// The sheets here are made up, in the layouts of real ones.

#include "formats/datasheet/draft.hpp"
#include "formats/datasheet/draft_file.hpp"
#include "tests/support/rig.hpp"

namespace panelqc::test {
namespace {

using Entries = std::map<std::string, std::string>;

Entries read_from(const std::string& text, const std::string& model = {}) {
  Entries entries;
  for (const auto& entry : entries_of(draft_panel(read_sheet(text, "sheet.txt"), step_keys(), model))) {
    entries[entry.path] = entry.value;
  }
  return entries;
}

const std::string general_table{R"(
   Resolution           800 x 3(RGB) x 480
   Active area          154.08(W) x 85.92(H) mm
   Module size          164.9(W) x 100.0(H) x 5.7(D) mm
   Display colors       16.7M
   Interface            Parallel RGB
   Weight               150 g
   1   VGH    Gate on voltage
   2   VGL    Gate off voltage
)"};

const std::string optical_heading{"   Item                 Symbol     Min.      Typ.      Max.     Unit\n"};

}  // namespace

TEST_CASE("a draft has the sizes, the rails with their ratings, the LEDs, the timing and the named delays") {
  auto found = read_from(general_table + R"(
 Absolute Maximum Ratings
   Item                 Symbol     Min.      Max.     Unit
   Logic supply          VDD       -0.3      5.0       V
   Gate off              VGL       -20       0.3       V
 Electrical Characteristics
   Item                 Symbol     Min.      Typ.      Max.     Unit
   Logic supply          VDD       3.0       3.3       3.6       V
   Gate off              VGL       -6.3      -7        -7.7      V
   Inside the module     AVDD      10.2      10.4      10.6      V
   Forward voltage       VF        9.3        -        10.5      V
   Forward current       IF         -        180        -        mA
   DCLK frequency        fclk      26.4      33.3      46.8      MHz
   Horizontal period     th        862       1056      1200      DCLK
   Power rail rise time  t1        0.5        -        10        ms
   t2                              20         -         -        ms
)");
  const Entries expected{{"pixels", "[800, 480]"},
                         {"active_area", "[154.08 mm, 85.92 mm]"},
                         {"bits", "8"},
                         {"interface", "rgb"},
                         {"edid", "none"},
                         {"limits.length", "{typ: 164.9 mm}"},
                         {"limits.width", "{typ: 100 mm}"},
                         {"limits.thickness", "{typ: 5.7 mm}"},
                         {"limits.weight", "{typ: 150 g}"},
                         {"rails.vdd", "{min: 3 V, typ: 3.3 V, max: 3.6 V, abs_max: 5 V}"},
                         {"rails.vgl", "{min: -7.7 V, typ: -7 V, max: -6.3 V, abs_max: -20 V}"},
                         {"rails.vled", "{min: 9.3 V, max: 10.5 V}"},
                         {"backlight.drive", "constant_current"},
                         {"backlight.current", "180 mA"},
                         {"timing_table.clock", "{min: 26.4 MHz, typ: 33.3 MHz, max: 46.8 MHz}"},
                         {"timing_table.horizontal_total", "{min: 862, typ: 1056, max: 1200}"},
                         {"power_sequence.vdd_rise", "{min: 0.5 ms, max: 10 ms}"}};
  for (const auto& entry : expected) {
    CHECK_MESSAGE(found[entry.first] == entry.second, entry.first);
  }
  CHECK(found.size() == expected.size());
}

TEST_CASE("an active area that is printed on its side is turned to match the pixels") {
  CHECK(read_from("Resolution 240 * RGB * 320\nActive area 48.96 * 36.72 mm\n")["active_area"] ==
        "[36.72 mm, 48.96 mm]");
}

TEST_CASE("the figures of one LED are not taken for the backlight's") {
  const auto found = read_from(general_table + optical_heading + R"(
   Forward voltage       VF        2.8       2.9       3.0       V
   Forward current       IF         -        20         -        mA
)");
  CHECK_FALSE(found.contains("rails.vled"));
  CHECK_FALSE(found.contains("backlight.current"));
}

TEST_CASE("uniformity with its formula, TON and TOFF, summed angles, and a unit in a row's name") {
  auto found = read_from(optical_heading + R"(
   Contrast ratio         CR       400       500        -
   Response time          TON       -        10        20        ms
                          TOFF      -        15        30        ms
   Luminance [cd/m2]      L        200       250        -
   Uniformity             U        70        75         -        %
   View angle, horizontal          120       140        -        deg
   View angle, vertical            100       120        -        deg
 Note 1: The uniformity is the least of 9 points over the most.
)");
  CHECK(found["limits.response_rise"] == "{typ: 10 ms, max: 20 ms}");
  CHECK(found["limits.response_fall"] == "{typ: 15 ms, max: 30 ms}");
  CHECK(found["limits.centre_luminance"] == "{min: 200 cd/m2, typ: 250 cd/m2}");
  CHECK(found["limits.uniformity_9"] == "{min: 70 %, typ: 75 %}");
  CHECK(found["method.uniformity"] == "min_over_max_percent");
  CHECK(found["limits.view_horizontal"] == "{min: 120 deg, typ: 140 deg}");
  CHECK(found["limits.view_vertical"] == "{min: 100 deg, typ: 120 deg}");
}

TEST_CASE("one time that stands beside both edges is left out") {
  const auto found = read_from(optical_heading + R"(
   Contrast ratio         CR       400       500        -
                          TON
   Response time                    -        30        40        ms
                          TOFF
)");
  CHECK(std::ranges::none_of(found, [](const auto& entry) { return contains(entry.first, "response"); }));
}

TEST_CASE("a heading in two languages, and rows in Chinese") {
  auto found = read_from(
      "|Item|Symbol|Min.|Typ.|Max.|Unit|\n|项目|符号|最小|中间|最大|单位|\n|对比度|CR|800|1000|-||\n"
      "|亮度|Lv|300|350|-|cd/m²|\n分辨率 480×800\n显示模式 常黑\n");
  CHECK(found["limits.contrast"] == "{min: 800, typ: 1000}");
  CHECK(found["limits.centre_luminance"] == "{min: 300 cd/m2, typ: 350 cd/m2}");
  CHECK(found["pixels"] == "[480, 800]");
  CHECK(found["mode"] == "normally_black");
}

TEST_CASE("where OCR has lost their symbols, the colours are known by their values") {
  std::string text = optical_heading;
  for (const auto* value : {"0.304", "0.320", "0.618", "0.368", "0.325", "0.603", "0.158", "0.096"}) {
    text += std::string{"                          Xe        -       "} + value + "       -\n";
  }
  auto sheet = read_sheet(text, "sheet.txt");
  for (auto& line : sheet.lines) {
    line.by_ocr = true;
  }
  const auto limits = draft_panel(sheet, step_keys()).limits;
  REQUIRE(limits.size() == 8);
  CHECK(limits[1].key.name == "white_y");
  CHECK(limits[2].key.name == "red_x");
  CHECK(limits[7].key.name == "blue_y");
}

TEST_CASE("decimal commas and full-width digits give the same values") {
  auto found = read_from(
      "Item\tMin.\tTyp.\tMax.\tUnit\nContrast ratio\t８００\t1,000\t-\t\nResponse time\t-\t25,5\t35\tms\n"
      "White x\t0,283\t0,313\t0,343\t\n");
  CHECK(found["limits.contrast"] == "{min: 800, typ: 1000}");
  CHECK(found["limits.response_total"] == "{typ: 25.5 ms, max: 35 ms}");
  CHECK(found["limits.white_x"] == "{min: 0.283, typ: 0.313, max: 0.343}");
}

TEST_CASE("a dealer's stamp makes no OLED of an LCD") {
  const auto table = optical_heading + "   Contrast ratio         CR       400       500        -\n";
  const std::string stamp{"Datasheets of LCD / PDP / OLED panels\n"};
  CHECK_FALSE(read_from(stamp + stamp + stamp + table).contains("backlight.drive"));
  CHECK(read_from("An AMOLED module\nDisplay mode AMOLED\n" + table)["backlight.drive"] == "none");
}

TEST_CASE("a sheet of several models asks which one, by chapter or by column") {
  const auto chapter = [](const std::string& model, const std::string& least) {
    return "Model: " + model + "\n" + optical_heading + "   Contrast ratio         CR       " + least +
           "       900        -\n\f";
  };
  const std::string columns{
      "                           AB070X1                   AB070X2\n"
      "   Item             Min.    Typ.    Max.      Min.    Typ.    Max.\n"
      "   Contrast ratio   400     900      -        700     900      -\n"};
  for (const auto& text : {chapter("AB070X1", "400") + chapter("AB070X2", "700"), columns}) {
    CHECK_MENTIONS(error_of([&] { return read_from(text); }), "Say which one is meant: AB070X1, AB070X2");
    CHECK(read_from(text, "AB070X1")["limits.contrast"] == "{min: 400, typ: 900}");
    CHECK(read_from(text, "ab070x2")["limits.contrast"] == "{min: 700, typ: 900}");
  }
}

}  // namespace panelqc::test
