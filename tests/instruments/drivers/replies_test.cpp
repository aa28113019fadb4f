#include <yaml-cpp/yaml.h>

#include "instruments/drivers/scope/scpi_scope.hpp"
#include "tests/support/driving.hpp"

// Example replies from real instruments and from manuals. Each takes the simulator's place for its one command.
namespace panelqc::test {
namespace {

struct Example {
  explicit Example(const YAML::Node& node)
      : model{node["model"].Scalar()}, command{trim(node["command"].Scalar())}, means{node["means"]} {
    // The file's characters stand for single bytes, and arrive in UTF-8.
    const auto text = node["reply"].Scalar();
    for (std::size_t i = 0; i < text.size(); ++i) {
      const auto byte = static_cast<unsigned char>(text[i]);
      reply += byte < 0xC2 ? text[i] : static_cast<char>(byte % 4 * 64 + static_cast<unsigned char>(text[++i]) % 64);
    }
    if (model.starts_with("Rigol")) {
      std::erase_if(command, [](char c) { return c >= 'a' && c <= 'z'; });  // To SCPI's short form.
    }
  }

  [[nodiscard]] std::string driver() const {
    const std::vector<std::pair<std::string, std::string>> by_model{{"DP8", "rigol-dp800"},
                                                                    {"DS10", "rigol-ds1000z"},
                                                                    {"GRBL", "grbl"},
                                                                    {"E363", "keysight-e36300"},
                                                                    {"HMP", "rs-hmp"},
                                                                    {"NGE", "rs-nge100"},
                                                                    {"KA3005P", "korad-ka3005p"},
                                                                    {"Infinii", "keysight-infiniivision"},
                                                                    {"DG10", "rigol-dg1000z"},
                                                                    {"USB relay", "numato-relay"},
                                                                    {"GPIO", "numato-gpio"},
                                                                    {"hwmon", "hwmon"},
                                                                    {"Zaber", "zaber"},
                                                                    {"CA-410", "konica-minolta-ca410"},
                                                                    {"CA-310", "konica-minolta-ca310"},
                                                                    {"BM-7A", "topcon-bm7a"},
                                                                    {"Admesy MSE", "admesy"},
                                                                    {"PR-655", "photo-research-pr655"},
                                                                    {"K-10", "klein-k10"},
                                                                    {"CS-2000", "konica-minolta-cs2000"}};
    const auto found = std::ranges::find_if(by_model, [&](const auto& row) { return contains(model, row.first); });
    return found != by_model.end() ? found->second : "";
  }

  // Our moves go elsewhere, our MES,1 is MES,2 without X, Y and Z, and a sensor's file is in some folder.
  [[nodiscard]] bool answers(std::string_view heard) const {
    return heard == command || (contains(command, "G0 ") && contains(heard, "G0 ")) ||
           (command == "MES,2" && heard == "MES,1" && reply.starts_with("ER")) || heard.ends_with("/" + command);
  }

  // Well formed, but from a meter in a mode or unit that we did not set, of no real colour, or from a stage or a scope
  // that has not come to rest.
  [[nodiscard]] bool must_be_refused() const {
    return means["mode"].as<int>(0) == 7 || means["x"].as<double>(0) < 0 || means["unit"].IsDefined() ||
           (model == "CA-310" && means["flicker"].IsDefined()) || means["code"].as<int>(0) < 0 ||
           (model.starts_with("GRBL") && means["state"].as<std::string>("Idle") != "Idle") ||
           (command == ":TRIG:STAT?" && reply != "STOP\n") || means["running"].IsDefined() ||
           means["depth"].IsDefined();
  }

