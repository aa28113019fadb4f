#include <fmt/format.h>

#include "instruments/drivers/meter/linked_meter.hpp"

// Photo Research PR-655 and PR-670, from their manuals.
namespace panelqc {
namespace {

class PhotoResearch final : public LinkedMeter {
public:
  explicit PhotoResearch(const DriverContext& context) : LinkedMeter{context} {
    link().set_pacing({.between_bytes = 50ms});
  }

  std::string raw(std::string_view line, const std::stop_token& stop) override {
    const auto first = ask(line, stop).line;
    return fmt::format("{}\n{}", first, trim(link().read_until_quiet(500ms)));  // A spectrum has many lines.
  }

  MeterReading read(Channel /*probe*/, const std::stop_token& stop) override {
    constexpr int too_little_light = -8;
    const auto reply = ask("M1", stop, too_little_light);
    if (reply.status == too_little_light) {
      return {.under_range = true};
    }
    // A unit other than 0 is an illuminance, from some other accessory than a lens.
    const auto fields = split(reply.line, ',');
    const auto value = [&](std::size_t field) {
      return number(fields.size() == 5 && trim(fields[1]) == "0" ? fields[field] : "", reply.line);
    };
    return reading({Luminance{value(2)}, {value(3), value(4)}}, false, reply.line);
  }

  void require_in_step(const std::stop_token& stop) override {
    if (const auto model = report("D111", stop); !model.starts_with("PR-")) {
      link().reject(model, "its model");
    }
  }

private:
  static constexpr Seconds patience = 60s;

  struct Reply {
    std::string line;
    int status{};
  };

  // PHOTO is answered only outside remote mode. No reading tells fL from cd/m2, so SU1 is sent every time.
  std::string set_up(const std::stop_token& stop) override {
    link().send("Q");
    link().clock().sleep_for(500ms, stop);
    link().ask("PHOTO", patience, stop);
    static_cast<void>(link().read_until("REMOTE MODE"));
    static_cast<void>(link().read_until("\n"));
    const auto model = report("D111", stop);
    if (!model.starts_with("PR-655") && !model.starts_with("PR-670")) {
      link().fail(coded("not_a_pr655", "this is a {}, but its driver is for the PR-655 and PR-670.", quote(model)));
    }
    for (const auto* setting : {"SU1", "SE0", "SN1", "SS0", "SO2"}) {
      ask(setting, stop);
    }
    require_fitted(accessories(stop));
    return fmt::format("Photo Research {}, serial {}", model, report("D110", stop));
  }

  // The report of the set-up begins with the lens and three add-on accessories, such as ND filters.
  std::vector<std::string> accessories(const std::stop_token& stop) {
    constexpr std::size_t places = 4;
    const auto reply = ask("D602", stop).line;
    const auto fields = split(reply, ',');
    if (fields.size() <= places) {
      link().reject(reply, "its set-up");
    }
    std::vector<std::string> stored;
    for (const auto field : std::span{fields}.subspan(1, places)) {
      if (const auto name = trim(field); name != "MS-75" && name != "None") {
        stored.emplace_back(name);
      }
    }
    return stored;
  }

  std::string report(std::string_view question, const std::stop_token& stop) {
    return std::string{trim(split(ask(question, stop).line, ',').back())};
  }

  Reply ask(std::string_view question, const std::stop_token& stop, int tolerated = 0) {
    link().ask(fmt::format("{}\r", question), patience, stop);
    const std::string line{trim(link().read_until("\n"))};
    const auto status = parse_integer(split(line, ',').front());
    if (!status) {
      link().reject(line, "a status");
    }
    if (status != 0 && status != tolerated) {
      link().fail(failure_of(question, std::to_string(*status),
                             {{"-1", "the light is not steady"},
                              {"-2", "the light is over its range"},
                              {"-1000", "it does not know the command"}}));
    }
    return {line, *status};
  }
};

}  // namespace

Driver photo_research() {
  return {.name = "photo-research-pr655",
          .role = Role::meter,
          .make = make_driver<PhotoResearch>,
          .own_keys = {"fitted"},
          .settings =
              "metric units; the observer of 1931; automatic exposure; no averaging; lens and filters as in the bench "
              "file"};
}

}  // namespace panelqc
