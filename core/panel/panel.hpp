#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/errors.hpp"
#include "core/base/units.hpp"
#include "core/panel/bus.hpp"
#include "core/panel/cosmetic_standard.hpp"
#include "core/panel/decision.hpp"
#include "core/panel/environment.hpp"
#include "core/panel/geometry.hpp"
#include "core/panel/keys.hpp"
#include "core/panel/label.hpp"
#include "core/panel/light.hpp"
#include "core/panel/method.hpp"
#include "core/panel/power_order.hpp"
#include "core/panel/video.hpp"
#include "core/yaml/source.hpp"

namespace panelqc {

enum class DisplayMode { normally_white, normally_black };

enum class BacklightDrive {
  led_driver,        // On the panel: it takes a voltage, an enable and a PWM signal.
  constant_current,  // Bare LED strings: the supply sets their current.
  inverter,          // A CCFL lamp: the rail feeds the fixture's inverter.
  none,              // The pixels make their own light, from the rail `vled`.
};

struct PanelLimit {
  Key key;
  Limit limit;
  Location where;
};

// A grade or a bin. A panel that passes has the first one of a list whose limits it meets.
struct Rank {
  std::string name;
  std::vector<PanelLimit> limits;
};

// A rail's voltages have their sign.
struct RailSpec {
  std::string name;
  Range<Volts> range;
  Volts nominal;  // For a constant-current rail, the most that it may rise to.
  Volts ceiling;  // The absolute maximum, or the end of the operating range where there is none.
  bool ceiling_is_absolute{};
  bool sets_current{};
  Amperes current_limit;  // On a constant-current rail, this is the current itself.
  std::optional<Volts> most_ripple;
  Location where;
  // The file states no current for it, or for bare LEDs no highest voltage. A panel that needs more is not to blame.
  bool is_bound_assumed{};

  // A converter takes more current as its voltage falls.
  [[nodiscard]] Amperes current_limit_at(Volts voltage) const {
    return current_limit * std::max(1.0, nominal / voltage);
  }
  [[nodiscard]] bool is_negative() const { return nominal < Volts{}; }
  [[nodiscard]] bool survives(Volts voltage) const { return voltage / ceiling >= 0 && voltage / ceiling <= 1; }
};

// A logic input, such as a reset, that is driven high at its place in the power order.
struct PinSpec {
  std::string name;
  Range<Volts> high;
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
  Amperes current;  // The current of all the bare LED strings together.
  Range<Volts> logic_high;
  Range<Hertz> pwm_frequency;
  Range<Percent> pwm_duty;
  std::optional<LowDutyRule> low_duty;
  std::string condition;
  bool adapts{};  // It dims by the picture, and the datasheet measures it so.

  [[nodiscard]] bool allows(Dimming dimming) const;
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

struct TouchSpec {
  Size area;  // The area that the sensor's coordinates span, about the centre of the active area.
  std::string firmware;
  std::optional<RailSpec> supply;
};

// While its pin is high, the panel shows these colours in turn, whatever its video.
struct SelfTestSpec {
  Range<Volts> high;
  std::vector<Pattern> colours{Pattern::colours()};
  Seconds cycle{15s};  // The longest that one cycle may take.
};

struct EdidIdentity {
  std::string manufacturer;
  int product_code{};
  std::vector<std::string> text;
};

// A row of the datasheet that no other section of the panel file holds.
struct OtherRow {
  std::string name;
  std::string value;
  bool applied{};  // Whether it is a condition of the tests. Otherwise it is out of a station's reach.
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
  const KeyCatalogue* keys{};
  std::vector<PanelLimit> limits;
  std::vector<Rank> grades;
  std::map<std::string, std::vector<Rank>> bins;  // Each set of bins, by its name.
  std::vector<RailSpec> rails;                    // VDD and VLED are always among them.
  std::vector<PinSpec> pins;
  BacklightSpec backlight;
  PowerOrder power_order;
  std::optional<BusSpec> bus;
  std::optional<VideoTiming> timing;  // Without it, the panel's EDID gives the timing.
  TimingTable timing_table;

  bool has_edid{true};
  std::map<std::string, std::string> pages;  // The page or section of the datasheet for each key.
  std::vector<EdidIdentity> identities;
  CosmeticStandard standard{CosmeticStandard::none()};  // It has no name if the panel names none.
  LabelRule label;
  std::optional<TouchSpec> touch;
  std::optional<SelfTestSpec> self_test;
  Environment environment;
  Method method;
  std::map<int, std::vector<Position>> layouts;  // The panel's own layouts, by their count of points.
  std::optional<Size> pixel_pitch;
  Location pixel_pitch_where;
  std::vector<StatedColour> edid_colours;
  std::vector<OtherRow> other_rows;
  bool is_example{};               // Its limits are made up.
  bool is_draft{};                 // Nobody has checked it yet.
  std::vector<Message> stand_ins;  // Each value that is assumed, because the file does not give it.
  Decision decision{};
  std::string base_name;              // The name of the panel that this one extends, or else its own.
  std::vector<std::string> loosened;  // Keys whose limits are wider than those of the panel that this one extends.
  std::vector<Source> sources;
  std::string content;               // What its files say together, apart from comments, layout and order.
  std::shared_ptr<const Node> tree;  // The same as one tree, with any shorthand spelt out.

  [[nodiscard]] int max_level() const { return (1 << bits) - 1; }
  [[nodiscard]] Position centre() const { return active_area.centre(); }
  // Null if the panel has none of that name.
  [[nodiscard]] const RailSpec* find_rail(std::string_view signal) const;
  [[nodiscard]] const RailSpec& vdd() const { return *find_rail(signals::vdd); }
  [[nodiscard]] const RailSpec& vled() const { return *find_rail(signals::vled); }
  // Whether that signal goes off when the station needs the panel dark. On an OLED, all that follows VLED must go too.
  [[nodiscard]] bool makes_light(std::string_view signal) const;
  // Whether its black may rightly be too dark for a meter. On any other panel, such a reading is a fault.
  [[nodiscard]] bool has_true_black() const;
  // The voltage at which a pin, or one of the backlight's logic inputs, counts as high.
  [[nodiscard]] Range<Volts> high_level(std::string_view signal) const;

  // The key has the unit that it has on this panel.
  [[nodiscard]] std::optional<Key> key(std::string_view key_name) const;
  [[nodiscard]] bool states(std::string_view key) const { return limit(key) != Limit{}; }
  [[nodiscard]] bool has_layout(int points) const;

  // Empty where the panel has no such row.
  [[nodiscard]] Limit limit(std::string_view key) const;

  // An upper estimate of one transition of the liquid crystal, 10 % to 90 %.
  [[nodiscard]] Seconds slowest_response() const;
  // This range lies above the datasheet's maximum, so that neither the supply nor the scope hides a panel that is over
  // it.
  [[nodiscard]] Amperes inrush_range() const;
};

}  // namespace panelqc
