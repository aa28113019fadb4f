#include "formats/outgoing/column_matches.hpp"
#include "formats/outgoing/heading_keys.hpp"
#include "tests/specification/quality_station.hpp"

namespace panelqc::test {
namespace {

ValuesByPanel our_two_panels() {
  ValuesByPanel ours;
  for (const auto* serial : {"AB-001", "AB-002"}) {
    ours[serial] = {.serial = serial,
                    .values = {{"contrast", {.value = 600}},
                               {"white_luminance", {.value = 300, .unit = "cd/m2"}},
                               {"white_x", {.value = 0.31}},
                               {"red_x", {.value = 0.6}},
                               {"uniformity_5", {.value = 1.1}},
                               {"uniformity_13", {.value = 1.2}}}};
  }
  return ours;
}

std::string values_in(const std::string& csv, const std::vector<std::string>& given = {}) {
  const auto table = read_outgoing_table({"t.csv", csv}, {"AB-001", "AB-002"}).value;
  const auto matched = match_columns(table, our_two_panels(), given, OtherColumns::guess);
  std::string text;
  for (const auto& [serial, panel] : matched.value.panels) {
    text += serial;
    for (const auto& [key, measurement] : panel.values) {
      text += fmt::format(" {}={:.4g}", key, measurement.value);
    }
    text += fmt::format(" {};", panel.verdict ? name_of(*panel.verdict) : "");
  }
  return text;
}

}  // namespace

// The peak flows of Bland and Altman, Lancet 1986, who give a bias of -2.1 and a deviation of 38.8. The other figures
// are from SciPy 1.10: stats.t.interval, and odr with each pair left out in turn.
TEST_CASE("the agreement of two meters is as published, and as SciPy has it") {
  const std::array large{494., 395., 516., 434., 476., 557., 413., 442., 650.,
                         433., 417., 656., 267., 478., 178., 423., 427.};
  const std::array mini{512., 430., 520., 428., 500., 600., 364., 380., 658.,
                        445., 432., 626., 260., 477., 259., 350., 451.};
  std::vector<ValuePair> pairs;
  for (std::size_t i = 0; i < large.size(); ++i) {
    pairs.push_back({"", large[i], mini[i]});
  }
  const auto found = agreement_of(pairs);
  CHECK(found.bias == about(-2.1176471, 1e-6));
  CHECK(found.limits_of_agreement.max.value() == about(-2.1 + 1.96 * 38.8, 0.002));
  CHECK(found.bias_interval.min.value() == about(-22.048838, 1e-6));
  CHECK(found.bias_interval.max.value() == about(17.813544, 1e-6));
  CHECK(found.slope.value() == about(1.0299925, 1e-5));
  CHECK(found.intercept.value() == about(-15.68838, 1e-4));
  CHECK(found.slope_interval.min.value() == about(0.744279, 1e-4));
  CHECK(found.slope_interval.max.value() == about(1.315706, 1e-4));
  CHECK(found.explained == Explained::unknown);
}

TEST_CASE("our uncertainty explains only a bias that lies within it") {
  const auto explained = [](double first, double second) {
    return agreement_of({{"", 100 + first, 100, 3}, {"", 200 + second, 200, 3}, {"", 300 + first, 300, 3}}).explained;
  };
  CHECK(explained(2, 2.1) == Explained::yes);
  CHECK(explained(-5, -5.1) == Explained::no);
  CHECK(explained(1, 10) == Explained::perhaps);
  CHECK_FALSE(agreement_of({{"", 5, 4}, {"", 6, 4}, {"", 7, 4}}).slope);
}

TEST_CASE("a supplier's table gives the same values however it is laid out") {
  const std::string expected =
      "AB-001 contrast=610 red_x=0.61 white_luminance=305 white_x=0.312 PASS;AB-002 contrast=450 red_x=0.59 "
      "white_luminance=290 white_x=0.315 FAIL;";
  for (const auto* csv :
       {"S/N,CR,Luminance (cd/m2),Wx,Rx,Result\nAB-001,610,305,0.312,0.61,OK\nAB-002,450,290,0.315,0.59,NG\n",
        "OQC report\nModel: B140;Date: 2027-01-05\n\nNr;Seriennummer;Kontrast;Leuchtdichte;Weiß x;Rot "
        "x;Ergebnis\n;Einheit;;cd/m²\n;Min;500;255\n"
        "1;XY-900;700;300;0,3;0,6;i.O.\n2;ab001;610:1;305;0,312;0,61;i.O.\n3;AB002;450:1;290;0,315;0,59;n.i.O.\n;"
        "Mittel;586;298\n",
        ",,白色,,,红色,,\n,,亮度,色坐标,,色坐标,,\n序列号,对比度,,x,y,x,y,判定\nAB-001,610,305,0.312,0.33,0.61,0.35,"
        "合格\nAB-002,450,290,0.315,0.33,0.59,0.35,不合格\n",
        "No.,Item,,Spec,Unit,AB-001,AB-002,XY-900\n1,Contrast "
        "ratio,,>500,,610,450,1\n2,Brightness,,>74,fL,89.02,84.64,1\n3,White,x,,,0.312,0.315,1\n"
        "4,,y,,,0.33,0.33,1\n5,Red,x,,,0.61,0.59,1\n,Judgement,,,,Pass,Fail,Pass\n",
        "Serial,Item,Value,Unit,Verdict\nAB-001,Contrast,610,,PASS\nAB-001,Lv,305,nit,PASS\nAB-001,Wx,0.312,,PASS\nAB-"
        "001,Rx,0.61,,PASS\n"
        "AB-002,Contrast,450,,FAIL\nAB-002,Lv,290,nit,PASS\nAB-002,Wx,0.315,,PASS\nAB-002,Rx,0.59,,PASS\n"}) {
    INFO(csv);
    CHECK(values_in(csv) == expected);
  }
}

TEST_CASE("any serial may come first, digits may be full-width, and a cell that is no number is named") {
  CHECK(values_in("SN,CR,Wx\n样品甲,700,0.3\nAB-001,６１０,0.312") == "AB-001 contrast=610 white_x=0.312 ;");
  const auto read = read_outgoing_table({"t.csv", "SN,CR\nAB-001,about 610\nAB-002,450"}, {"AB-001", "AB-002"});
  CHECK_MENTIONS(read.guesses.at(0).text, "were left out: 1, such as \"about 610\"");
}

TEST_CASE("a column that is in doubt is asked about, and the answer settles it") {
  const auto question_on = [](const std::string& csv) { return error_of([&] { return values_in(csv); }); };
  CHECK_MENTIONS(question_on("SN,Uniformity\nAB-001,1.1"),
                 "t.csv:1: the column \"Uniformity\" could be any of uniformity_5, uniformity_13");
  CHECK(values_in("SN,Uniformity\nAB-001,1.1", {"uniformity=uniformity_13"}) == "AB-001 uniformity_13=1.1 ;");
  CHECK_MENTIONS(question_on("SN,CR,CR\nAB-001,610,620"), "both \"CR\" and \"CR #2\" could be contrast");
  CHECK(values_in("SN,CR,CR\nAB-001,610,620", {"CR #2=contrast"}) == "AB-001 contrast=620 ;");
  CHECK_MENTIONS(question_on("SN,Wx\nAB-001,313"), "has about 313, where our white_x is 0.31");
  CHECK(values_in("SN,Wx\nAB-001,313", {"Wx=white_x*0.001"}) == "AB-001 white_x=0.313 ;");
  CHECK_MENTIONS(question_on("SN,CR\nZZ-001,610"), "no serial of a panel");
  CHECK_MENTIONS(question_on("SN,Voltage\nAB-001,3"), "no column is of a key");
}

TEST_CASE("a heading of one point, of black or of a limit stands for no key") {
  for (const auto* heading : {"Luminance 3", "WHITE 1(左上) Wx", "DARK LV", "LOW GRAY WHITE-X", "RED LV", "CR spec",
                              "Luminance min", "Color Uniformity x"}) {
    CHECK_MESSAGE(keys_for_heading(heading).empty(), heading);
  }
  CHECK(keys_for_heading("Tr+Tf (ms)") == std::vector<std::string>{"response_total"});
  CHECK(keys_for_heading("CIE1931 Gy") == std::vector<std::string>{"green_y"});
}

TEST_CASE_FIXTURE(QualityStation, "a supplier's table is kept with its lot, and goes into the lot's report") {
  open_lot("L1", 3);
  test("S1", 480, {"--lot", "L1"});
  test("S2", 600, {"--lot", "L1"});
  test("S3", 700, {"--lot", "L1"});
  folder.write("oqc.csv", "Serial,Contrast\nS1,576\nS2,720\nS3,840\nS9,700\n");
  const auto version = json({"lot", "show", "L1"})["version"];
  CHECK(json({"correlate", "oqc.csv", "--dry-run"})["kept_with"].empty());
  const auto found = json({"correlate", "oqc.csv"});
  const auto& key = found["keys"][0];
  CHECK((key["key"] == "contrast" && key["pairs"] == 3));
  CHECK(key["bias"].get<double>() == about(0.2 * (480 + 600 + 700) / 3, 0.02));
  CHECK(key["slope"].get<double>() == about(1.2, 0.02));
  CHECK(found["disputes"] == R"([{"serial": "S1", "theirs": "PASS", "ours": "FAIL", "keys": ["contrast"]}])"_json);
  CHECK(json({"lot", "show", "L1"})["version"] > version);
  std::filesystem::remove(folder.path("oqc.csv"));
  cli({"lot", "report", "L1", "-o", "r.html"});
  CHECK_MENTIONS(folder.read("r.html"), "oqc.csv against our values");
  CHECK_MENTIONS(folder.read("r.html"), "Panels on which the verdicts differ");
  CHECK(cli({"verify"}).code == 0);
}

TEST_CASE_FIXTURE(QualityStation, "two of our own slots, or two stations, are compared in the same way") {
  for (const auto* serial : {"S1", "S2"}) {
    test(serial, 600, {"--bench", "sim-rack", "--slot", "1"});
    test(serial, 630, {"--bench", "sim-rack", "--slot", "2"});
    test(serial, 570, {"--db", "other.db"});
  }
  const auto bias_of = [&](const Arguments& arguments) {
    const auto keys = json(arguments)["keys"];
    return std::ranges::find(keys, "contrast", [](const auto& key) { return key["key"]; })
        ->at("bias")
        .template get<double>();
  };
  CHECK(bias_of({"correlate", "--slot", "1", "--with-slot", "2"}) == about(30, 0.15));
  CHECK(bias_of({"correlate", "--slot", "1", "--with-db", "other.db"}) == about(-30, 0.15));
  CHECK_MENTIONS(cli({"correlate", "--with-slot", "2"}).err, "no run is on both sides");
}

}  // namespace panelqc::test
