#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/errors.hpp"
#include "core/base/units.hpp"
#include "core/panel/decision.hpp"
#include "core/panel/geometry.hpp"
#include "core/panel/keys.hpp"
#include "core/panel/label.hpp"
#include "core/panel/light.hpp"
#include "core/panel/video.hpp"
#include "core/yaml/source.hpp"

namespace panelqc {

enum class DisplayMode { normally_white, normally_black };
enum class Edge { white_to_black, black_to_white };

enum class BacklightDrive {
  led_driver,        // On the panel: it takes a voltage, an enable and a PWM signal.
  constant_current,  // Bare LED strings: the supply sets their current.
  inverter,          // A CCFL lamp: the rail feeds the fixture's inverter.
};

enum class UniformityForm { max_over_min, min_over_max_percent };

enum class Rail { vdd, vled };

// The intervals of a power sequence, by meaning, since datasheets number them differently.
enum class Interval {
  vdd_rise,
  vdd_to_video,
  video_to_backlight,
  backlight_to_video_off,
  video_off_to_vdd_off,
  vdd_fall,
  off_time,
  vled_rise,
  vled_to_pwm,
  pwm_to_enable,
  disable_to_pwm_off,
  pwm_off_to_vled_off,
  vled_fall,
};

struct PanelLimit {
  Key key;
  Limit limit;
  Location where;
};

struct RailSpec {
  Range<Volts> range;
  Volts nominal;  // For a constant-current rail, the most that it may rise to.
  Volts ceiling;  // The absolute maximum, or the operating maximum where there is none.
  bool ceiling_is_absolute{};
  Amperes current_limit;  // For a constant-current rail, its current.
  std::optional<Volts> most_ripple;
  Location where;
};

struct Dimming {
  Hertz frequency;
  Percent duty{100};
};

// Under this duty, the PWM has to be slower than that frequency.
struct LowDutyRule {
  Percent duty;
  Hertz frequency;
};

struct BacklightSpec {
  BacklightDrive drive{};
  Range<Volts> logic_high;
  Range<Hertz> pwm_frequency;
  Range<Percent> pwm_duty;
  std::optional<LowDutyRule> low_duty;
  std::string condition;

  [[nodiscard]] bool allows(Dimming dimming) const;
};

struct IntervalSpec {
  std::string label;
  Range<Seconds> range;
};

// Clock and horizontal counts are per channel, as datasheets give them.
struct TimingTable {
  int channels{1};
  Range<Hertz> frame_rate;
  Range<Hertz> clock;
  Limit horizontal_total;
  Limit vertical_total;
  Location where;
};

struct EdidIdentity {
  std::string manufacturer;
  int product_code{};
  std::vector<std::string> text;
};

struct Method {
  Seconds warm_up{30min};
  Millimetres edge_margin{10};
  int crosstalk_level{};
  Edge rise{Edge::white_to_black};
  Pattern worst_pattern;
  int luminance_points{5};
  UniformityForm uniformity{};
  double view_contrast{10};
  Range<Celsius> room_temperature{.min = Celsius{23}, .typ = Celsius{25}, .max = Celsius{27}};
};

// A row of the datasheet that no other section of the panel file holds.
struct OtherRow {
  std::string name;
  std::string value;
  bool applied{};  // As a condition of the tests. Otherwise it is out of a station's reach.
  std::string remark;
};

struct StatedColour {
  std::string name;
  Chromaticity colour;
  Location where;
};

struct PanelSpec {
  std::string name;
  std::string maker;
  Resolution pixels;
  Size active_area;
  int bits{};
  DisplayMode mode{};
  std::vector<PanelLimit> limits;
  RailSpec vdd;
  RailSpec vled;
  BacklightSpec backlight;
  std::map<Interval, IntervalSpec> power_sequence;
  std::optional<VideoTiming> timing;  // Without it, the panel's EDID gives the timing.
  TimingTable timing_table;
  std::vector<EdidIdentity> identities;
  LabelRule label;
  Method method;
  std::map<int, std::vector<Position>> layouts;  // By their count of points.
  std::optional<Size> pixel_pitch;
  Location pixel_pitch_where;
  std::vector<StatedColour> edid_colours;
  std::vector<OtherRow> other_rows;
  bool is_example{};  // Its limits are made up.
  Decision decision{};
  std::string base_name;              // That of the panel that it extends, or else its own.
  std::vector<std::string> loosened;  // Keys whose limits are wider than those of the panel that this one extends.
  std::vector<Source> sources;
  std::string content;  // What its files say together, apart from comments, layout and order.

  [[nodiscard]] int max_level() const { return (1 << bits) - 1; }
  [[nodiscard]] Position centre() const { return active_area.centre(); }
  [[nodiscard]] const RailSpec& rail(Rail which) const { return which == Rail::vdd ? vdd : vled; }

  // With the unit that it has on this panel.
  [[nodiscard]] std::optional<Key> key(std::string_view key_name) const;

  // Empty where the panel has no such row.
  [[nodiscard]] Limit limit(std::string_view key) const;

  // The datasheet's minimum, or a cautious one where it is silent.
  [[nodiscard]] Seconds least(Interval interval) const;

  // An upper estimate of one transition of the liquid crystal, 10 % to 90 %.
  [[nodiscard]] Seconds slowest_response() const;
};

[[nodiscard]] const Names& rail_names();
[[nodiscard]] const Names& interval_names();
[[nodiscard]] std::string_view to_string(Rail rail);
[[nodiscard]] std::string_view to_string(Edge edge);
[[nodiscard]] std::string_view describe(Interval interval);

[[nodiscard]] PanelSpec load_panel(const Source& source);

}  // namespace panelqc