  std::string model;
  std::string command;
  std::string reply;
  const YAML::Node means;
};

// Puts the stage's or the tilt's target where the example says that it is.
std::string bench_for(const Example& example) {
  const auto& at = example.means["mpos"];
  const auto centre = at.IsDefined() ? fmt::format("centre: [{} mm, {} mm], ", at[0].Scalar(), at[1].Scalar()) : "";
  return edited(edited(bench_with(example.driver()), "travel:", centre + "travel:"), "accuracy: {angle",
                "horizontal: {device: 1, normal: 3 deg}, accuracy: {angle");
}

// A waveform is made as long as the driver asks by repeating the example's bytes, on the scale that its note gives.
sim::Reply waveform_reply(const Example& example, std::string_view heard, sim::Reply reply) {
  if (auto fields = split(reply.bytes, ','); heard == ":WAV:PRE?" && fields.size() == 10) {
    fields.resize(7);
    return {fmt::format("{},{}\n", fmt::join(fields, ","),
                        example.model.starts_with("Rigol") ? "0.04,-75,127" : "0.02,1.5,128")};
  }
  const auto header = 2 + static_cast<std::size_t>(example.reply[1] - '0');
  const auto samples = example.reply.substr(header, example.reply.size() - header - 1);
  for (std::size_t i = header; heard == example.command && i + 1 < reply.bytes.size() && !samples.empty(); ++i) {
    reply.bytes[i] = samples[(i - header) % samples.size()];
  }
  return heard == example.command && samples.empty() ? sim::Reply{example.reply} : reply;
}

void check_preamble(const Example& example) {
  const auto found = parse_preamble(trim(example.reply));
  REQUIRE(found.has_value() == !example.means["error"].IsDefined());
  if (found) {
    for (const auto& [name, value] : {std::pair{"points", found->points},
                                      {"xincrement", found->x_increment},
                                      {"xorigin", found->x_origin},
                                      {"xreference", found->x_reference},
                                      {"yincrement", found->y_increment},
                                      {"yorigin", found->y_origin},
                                      {"yreference", found->y_reference}}) {
      CHECK(value == example.means[name].as<double>());
    }
  }
}

void check_meaning(const YAML::Node& means, Understood found) {
  for (const auto& entry : means) {
    const auto& key = entry.first.Scalar();
    const auto& value = entry.second;
    INFO(key);
    if (key == "probes") {
      check_meaning(value[0], found);
    } else if (key == "volts" && value.IsSequence()) {
      for (std::size_t i = 0; i < value.size(); ++i) {
        CHECK(found.values.at(fmt::format("volts{}", i)) == doctest::Approx(value[i].as<double>()));
      }
    } else if (found.values.contains(key)) {
      CHECK(found.values[key] == doctest::Approx(value.as<double>(value.as<bool>(false) ? 1 : 0)).epsilon(1e-3));
    } else if (key == "model" || key == "probe_model" || key == "serial" || key == "firmware" || key == "version") {
      CHECK_MENTIONS(found.identity, value.Scalar());
    } else if (key == "zero" || (key == "mode" && !parse_integer(value.Scalar()))) {
      CHECK(found.mode == value.Scalar());
    } else if (key == "flags") {
      CHECK(found.values["drifted"] * 2 + found.values["under_range"] * 4 == value.as<int>());
    }
  }
}

sim::Reply reply_with(const Example& example, std::string_view heard, const std::function<sim::Reply()>& carry_out) {
  // The simulator would say the first line of these at once, so it does not hear them.
  if ((example.command == "ST" || example.command == "MEAS,1") &&
      (heard == example.command || heard.starts_with("MEDR"))) {
    return {heard == example.command ? example.reply : "OK00,0.3,0.3,1\r"};
  }
  auto reply = carry_out();
  if (example.command == ":WAV:DATA?") {
    return waveform_reply(example, heard, reply);
  }
  if (example.means["warning"].as<std::string>("") == "FS") {
    reply.bytes = replace_all(reply.bytes, " -- ", " FS ");  // A device that has stalled says so in each reply.
  }
  if (heard == ":AER?" && !contains(reply.bytes, "1")) {
    return reply;  // It is not armed yet.
  }
  const auto echoed = example.model.starts_with("Numato") ? heard.size() : 0;
  return example.answers(heard) ? sim::Reply{example.reply.substr(echoed)} : reply;
}

// Returns whether the driver sends that command.
bool check_example(const Example& example) {
  Solo solo{example.driver(), bench_for(example)};
  int uses = 0;
  int clears = 0;
  solo.simulated.intercept([&](auto, std::string_view heard, const auto& carry_out) {
    uses += example.answers(heard) ? 1 : 0;
    clears += contains(heard, "PROT:CLE") ? 1 : 0;
    return heard == "relay read 0" && uses > 1 ? carry_out() : reply_with(example, heard, carry_out);
  });
  auto found = drive(solo);
  found.values["tripped"] = clears;
  INFO(found.fault);
  CHECK((uses > 0 || found.fault.empty()));
  if (uses > 0 && (example.means["error"].IsDefined() || example.must_be_refused())) {
    CHECK((!found.fault.empty() || found.values["under_range"] + found.values["clipped"] > 0));
  } else if (uses > 0) {
    CHECK(found.fault.empty());
    check_meaning(example.means, found);
  }
  return uses > 0;
}

TEST_CASE("each example reply to a command that we send is taken for what it means" * needs_shared_data()) {
  std::set<std::string> never_sent;
  int checked = 0;
  for (const auto* file : {"protocols/bench-replies.yaml", "protocols/light-meter-replies.yaml"}) {
    for (const auto& node : YAML::LoadFile(shared(file))) {
      const Example example{node};
      INFO(example.model, ": ", example.command, " -> ", quote(example.reply));
      if (example.command == ":WAV:PRE?") {
        check_preamble(example);
      } else if (example.driver().empty() || !check_example(example)) {
        never_sent.insert(example.command);
        continue;
      }
      ++checked;
    }
  }
  MESSAGE(checked, " replies were checked");
  CHECK(never_sent == std::set<std::string>{"",
                                            "$X",
                                            "*OPC?",
                                            "/1 system reset",
                                            ":APPL? CH1",
                                            ":INFO:MODEL?",
                                            ":MEAS:CURR? CH1",
                                            ":MEAS:ITEM? RTIM",
                                            ":OUTP:OCP:QUES? CH1",
                                            ":OUTP:OCP:VAL? CH1",
                                            ":OUTP:TRAC? CH3",
                                            ":SAMP:Y 3,0",
                                            ":VOLT?",
                                            "D2",
                                            "D4",
                                            "D6",
                                            "FUSE:DELay?",
                                            "IDQ",
                                            "MDR,0",
                                            "MES",
                                            "MES,2",
                                            "PSC,1",
                                            "XX",
                                            "Z"});
}

}  // namespace
}  // namespace panelqc::test
