#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "instruments/drivers.hpp"
#include "instruments/scope/scope.hpp"
#include "instruments/transport/scpi.hpp"

// Rigol DS1000Z, from its Programming Guide.
namespace panelqc {
namespace {

constexpr int channel_count = 4;
constexpr double divisions_across = 12;
constexpr double divisions_down = 8;
constexpr double finest_volts_per_division = 0.005;
constexpr Seconds arming_time = 3s;
constexpr Seconds poll_interval = 10ms;

double next_in_1_2_5(double least) {
  const double decade = std::pow(10, std::floor(std::log10(least)));
  for (const double step : {1, 2, 5}) {
    if (step * decade >= least * (1 - 1e-9)) {
      return step * decade;
    }
  }
  return 10 * decade;
}

// Channels share the memory.
std::size_t points_for(const CaptureRequest& request) {
  const std::size_t sharers = request.views.size() > 2 ? 4 : request.views.size();
  return (request.depth == Depth::deep ? 120'000 : 12'000) / sharers;
}

class RigolDs1000z final : public Scope {
public:
  explicit RigolDs1000z(const DriverContext& context)
      : scpi_{context.make_link(), "\n", {"DS1054Z", "DS1074Z", "DS1104Z", "DS1074Z Plus", "DS1104Z Plus"}} {}

  std::string open(const std::stop_token& stop) override { return scpi_.open(stop); }
  std::string raw(std::string_view command, const std::stop_token& stop) override { return scpi_.raw(command, stop); }

  void arm(const CaptureRequest& request, const std::stop_token& stop) override {
    request_ = request;
    scpi_.link().get_in_step(stop);
    scpi_.set(":RUN");  // The depth is refused while it is stopped.
    set_channels(stop);
    set_time(stop);
    // With no trigger wanted, its level goes where the signal is not.
    const auto& view = request.views.front();
    const auto trigger = request.trigger.value_or(Trigger{view.channel, Slope::rising, view.top});
    scpi_.set(":TRIG:MODE EDGE");
    scpi_.set(fmt::format(":TRIG:EDGE:SOUR CHAN{}", trigger.channel.number));
    scpi_.set(fmt::format(":TRIG:EDGE:SLOP {}", trigger.slope == Slope::rising ? "POS" : "NEG"));
    scpi_.set(fmt::format(":TRIG:EDGE:LEV {:.6g}", trigger.level.value));
    scpi_.require_no_error(stop);
    scpi_.set(":SING");
    // Just after :SING the state may still be the old STOP, so only WAIT shows that it is armed.
    if (!reaches("WAIT", length_ + arming_time, stop) && request.trigger) {
      scpi_.link().fail("it did not arm, or triggered before anything had changed.");
    }
    if (!request.trigger) {
      scpi_.set(":TFOR");
    }
  }

  std::vector<Capture> fetch(Seconds patience, const std::stop_token& stop) override {
    std::vector<Capture> captures;
    if (reaches("STOP", patience + length_, stop)) {
      for (const auto& view : request_.views) {
        captures.push_back(download(view.channel, stop));
      }
    }
    return captures;
  }

private:
  void set_number(const std::string& header, double value, double tolerance, const std::stop_token& stop) {
    scpi_.set(fmt::format("{} {:.6g}", header, value));
    scpi_.expect(header + "?", value, tolerance, stop);
  }

  void set_channels(const std::stop_token& stop) {
    for (int n = 1; n <= channel_count; ++n) {
      const auto view = std::ranges::find(request_.views, Channel{n}, &ScopeView::channel);
      scpi_.set(fmt::format(":CHAN{}:DISP {}", n, view != request_.views.end() ? 1 : 0));
      if (view == request_.views.end()) {
        continue;
      }
      const double scale =
          next_in_1_2_5(std::max((view->top - view->bottom).value / divisions_down, finest_volts_per_division));
      set_number(fmt::format(":CHAN{}:PROB", n), 1, 0, stop);
      scpi_.set(fmt::format(":CHAN{}:COUP {}", n, view->ac_coupled ? "AC" : "DC"));
      scpi_.expect(fmt::format(":CHAN{}:COUP?", n), view->ac_coupled ? "AC" : "DC", stop);
      scpi_.set(fmt::format(":CHAN{}:BWL 20M", n));
      set_number(fmt::format(":CHAN{}:SCAL", n), scale, scale / 100, stop);
      set_number(fmt::format(":CHAN{}:OFFS", n), -(view->top + view->bottom).value / 2, scale / 4, stop);
    }
  }

  void set_time(const std::stop_token& stop) {
    const double scale = next_in_1_2_5((request_.before_trigger + request_.after_trigger).count() / divisions_across);
    length_ = Seconds{scale * divisions_across};
    scpi_.set(":TIM:MODE MAIN");
    scpi_.set(":ACQ:TYPE NORM");
    set_number(":TIM:MAIN:SCAL", scale, scale / 100, stop);
    set_number(":TIM:MAIN:OFFS", (length_ / 2 - request_.before_trigger).count(), scale / 10, stop);
    set_number(":ACQ:MDEP", static_cast<double>(points_for(request_)), 0, stop);
  }

  bool reaches(std::string_view state, Seconds patience, const std::stop_token& stop) {
    const Names states{"RUN", "WAIT", "TD", "AUTO", "STOP"};
    auto& clock = scpi_.link().clock();
    for (const auto deadline = clock.now() + patience; clock.now() < deadline; clock.sleep_for(poll_interval, stop)) {
      if (states[scpi_.choice(":TRIG:STAT?", states, stop)] == state) {
        return true;
      }
    }
    return false;
  }

  Capture download(Channel channel, const std::stop_token& stop) {
    const auto points = points_for(request_);
    scpi_.set(fmt::format(":WAV:SOUR CHAN{}", channel.number));
    scpi_.expect(":WAV:SOUR?", fmt::format("CHAN{}", channel.number), stop);
    scpi_.set(":WAV:MODE RAW");
    scpi_.set(":WAV:FORM BYTE");
    scpi_.set(":WAV:STAR 1");
    scpi_.set(fmt::format(":WAV:STOP {}", points));
    const auto preamble = scpi_.query(":WAV:PRE?", stop);
    const auto fields = split(preamble, ',');
    const auto field = [&](std::size_t index) {
      const auto value = fields.size() == 10 ? parse_scpi_number(fields[index]) : std::nullopt;
      if (!value) {
        scpi_.link().reject(preamble, "a preamble");
      }
      return *value;
    };
    // Some firmware gives the screen's count of points here. What must hold is that the record spans the screen.
    const Seconds interval{field(4)};
    if (field(0) != 0 || field(7) <= 0 || std::abs(interval * points / length_ - 1) > 0.002) {
      scpi_.link().reject(preamble, fmt::format("the preamble of {} bytes over {}", points, to_string(length_)));
    }
    Capture capture{.volts = {.interval = interval}, .trigger_time = Seconds{-field(5)}, .resolution = {field(7)}};
    const double zero = field(8) + field(9);
    for (const unsigned char code : scpi_.block(":WAV:DATA?", points, stop)) {
      capture.volts.samples.push_back((code - zero) * capture.resolution.value);
      capture.clipped = capture.clipped || code == 0 || code == 255;
    }
    return capture;
  }

  Scpi scpi_;
  CaptureRequest request_;
  Seconds length_{};
};

}  // namespace

Driver rigol_ds1000z() {
  return {.name = "rigol-ds1000z",
          .role = Role::scope,
          .make = make_driver<RigolDs1000z>,
          .port = 5555,
          .channels = {1, channel_count}};
}

}  // namespace panelqc
