#include "metrology/signal/edges.hpp"

#include <random>

#include "metrology/signal/clipping.hpp"
#include "tests/support/checks.hpp"

namespace panelqc::test {
namespace {

using Shape = std::function<double(double ms)>;

Waveform sampled(const Shape& shape, double noise = 0, double length_ms = 420, double interval_ms = 0.02) {
  std::mt19937 random{1};
  std::normal_distribution<double> gaussian;
  Waveform capture{.interval = Milliseconds{interval_ms}};
  for (int i = 0; i * interval_ms < length_ms; ++i) {
    capture.samples.push_back(shape(i * interval_ms) + noise * gaussian(random));
  }
  return capture;
}

// Bright and dark for 100 ms each. A first-order edge takes tau ln 9: 12 ms up and 7 ms down.
double flashing(double ms) {
  const double since = std::fmod(ms + 180, 200);
  return since < 100 ? 1 - std::exp(-since * std::log(9) / 12) : std::exp(-(since - 100) * std::log(9) / 7);
}

void check_flashing(const Waveform& capture, double tolerance) {
  const auto found = find_edges(capture);
  REQUIRE_MESSAGE(found.edges.size() == 4, found.why_none);
  CHECK(found.mean_duration(Slope::rising).value() / 1ms == about(12, tolerance));
  CHECK(found.mean_duration(Slope::falling).value() / 1ms == about(7, tolerance));
}

}  // namespace

TEST_CASE("first-order edges, clean and noisy") {
  check_flashing(sampled(flashing), 0.003);
  check_flashing(sampled(flashing, 0.01), 0.02);
  check_flashing(sampled(flashing, 0, 420, 0.25), 0.02);
}

TEST_CASE("a straight ramp takes four fifths of its length, and has no edge the other way") {
  const auto found = find_edges(sampled([](double ms) { return std::clamp((ms - 30) / 10, 0.0, 1.0); }, 0, 100));
  CHECK(found.mean_duration(Slope::rising).value() / 1ms == about(8, 0.002));
  CHECK_FALSE(found.mean_duration(Slope::falling));
}

TEST_CASE("an overshoot does not move the final level") {
  // It rises by a tenth of the step each millisecond to 160 %, and then relaxes.
  const auto found = find_edges(
      sampled([](double ms) { return ms < 46 ? std::max(0.0, (ms - 30) / 10) : 1 + 0.6 * std::exp((46 - ms) / 4); },
              0.003, 120));
  CHECK(found.mean_duration(Slope::rising).value() / 1ms == about(8, 0.01));
}

TEST_CASE("spikes larger than the step are ignored") {
  check_flashing(sampled([](double ms) { return flashing(ms) + (std::fmod(ms, 6.94) < 0.05 ? 3 : 0); }, 0.003), 0.02);
}

TEST_CASE("edges are timed through backlight PWM") {
  for (const double hertz : {200.0, 240.0, 1000.0, 1234.0, 4321.0}) {
    for (const double depth : {0.3, 1.0}) {
      CAPTURE(hertz);
      CAPTURE(depth);
      const auto pulse = [=](double ms) { return std::fmod(ms * hertz / 1000 + 0.313, 1) < 0.6 ? 1 : 1 - depth; };
      check_flashing(sampled([=](double ms) { return 0.05 + (0.01 + flashing(ms)) * pulse(ms); }, 0.003), 0.04);
    }
  }
}

TEST_CASE("what has no complete edge gives a reason, not a number") {
  CHECK_MENTIONS(find_edges(sampled([](double) { return 1; })).why_none, "flat");
  CHECK_MENTIONS(find_edges(sampled([](double) { return 0; }, 0.01)).why_none, "flat");
  CHECK_MENTIONS(find_edges(sampled([](double ms) { return std::fmod(ms, 5) < 2.5 ? 1 : 0; }, 0.01)).why_none, "flat");
  CHECK_MENTIONS(find_edges(sampled([](double ms) { return std::sin(ms * 0.377); }, 0.01)).why_none, "flat");
  CHECK_MENTIONS(find_edges(sampled(flashing, 0.002, 36)).why_none, "cut short");
  CHECK_MENTIONS(find_edges(sampled([](double ms) { return 1 + ms / 400; }, 0.002)).why_none, "not steady");
  CHECK_MENTIONS(find_edges(sampled([](double ms) { return std::fmod(ms, 10) < 1 ? flashing(ms) : 0; })).why_none,
                 "too far apart");
}

TEST_CASE("clipping is seen at either end") {
  const auto limited = [](double least, double most) {
    auto samples = sampled(flashing, 0.005).samples;
    std::ranges::transform(samples, samples.begin(), [=](double sample) { return std::clamp(sample, least, most); });
    return samples;
  };
  CHECK(looks_clipped(limited(-1, 0.8)));
  CHECK(looks_clipped(limited(0.1, 2)));
  CHECK_FALSE(looks_clipped(limited(-1, 2)));
  CHECK_FALSE(looks_clipped(sampled(flashing).samples));
  CHECK_FALSE(looks_clipped(sampled([](double ms) { return std::clamp((ms - 30) / 10, 0.0, 1.0); }).samples));
  CHECK(looks_clipped(sampled([](double ms) { return std::min(4095.0, std::round(5000 * flashing(ms))); }).samples));
}

}  // namespace panelqc::test
