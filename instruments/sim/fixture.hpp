#pragma once

#include <map>
#include <optional>
#include <random>
#include <vector>

#include "instruments/bench.hpp"
#include "instruments/sim/abuse_monitor.hpp"
#include "instruments/sim/history.hpp"
#include "instruments/sim/panel_model.hpp"
#include "instruments/supply/supply.hpp"

namespace panelqc::sim {

struct Options {
  TrueValues true_values;
  unsigned seed{1};
  bool instant{};  // No instrument takes any time, and the panel is warm at once.
};

struct Draw {
  Load load;
  bool current_limited{};
};

// The light under the probe while the probe stays where it is. It is cheap to ask many times.
class LightTimeline {
public:
  void add(Time at, Tristimulus target, const PanelModel& model);
  [[nodiscard]] Tristimulus at(Time moment) const;

private:
  struct Turn {
    Time start;
    Tristimulus from;
    Tristimulus to;
    Seconds time_constant{};
  };
  std::vector<Turn> turns_;
};

// The panel on its fixture: all that the simulated instruments drive and see.
class Fixture {
public:
  Fixture(PanelSpec spec, const Bench& bench, const Options& options);
  Fixture(const Fixture&) = delete;
  Fixture& operator=(const Fixture&) = delete;

  // A supply channel starts to move.
  void drive(Line line, Volts voltage, Amperes limit, Time start, Seconds duration);
  [[nodiscard]] Draw draw(Line line, Time moment) const;

  void set_video(Time at, bool on, Resolution resolution);
  void show(Time at, Picture picture);
  [[nodiscard]] std::optional<Bytes> read_edid(Time moment) const;

  // The probe is at `from` until it arrives.
  void move_probe(Time arrival, Offset to);

  [[nodiscard]] LightTimeline timeline(Time moment) const;
  // The backlight, as a share of its warm and rated light.
  [[nodiscard]] double backlight(Time moment) const;
  [[nodiscard]] Tristimulus light(Time moment) const { return timeline(moment).at(moment) * backlight(moment); }

  // Gaussian, with a deviation of 1.
  [[nodiscard]] double noise() { return gaussian_(random_); }
  [[nodiscard]] Seconds delay(Seconds real) const { return instant_ ? 0s : real; }
  [[nodiscard]] AbuseMonitor& monitor() { return monitor_; }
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

  [[nodiscard]] Volts voltage(Line line, Time moment) const { return sources_.at(line).voltage.at(moment); }
  [[nodiscard]] Draw draw_backlight(Time moment) const;
  [[nodiscard]] bool enabled(Time moment) const;
  [[nodiscard]] double warmth(Time moment) const;
  void check_ratings(Line line, Volts voltage, Amperes limit);

  PanelSpec spec_;
  PanelModel model_;
  bool instant_;
  bool has_enable_;
  bool probe_by_hand_;
  AbuseMonitor monitor_;
  std::map<Line, Source> sources_{{Line::vdd, {}}, {Line::vled, {}}, {Line::enable, {}}};
  bool video_on_{};
  History<bool> locked_;  // The panel has a video signal that it can show.
  History<Picture> pictures_;
  History<Position> probe_;
  History<Heat> heat_;
  std::mt19937_64 random_;
  std::normal_distribution<double> gaussian_;
};

}  // namespace panelqc::sim
