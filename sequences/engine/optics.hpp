#pragma once

#include <optional>
#include <stop_token>
#include <vector>

#include "instruments/equipment.hpp"
#include "sequences/engine/journal.hpp"

namespace panelqc {

// A pattern, seen at a point.
struct Shot {
  Pattern pattern;
  Position position;
  Direction direction;

  friend bool operator==(const Shot&, const Shot&) = default;
};

enum class Order { planned, written };

class Readings {
public:
  void add(Shot shot, Light light) { taken_.emplace_back(std::move(shot), light); }
  [[nodiscard]] bool has(const Shot& shot) const;
  [[nodiscard]] const Light& at(const Shot& shot) const;

private:
  std::vector<std::pair<Shot, Light>> taken_;
};

// After the generator's acknowledgement, until even the tail of the slowest transition has died away.
[[nodiscard]] Seconds pattern_settling_time(const PanelSpec& panel, const Bench& bench);

// Puts patterns on the panel and the probe over it, and takes readings once both are at rest.
class Optics {
public:
  Optics(const PanelSpec& panel, const Bench& bench, const Equipment& equipment, Clock& clock, Journal& journal,
         std::stop_token stop, Order order);

  // Each returns once the panel shows it.
  void show(const Pattern& pattern);
  void aim(const Shot& shot);

  // Always a fresh reading, and it may be under range.
  [[nodiscard]] Reading read(const Shot& shot);
  // The same, but not kept: for watching a panel through many hours.
  [[nodiscard]] Reading glance(const Shot& shot);
  // At the centre. It draws nothing.
  void park();
  // At the centre, with the backlight off. It draws nothing.
  [[nodiscard]] Luminance read_ambient();
  // The bottom of the range of the meter that reads there.
  [[nodiscard]] Luminance darkest_at(Position position) const;
  // Under range is a fault.
  [[nodiscard]] Light measure(const Shot& shot);
  // Of whatever is on the screen.
  [[nodiscard]] Light measure_at(Position position);

  // In that order. Those that have been taken since the last `forget_readings` are not taken again.
  [[nodiscard]] const Readings& take(const std::vector<Shot>& shots);
  // For that step to find later. One that is under range is left for the step itself to run into.
  void take_ahead(const Shot& shot, const std::string& step);
  void forget_readings() { readings_ = {}; }

  void set_frame_rate(Hertz frame_rate) {
    frame_rate_ = frame_rate;
    synchronised_ = false;
  }
  [[nodiscard]] const Pattern& wanted() const { return wanted_; }

  // For when something else has driven the generator or the stage.
  void assume(Pattern shown);
  void forget_probe() {
    probe_.reset();
    direction_.reset();
  }

private:
  void keep(const Reading& reading);
  void draw(const Pattern& pattern);
  void wait_for_pattern();
  void place_probe(const Shot& shot, bool may_draw);
  [[nodiscard]] Terminal probe_at(Position position) const;
  [[nodiscard]] Pattern marker(Position position) const;

  const PanelSpec* panel_;
  const Bench* bench_;
  const Equipment* equipment_;
  Clock* clock_;
  Journal* journal_;
  std::stop_token stop_;
  Order order_;
  long turn_{};
  Hertz frame_rate_;
  bool synchronised_{true};
  std::optional<Pattern> drawn_;  // Unknown after a fault.
  Pattern wanted_{Pattern::white()};
  std::optional<Position> probe_;
  std::optional<Direction> direction_;
  Time settled_at_{};
  Readings readings_;
};

}  // namespace panelqc
