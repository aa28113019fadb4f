#pragma once

#include <map>
#include <optional>
#include <set>
#include <stop_token>
#include <vector>

#include "instruments/roles/meter.hpp"
#include "instruments/session/equipment.hpp"
#include "sequences/power/power.hpp"
#include "sequences/step/evidence.hpp"
#include "sequences/step/journal.hpp"
#include "sequences/step/steady_lights.hpp"

namespace panelqc {

// A pattern, seen at a point.
struct Shot {
  Pattern pattern;
  Position position;
  Direction direction;

  friend bool operator==(const Shot&, const Shot&) = default;
};

struct Darkness {
  Luminance luminance;
  bool is_upper_bound{};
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

// The time from the generator's acknowledgement until even the tail of the slowest transition has died away.
[[nodiscard]] Seconds pattern_settling_time(const PanelSpec& panel, const Bench& bench);

// Puts patterns on the panel and the probe over it, and takes readings once both are at rest. Each goes into the
// evidence, with the state in which it was taken.
class Optics {
public:
  Optics(const PanelSpec& panel, const Bench& bench, const Equipment& equipment, Clock& clock, Journal& journal,
         Power& power, Evidence& evidence, std::stop_token stop, Order order);

  // Each returns once the panel shows it.
  void show(const Pattern& pattern);
  void aim(const Shot& shot);

  // Always a fresh reading, and it may be under range. It is usually filed under the running step.
  [[nodiscard]] Reading read(const Shot& shot, const std::string& filed_under = {});
  // This reading is not kept, which suits watching a panel through many hours.
  [[nodiscard]] Reading read_unrecorded(const Shot& shot);
  // Until it is called with no name, every reading is filed under that. Those of an early look are left for the caller
  // to commit.
  void file_all_under(std::string step) { filed_under_ = std::move(step); }
  // Puts the probe at the centre, and draws nothing.
  void park();
  // A motorised stage that is this slot's own takes the probe to its far corner, out of the way of hands and of a
  // camera.
  void clear_the_glass();
  // With the backlight off: at the centre, or wherever an operator has put the probe. It draws nothing.
  void read_room_light();
  void forget_room_light() { room_light_.reset(); }
  // It is below zero if the meter was zeroed with light on it.
  [[nodiscard]] std::optional<Luminance> room_light() const { return room_light_; }
  [[nodiscard]] Time room_read_at() const { return room_read_at_; }
  [[nodiscard]] const std::optional<Observation>& last_black() const { return last_black_; }

  // Whether a light has jumped while it was read. The panel itself may have done that.
  [[nodiscard]] bool has_seen_jump() const { return has_seen_jump_; }

  // Throws unless the readings since the last call each answered their own question.
  void require_in_step();

  // The state that the panel is in now.
  [[nodiscard]] Observation observe() const;
  [[nodiscard]] Time settled_at() const { return settled_at_; }
  void settle_again() { settled_at_ = clock_->now() + pattern_settling_time(*panel_, *bench_); }
  // The bottom of the range of the meter that reads there.
  [[nodiscard]] Luminance darkest_at(Position position) const;
  // How far readings of that luminance may differ, and still count as one steady light.
  [[nodiscard]] Luminance steady_within(Luminance luminance, Position position) const;
  // Under range is a fault, and so is a light that is not steady.
  [[nodiscard]] Light measure(const Shot& shot);
  // The same for black. On a panel with a true black, it may be under the meter's range, whose bottom is then given.
  [[nodiscard]] Darkness measure_black(Position position, Direction direction = {});
  // Measures whatever is on the screen.
  [[nodiscard]] Light measure_at(Position position);

  // Takes the readings in that order. One that has been taken since the last `forget_readings` is not taken again.
  [[nodiscard]] const Readings& take(const std::vector<Shot>& shots);
  // Takes a reading for that step to find later. One that is under range is left for the step itself to run into.
  void take_ahead(const Shot& shot, const std::string& step);
  void forget_readings() {
    readings_ = {};
    observations_.clear();
  }

  // The next readings are all new ones, of patterns that are drawn again.
  void start_afresh() {
    forget_readings();
    drawn_.reset();
  }

  void set_frame_rate(Hertz frame_rate) {
    frame_rate_ = frame_rate;
    synchronised_ = false;
  }
  [[nodiscard]] const Pattern& wanted() const { return wanted_; }

  // These two are for when something else has driven the generator or the stage.
  void assume(Pattern shown);
  void forget_probe() {
    probe_.reset();
    direction_.reset();
  }

private:
  void keep(Reading reading);
  [[nodiscard]] Reading read_steadily(const Shot& shot);
  [[nodiscard]] MeterReading read_afresh(const Terminal& probe);
  void renew_zero(const Terminal& probe);
  void remember(const Shot& shot, const Reading& reading);
  [[nodiscard]] Observation observation_of(const Reading& reading) const;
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
  Power* power_;
  Evidence* evidence_;
  std::stop_token stop_;
  Order order_;
  std::string filed_under_;
  long turn_{};
  Hertz frame_rate_;
  bool synchronised_{true};
  std::optional<Pattern> drawn_;  // Unknown after a fault.
  Pattern wanted_{Pattern::white()};
  std::optional<Position> probe_;
  std::optional<Direction> direction_;
  Time settled_at_{};
  Readings readings_;
  std::vector<std::pair<Shot, Observation>> observations_;  // The state in which each of the readings was taken.
  std::optional<Luminance> room_light_;
  Time room_read_at_{};
  std::optional<Observation> last_black_;
  SteadyLights steady_;
  bool has_seen_jump_{};
  std::optional<Message> spoilt_;  // Why no further reading can be trusted. It stays, so that no retry gets past it.
  std::map<std::string, Luminance> last_seen_;  // The last luminance that each meter gave.
  std::set<std::string> unconfirmed_;           // The meters whose readings have not been confirmed as in step.
};

}  // namespace panelqc
