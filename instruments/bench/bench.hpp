#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/base/errors.hpp"
#include "core/panel/panel.hpp"
#include "core/yaml/source.hpp"
#include "instruments/roles/chamber.hpp"
#include "instruments/roles/instrument.hpp"
#include "instruments/roles/stage.hpp"
#include "instruments/roles/tilt.hpp"
#include "instruments/transport/transport.hpp"
#include "metrology/optics/colour_correction.hpp"

namespace panelqc {

struct Driver;

struct InstrumentConfig {
  std::string name;
  std::shared_ptr<const Driver> driver;
  Role role{};
  Address address;
  SerialSettings serial;
  std::string calibration_due;   // A date such as 2027-06-30, or empty.
  Millimetres spot{10};          // The diameter of a meter's spot.
  Luminance darkest{0.02};       // The bottom of its range, where its driver does not know that.
  std::vector<Offset> fixed_at;  // Where each of its probes stands, on a bench with no stage.
  Seconds latency{100ms};        // A generator's time from acknowledging a pattern to showing it.
  std::optional<Seconds> pause;  // The pause between commands, in place of its driver's.
  Seconds refresh{1s};           // The longest that a supply goes on reporting an old measurement.
  StageGeometry stage;
  TiltGeometry tilt;
  ChamberWiring chamber;
  std::filesystem::path flat_field;  // A camera's picture of an even light. It is empty if there is none.
  Percent vignetting;                // What a camera's lens loses in the corners of its picture.
  Offset stylus;                     // Where the stylus is, from the meter's probe on the same stage.
  std::string display_type;          // The name by which ArgyllCMS selects a meter's calibration.
  std::string spectra;               // The path of a .ccss file, from which ArgyllCMS works out a meter's calibration.
  std::string fitted;                // The lenses and filters on a meter that has to be told of them.
  Seconds timeout{10s};              // How long an instrument that has no driver of its own may take to answer.
  bool asks_status{};                // A printer is asked whether it is ready.
  Node box_label;                    // A printer's template for the label of a box, if it is not the shipped one.
  Accuracy accuracy;
  bool is_spare{};         // It is a board of pins or relays, and none of them is the panel's.
  bool is_really_there{};  // It is reached at its address, although the rest of the bench is simulated.
  bool shared{};           // All the slots use this one instrument.
  Location where;

  // Whether it drives something that reaches the panel's connector.
  [[nodiscard]] bool switches_panel() const;

  // `now` begins with a date like that of the calibration.
  [[nodiscard]] bool is_overdue(std::string_view now) const {
    return !calibration_due.empty() && calibration_due < now.substr(0, calibration_due.size());
  }
};

// One channel of one instrument.
struct Terminal {
  std::string instrument;
  Role role{};
  Channel channel;
  Location where;
  bool reversed{};   // A supply whose positive terminal is grounded, for a negative rail.
  Volts level{3.3};  // The voltage of a logic signal that is high.
  Ohms shunt;        // For a current probe, the volts on the scope for each ampere.
};

// The terminal that drives each signal.
using Wiring = std::map<std::string, Terminal, std::less<>>;

// Returns that signal if it is wired. Otherwise it returns the signal that it is tied to: enable for PWM, and VLED for
// enable.
[[nodiscard]] std::string switched_with(const std::string& signal, const Wiring& wiring);

// Between the supply and one of the panel's rails, for a ramp that no supply can give.
struct LoadSwitch {
  Terminal pin;
  Seconds slew{};  // The time that its output takes from 10 % to 90 %.
};

// An input that must stay at one level, or else the run ends.
struct Interlock {
  std::string name;
  Terminal pin;
  bool safe_when_high{};
};

// What must be so before the bench inspects a panel.
struct BenchRequirements {
  bool commissioning{};
  bool calibration{};
  std::optional<Seconds> golden_check;  // How old the last good one may be.
};

// Neither a rehearsal nor a replay may start a program or reach a server.
enum class Pretence { none, rehearsal, replay };

// A bench as one of its slots sees it: with that slot's own instruments and wiring, and the shared ones.
struct Bench {
  std::string name;
  bool simulated{};
  Pretence pretence{};
  bool fits_any_panel{};  // The shipped simulated bench gains what a panel needs.
  std::vector<InstrumentConfig> instruments;
  Wiring rails;
  Wiring pins;  // These include the backlight's enable, PWM and DCR.
  bool has_backlight_section{};
  std::map<std::string, LoadSwitch, std::less<>> load_switches;  // Each is under the name of its rail.
  std::optional<Terminal> video_relay;
  std::vector<Interlock> interlocks;
  Wiring probes;
  bool meter_is_photodiode{};
  Wiring outputs;  // These two are not the panel's, so any sequence may use them.
  Wiring inputs;
  Node before;  // The station's own steps, as they are written.
  Node after;

  Accuracy gauges;
  std::map<std::string, ColourCorrection> corrections;  // Each is under its panel's name, in lower case.
  std::map<std::string, Tolerance> drift_allowed;       // How far each key of the golden panel may drift.
  Decision decision{};
  BenchRequirements required;
  std::string setup;            // The fingerprint of all that a commissioning proves.
  std::vector<Source> sources;  // The bench's own file, and then its drivers' files.
  Location where;
  int slot{1};
  Offset origin;                                    // Where this slot's panel lies, from the stage's centre.
  std::shared_ptr<const std::vector<Bench>> slots;  // All the slots of the bench, if its file has any.

  [[nodiscard]] std::span<const Bench> each_slot() const { return slots ? std::span{*slots} : std::span{this, 1}; }
  // Each instrument comes with the number of its slot. A shared one comes once, under the first slot.
  [[nodiscard]] std::vector<std::pair<int, InstrumentConfig>> each_instrument() const;
  // Throws InputError if there is no such slot.
  [[nodiscard]] Bench in_slot(int number) const;
  [[nodiscard]] bool shares(Role role) const { return find(role) != nullptr && find(role)->shared; }
  [[nodiscard]] bool has_motorised_stage() const;

  [[nodiscard]] const InstrumentConfig* find(Role role) const;
  [[nodiscard]] const InstrumentConfig* find(std::string_view instrument) const;

  [[nodiscard]] const LoadSwitch* load_switch(std::string_view rail) const;
  [[nodiscard]] Seconds video_latency() const;
  [[nodiscard]] bool can_draw(const Pattern& pattern) const;
  [[nodiscard]] bool has_fixed_probes() const;
  // The meter's probe that reads there. None if the probes are fixed, and none stands there.
  [[nodiscard]] std::optional<Terminal> probe_at(Offset offset) const;
  // An instrument that is there for it, or else a generator that can. Null if there is neither.
  [[nodiscard]] const InstrumentConfig* edid_reader() const;
  // What tells this fixture from any other: its VDD supply and channel. Empty if it has none.
  [[nodiscard]] std::string fixture() const;
  // Returns the correction for this model, or else the one for the model that it extends.
  [[nodiscard]] const ColourCorrection* correction_for(const PanelSpec& panel) const;
  // What drives that panel's rails and pins. Bare LEDs and OLEDs take no logic signal, and an inverter only an enable.
  [[nodiscard]] Wiring wiring_of(const PanelSpec& panel) const;

  // Its panel, and all that switches the panel, are simulated inside this process.
  [[nodiscard]] bool in_process() const;
};

// Returns the bench as its first slot sees it.
[[nodiscard]] Bench load_bench(const Source& source, const KeyCatalogue& keys);

}  // namespace panelqc
