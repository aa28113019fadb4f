#pragma once

#include <functional>
#include <map>
#include <optional>
#include <random>
#include <vector>

#include "instruments/bench.hpp"
#include "instruments/sim/abuse_monitor.hpp"
#include "instruments/sim/history.hpp"
#include "instruments/sim/light_timeline.hpp"
#include "instruments/sim/miscalibration.hpp"
#include "instruments/sim/panel_model.hpp"
#include "instruments/supply/supply.hpp"

namespace panelqc::sim {

struct Options {
  TrueValues true_values;
  unsigned seed{1};
  bool instant{};  // No instrument takes any time, and the panel is warm at once.
  bool calibration_errors{};
  Seconds lit_before{};  // On an ageing rack, just now.
};

struct Draw {
  Load load;
  bool current_limited{};
};

// The panel on its fixture: all that the simulated instruments drive and see.
class Fixture {
public:
  Fixture(PanelSpec spec, const Bench& bench, const Options& options);
  Fixture(const Fixture&) = delete;
  Fixture& operator=(const Fixture&) = delete;

  // An instrument's output starts to move. VDD reaches the panel only through the load switch, if there is one.
  void drive(Line line, Volts voltage, Amperes limit, Time start, Seconds duration);
  // For a typical one, and the next time back again.
  void exchange_panel();

  void set_load_switch(bool closed, Time at);
  void set_dimming(Dimming dimming, Time at);
  // As the instrument that drives the line sees it.
  [[nodiscard]] Draw draw(Line line, Time moment) const;
  // As a probe at the panel's connector sees it. A shunt also sees the current that charges the panel's capacitors.
  [[nodiscard]] Volts voltage(Line line, Time moment) const { return sources_.at(line).voltage.at(moment); }
  [[nodiscard]] Amperes vdd_current(Time moment) const;

  void set_video(Time at, bool on, Resolution resolution, Hertz frame_rate);
  // Video reaches the panel only through the relay, if there is one.
  void set_video_relay(bool closed, Time at);
  void show(Time at, Picture picture);
  [[nodiscard]] const Picture& picture(Time moment) const { return pictures_.at(moment); }
  [[nodiscard]] std::optional<Bytes> read_edid(Time moment) const;

  // From the stage's centre.
  void move_probe(Time arrival, Offset to);
  [[nodiscard]] const History<Offset>::Change& last_move() const { return moves_.changes().back(); }
  [[nodiscard]] Time probe_placed_at() const { return probe_.changes().back().at; }
  void turn(Time arrival, Direction to) { direction_.add(arrival, to); }

  // Over whole frames and whole pulses of the backlight, as a meter sees it: on the stage, or fixed at that place.
  [[nodiscard]] Tristimulus light(Time moment, std::optional<Offset> fixed_at = std::nullopt) const;
  // Instant by instant around `moment`, in cd/m2, as a photodiode sees it.
  [[nodiscard]] std::function<double(Time)> fast_light(Time moment) const;

  // Gaussian, with a deviation of 1.
  [[nodiscard]] double noise() { return gaussian_(random_); }
  [[nodiscard]] Miscalibration miscalibrate(const Accuracy& stated);
  [[nodiscard]] Seconds delay(Seconds real) const { return options_.instant ? 0s : real; }
  [[nodiscard]] Time lit_since() const { return heat_.changes().back().at; }
  [[nodiscard]] AbuseMonitor& monitor() { return monitor_; }
  [[nodiscard]] const PanelSpec& spec() const { return spec_; }
  [[nodiscard]] PanelModel& model() { return model_; }

private:
  struct Source {
    Ramps voltage;
    Amperes limit;
  };
  struct Heat {
    double start{};  // From 0 for cold to 1 for warm.
    bool lit{};
  };

  void drive_pin(Line line, Volts voltage, Amperes limit, Time start, Seconds duration);
  void check_ratings(Line line, Volts voltage, Amperes limit);
  void check_dimming();
  [[nodiscard]] bool is_high(Line line, Time moment) const;
  [[nodiscard]] double dimmed(Time moment) const;
  [[nodiscard]] Draw draw_logic(Time moment) const;
  [[nodiscard]] Draw draw_backlight(Time moment) const;
  [[nodiscard]] LightTimeline timeline(Time moment, Position probe) const;
  [[nodiscard]] Position under(Offset offset) const;
  void pass_video(Time at);
  [[nodiscard]] double warmth(Time moment) const;
  // As a share of its warm and rated light.
  [[nodiscard]] double backlight(Time moment) const;

  PanelSpec spec_;
  Options options_;
  BacklightWiring wiring_;
  std::optional<LoadSwitch> load_switch_;
  bool probe_by_hand_;
  PanelModel model_;
  std::optional<PanelModel> set_aside_;
  AbuseMonitor monitor_;
  std::map<Line, Source> sources_;
  Source before_switch_;
  History<bool> closed_;
  History<Dimming> dimming_;
  History<bool> locked_;  // The panel has a video signal that it can show.
  bool sending_video_{};
  bool relay_closed_;
  Resolution resolution_;
  Hertz frame_rate_{60};
  History<Picture> pictures_;
  Offset origin_;
  History<Offset> moves_;
  History<Position> probe_;
  History<Direction> direction_;
  History<Heat> heat_;
  std::mt19937_64 random_;
  std::normal_distribution<double> gaussian_;
};

}  // namespace panelqc::sim
