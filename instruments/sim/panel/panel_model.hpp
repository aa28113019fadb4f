#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "core/panel/panel.hpp"
#include "instruments/roles/stage.hpp"
#include "instruments/roles/tilt.hpp"
#include "instruments/sim/panel/bench_flaws.hpp"
#include "instruments/sim/panel/warming.hpp"
#include "metrology/edid/edid.hpp"

// The simulator takes data from the panel file, but no formula from the code that measures it.
namespace panelqc::sim {

// CIE 1931, in cd/m2.
struct Tristimulus {
  double x{};
  double y{};
  double z{};

  friend Tristimulus operator+(Tristimulus a, Tristimulus b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
  friend Tristimulus operator-(Tristimulus a, Tristimulus b) { return a + b * -1; }
  friend Tristimulus operator*(Tristimulus a, double factor) { return {a.x * factor, a.y * factor, a.z * factor}; }
};

// A colour as it arrives over the video cable, from 0 to 255.
using Rgb = std::array<int, 3>;

// A patch's edges are fractions of the screen.
struct Patch {
  double left{};
  double top{};
  double right{1};
  double bottom{1};
  Rgb rgb{};
  int columns{1};  // With more than one, it covers only every other square of that grid over the screen.
  int rows{1};
};

// Later patches cover earlier ones, and what none covers is black.
using Picture = std::vector<Patch>;

// What the logic draws on a picture for which its datasheet states that.
struct StatedLoad {
  Picture picture;
  Ohms load;
};

// The stated picture that is most like the one that is shown.
struct Likeness {
  std::size_t stated{};
  double difference{};  // From 0 to 1.
};

enum class MuraShape { bell, band, streak, ring };

struct Defect {
  std::string kind;
  Position position;
  int shows_from{};  // The levels of green against which it can be seen.
  int shows_to{};
  std::vector<Millimetres> sizes;  // The sizes that the operator is asked for.
  std::size_t channel{1};          // The colour of a dot or a line: red, green or blue.
  bool is_across{};                // Whether a line runs across the panel.
  Millimetres spread{3};           // The deviation of a mura's or a leak's bell, or the radius of dust.
  double strength{};               // The signed SEMU of a mura, the gain of a leak on black, or the opacity of dust.
  MuraShape shape{};
  double shine{1};  // How well dust shines in the side light, from 0 to 1.
  double lit{1};    // The share of a bright dot that is lit.
};

struct CameraSetUp {
  double blur{0.55};  // The deviation of its spot, in its own pixels.
  double zoom{1};
  double aperture{1};
  double creep{};      // How many pixels it creeps in each second.
  double lens_dust{};  // The share of the light that a speck on the lens takes from one place of every picture.
  bool has_diffuser{};
};

// Each is the share of the light that is lost. Only the camera sees them.
struct GrossFaults {
  double other_rows{};
  double other_columns{};
  double right_half{};
  std::optional<std::size_t> missing_channel;
};

struct TouchSensor {
  int fingers{};
  Hertz rate_with_one;
  Hertz rate_with_all;
  Millimetres separation;  // Fingers that are nearer merge.
  Millimetres error;
  int dead_stripes{};
  int ghosts{};  // They come soon after the picture turns white.
  std::string firmware;
};

struct EdpReceiver {
  Seconds hot_plug_delay{};
  Volts hot_plug_level;
  int lanes{};
  double gigabits{};
  int errors_per_second{};
  bool trains{};
};

// The physics of one panel and of the room around it. Light is given for the centre of the warm panel, unless a
// function takes a position.
struct PanelModel {
  Size area;
  int bits{};

  Resolution pixels;
  std::array<Tristimulus, 3> primaries;  // What each subpixel adds to black, fully open.
  Tristimulus black;
  double gamma{2.2};
  double inner_shade{};  // How the light guide dims from the centre to the quarter points,
  double outer_shade{};  // and from there to the corners.
  double crosstalk{};    // The gain of a column that holds a black box.
  Seconds to_black{};    // Time constants of the liquid crystal.
  Seconds to_white{};
  Warming warming;
  std::vector<StatedLoad> vdd_loads;  // The load on its worst pattern comes first.
  std::map<std::string, Ohms> further_loads;
  Watts backlight_power;
  Amperes backlight_surge;
  Volts string_voltage;  // The voltage of bare LED strings at their rated current.
  Bytes edid;
  bool is_other_model{};  // Its identity registers are not those of its file.

  std::array<Degrees, 4> view{};  // Left, right, up and down: where the contrast has fallen to `view_contrast`.
  double view_contrast{};
  double grey_slowing{};
  double flicker{};  // The amplitude of its flicker on mid-grey.
  Seconds half_life{};
  double farads{};
  std::array<double, 2> dcr{1, 1};  // The share of the backlight that DCR leaves, on black and on white.
  // These two are where it works, which may be less than its datasheet says.
  std::map<std::string, Range<Volts>, std::less<>> rail_ranges;
  Range<Hertz> frame_rates;
  Seconds shortest_pulse{};
  std::map<std::string, double> sizes;
  std::vector<Defect> defects;
  GrossFaults gross;
  double sticking{};     // The ghost that a picture would leave at once, had it stood for ever.
  double tint_across{};  // How much redder the right edge is than the middle.
  CameraSetUp camera;
  TouchSensor touch;
  EdpReceiver receiver;
  std::vector<Picture> self_test;
  Luminance ambient;  // What the panel reflects into the probe.
  Celsius room;
  BenchFlaws flaws;
  Volts ripple;
  Offset misplaced;                           // How far the panel lies from where the bench file says that it is.
  std::map<std::string, Seconds> interlocks;  // How long each interlock takes to open after it is first read.

  [[nodiscard]] double shade(Position position) const;
  [[nodiscard]] Tristimulus light(const Picture& picture, Position position, Direction direction,
                                  const Drift& drift) const;
  [[nodiscard]] double greyness(const Picture& picture, Position position) const;
  [[nodiscard]] double adaptive_share(const Picture& picture) const;
  [[nodiscard]] double dcr_share(const Picture& picture) const;

  // The share of the whole ghost that is left, after a picture has stood for a time and been gone for another.
  [[nodiscard]] static double ghost_left(Seconds stood, Seconds gone);
  // The gain that this share of a picture's ghost gives at that place.
  [[nodiscard]] double ghost(const Picture& picture, double left, Position position) const;

  // How far the liquid crystal has turned, from 0 to 1.
  [[nodiscard]] static double turned(Seconds since, Seconds time_constant);
  [[nodiscard]] Likeness likeness(const Picture& picture) const;
  [[nodiscard]] Ohms logic_load(Likeness shown) const {
    return vdd_loads.at(shown.stated).load / (1 - 0.4 * shown.difference);
  }
  [[nodiscard]] Ohms idle_load() const { return vdd_loads.front().load * 2; }
};

// True values by key, in each key's unit.
using TrueValues = std::map<std::string, double>;

// Builds that unit of the model's production, or with 0 a typical one, and then gives it the `wanted` values. Throws
// InputError where no physics gives those. Its inrush is for a VDD that rises in `vdd_ramp`.
[[nodiscard]] PanelModel build_panel(const PanelSpec& spec, const TrueValues& wanted, Seconds vdd_ramp, int unit = 0);

// The EDID gets that many faults: first in its checksum, then its text, its product code and its manufacturer.
[[nodiscard]] Bytes build_edid(const PanelSpec& spec, int faults);

}  // namespace panelqc::sim
