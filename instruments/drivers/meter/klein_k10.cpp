#include <cmath>
#include <valarray>

#include <fmt/format.h>

#include "instruments/drivers/meter/linked_meter.hpp"

// Klein K-10 and K-10A. docs/instruments.md names the sources.
namespace panelqc {
namespace {

// A sign bit, fifteen bits of mantissa, and a signed byte of exponent.
double klein_number(std::string_view bytes) {
  const unsigned high = static_cast<unsigned char>(bytes[0]);
  const unsigned mantissa = (high & 0x7FU) * 256 + static_cast<unsigned char>(bytes[1]);
  return std::ldexp(high > 0x7F ? -1.0 * mantissa : mantissa, static_cast<signed char>(bytes[2]) - 16);
}

class KleinK10 final : public LinkedMeter {
public:
  using LinkedMeter::LinkedMeter;

  std::string raw(std::string_view line, const std::stop_token& stop) override {
    link().ask(fmt::format("{}\r", line), patience, stop);
    const auto echo = link().read_exactly(2);
    const auto rest = link().read_until_quiet(1s);
    return fmt::format("{} {:02X}", echo, fmt::join(std::vector<unsigned char>{rest.begin(), rest.end()}, " "));
  }

  // Its noise is high in the dark, so a dim reading is the mean of many.
  MeterReading read(Channel /*probe*/, const std::stop_token& stop) override {
    constexpr double dim = 2;
    constexpr int dim_samples = 20;
    auto sum = sample(stop);
    const int count = sum[1] < dim ? dim_samples : 1;
    for (int taken = 1; taken < count; ++taken) {
      sum += sample(stop);
    }
    const Chromaticity colour = sum.sum() > 0 ? Chromaticity{sum[0] / sum.sum(), sum[1] / sum.sum()} : Chromaticity{};
    return reading({Luminance{sum[1] / count}, colour}, false, fmt::format("X {}, Y {}, Z {}", sum[0], sum[1], sum[2]));
  }

  void require_in_step(const std::stop_token& stop) override { ask("P0", 16, stop); }

private:
  static constexpr Seconds patience = 2s;

  struct Reply {
    std::string data;
    char status{};
  };

  std::string set_up(const std::stop_token& stop) override {
    link().ask("P0\r", patience, stop);
    static_cast<void>(link().read_until("P0"));
    const auto name = rest_of_reply(16).data;
    if (!name.starts_with("K-10") && !name.starts_with("K10")) {
      link().fail(coded("not_a_k10", "this is a {}, but its driver is for the K-10.", quote(trim(name.substr(0, 7)))));
    }
    ask("L0", 0, stop);  // Its status may be left over from a reading.
    require_good("J8", ask("J8", 0, stop).status);
    return fmt::format("Klein {}, serial {}", trim(name.substr(0, 7)), trim(name.substr(7)));
  }

  // While it changes range, it asks to be asked again.
  std::valarray<double> sample(const std::stop_token& stop) {
    auto reply = ask("N5", 10, stop);
    for (int again = 0; again < 4 && (reply.status == 'u' || reply.status == 'v'); ++again) {
      reply = ask("N5", 10, stop);
    }
    require_good("N5", reply.status);
    const std::string_view data = reply.data;
    return {klein_number(data), klein_number(data.substr(3)), klein_number(data.substr(6))};
  }

  void require_good(std::string_view question, char status) {
    if (status != '0') {
      link().fail(failure_of(question, {&status, 1},
                             {{"L", "its aiming lights are on"},
                              {"w", "the light is over its range"},
                              {"b", "its black level needs calibrating"}}));
    }
  }

  Reply ask(std::string_view question, std::size_t size, const std::stop_token& stop) {
    link().ask(fmt::format("{}\r", question), patience, stop);
    if (const auto echo = link().read_exactly(2); echo != question) {
      link().reject(echo, "its echo");
    }
    return rest_of_reply(size);
  }

  // The data may hold any byte, so it is read by length.
  Reply rest_of_reply(std::size_t size) {
    const auto bytes = link().read_exactly(size + 3);
    if (bytes[size] != '<' || bytes.back() != '>') {
      link().reject(bytes, "a K-10's reply");
    }
    return {bytes.substr(0, size), bytes[size + 1]};
  }
};

}  // namespace

Driver klein_k10() { return {.name = "klein-k10", .role = Role::meter, .make = make_driver<KleinK10>}; }

}  // namespace panelqc
