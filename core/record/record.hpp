#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/base/units.hpp"
#include "core/panel/geometry.hpp"
#include "core/panel/light.hpp"
#include "core/panel/panel.hpp"
#include "core/record/early_look.hpp"
#include "core/record/revision.hpp"
#include "core/yaml/source.hpp"
#include "core/yaml/yaml.hpp"

namespace panelqc {

enum class Verdict { pass, fail, error, aborted };
enum class Judgement { pass, fail, info };

// What a verdict rests on, from the strongest to the weakest. The panel was measured after the datasheet's warm-up,
// after one that counted time on an ageing rack, or before it was warm, or else a model predicted its warm values.
enum class Basis { full, credited, shortened, predicted };

struct Measurement {
  std::string key;
  Message label;
  double value{};
  std::string unit;
  Limit limit;
  Judgement verdict{};
  Message detail;
  Seconds at{};  // When it was measured, since the run began.
  // The expanded uncertainty, for 95 %. There is none for a count, or where an accuracy is not known.
  std::optional<double> uncertainty;
  bool marginal{};                // The value is nearer to a limit than its uncertainty.
  std::optional<double> endured;  // In an endurance test, the rounds that came before it.

  // In a run that proves the bench, a broken limit is no failure of the panel's, so such a value is only INFO.
  [[nodiscard]] bool faults_the_bench() const { return verdict == Judgement::info && !limit.holds(value); }

  static void fields(auto& m, const auto& field) {
    field("key", m.key);
    field("label", m.label.text, {.at_plant = false});
    field("label_message", m.label, {.at_plant = false});
    field("value", m.value);
    field("unit", m.unit);
    field("min", m.limit.min);
    field("typ", m.limit.typ);
    field("max", m.limit.max);
    field("verdict", m.verdict);
    field("detail", m.detail.text, {.at_plant = false});
    field("detail_message", m.detail, {.json = not_in_json, .at_plant = false});
    field("seconds", m.at);
    field("uncertainty", m.uncertainty);
    field("marginal", m.marginal);
    field("endured", m.endured);
  }
};

// The state in which a reading was taken.
struct Conditions {
  std::map<std::string, Volts> rails;
  Percent duty{100};  // The duty of the backlight's PWM.
  Seconds lit_for{};
  std::optional<Luminance> room_light;  // The light from the unlit panel, when that was last read.
};

// What the readings of a warm-up are filed under.
inline constexpr const char* warm_up_readings = "warm_up";
// What the readings are filed under that repeat those of a failing value.
inline constexpr const char* second_readings = "second_look";

// What the meter saw.
struct Reading {
  std::string step;
  std::string pattern;
  Position position;
  Light light;
  bool under_range{};
  Seconds at{};
  std::optional<Conditions> conditions;  // Runs from before database format 5 have none.

  static void fields(auto& reading, const auto& field) {
    field("step", reading.step);
    field("pattern", reading.pattern);
    field("x_mm", reading.position.x);
    field("y_mm", reading.position.y);
    field("luminance", reading.light.luminance);
    field("cie_x", reading.light.colour.x);
    field("cie_y", reading.light.colour.y);
    field("under_range", reading.under_range);
    field("seconds", reading.at);
  }
};

struct Mark {
  double x{};
  double y{};
  double value{};
  std::string label;

  static void fields(auto& mark, const auto& field) {
    field("x", mark.x);
    field("y", mark.y);
    field("value", mark.value);
    field("label", mark.label);
  }
};

enum class TraceKind {
  waveform,       // Even samples, so x holds only the first and last time. Each edge has two marks, 10 % and 90 %.
  luminance_map,  // The active area's far corner as its one point, and a mark for each luminance.
  curve,          // Each mark is a level, such as a limit.
  log_curve,
  defect_map,  // It is like a luminance map, with a mark for each defect.
  // It is like a luminance map too. The marks of one stroke share their value, and any other mark has a label.
  touch_map,
  log,  // A stretch of one quantity, against the hours of its run. Those with one title are one curve.
};

// The data behind a chart.
struct Trace {
  TraceKind kind{};
  Message title;
  std::string x_label;
  std::string y_label;
  std::vector<double> x;
  std::vector<double> y;
  std::vector<Mark> marks;

  static void fields(auto& trace, const auto& field) {
    field("kind", trace.kind);
    field("title", trace.title.text);
    field("title_message", trace.title, {.json = not_in_json});
    field("x_label", trace.x_label);
    field("y_label", trace.y_label);
    field("x", trace.x);
    field("y", trace.y);
  }
};

enum class NoteKind {
  deviation,     // A departure from the datasheet's method.
  not_measured,  // The subject is a key, and the text says why.
  condition,     // How the panel was driven or measured.
  defect,        // A defect that the operator or the camera saw.
  retry,         // A station fault after which a step was tried again.
  not_judged,    // A limit of the panel file that this run did not hold the panel to. The subject is its key.
  withdrawn,     // The operator took back the defect with this mark, or changed it.
  history,       // What was known against this panel before the run.
};

struct Note {
  NoteKind kind{};
  std::string subject;
  Message message;
  bool carries_on{};  // A run that continues this one repeats it, so that a long test's last report tells all.
  int mark{};         // The number of the defect or finding that it is about, from 1 in each run. Otherwise 0.
  bool is_ruling{};   // It records a yes or a no of the operator's.
  std::string crop;   // The name of the attachment that shows what was ruled on, if any.

  static void fields(auto& note, const auto& field) {
    field("kind", note.kind);
    field("subject", note.subject);
    field("text", note.message.text);
    field("code", note.message.code, {.null = NullIfEmpty::everywhere});
    field("message", note.message);
    field("carries_on", note.carries_on, {.at_plant = false, .was_a_note = true});
    field("mark", note.mark, {.at_plant = false});
    field("is_ruling", note.is_ruling, {.at_plant = false});
    field("crop", note.crop, {.at_plant = false});
  }
};

// Takes the withdrawn defect out of those that stand. A note with no mark, as before database format 9, means the last.
void withdraw(const Note& withdrawal, std::vector<Note>& standing);

[[nodiscard]] inline Message parameter_heading(const std::string& name) {
  return coded("parameter_named", "Parameter {}", name);
}

// Why a key is not measured, where the run should have measured it.
[[nodiscard]] inline Message run_ended_early() { return coded("run_ended_early", "the run ended before it"); }

struct InstrumentUsed {
  std::string name;
  std::string role;
  std::string driver;
  std::string address;
  std::string identity;
  std::string calibration_due;
  std::string settings;  // The stored settings that its driver has set, or has read and found right.

  // An instrument that says it is simulated is, whatever the bench file says.
  [[nodiscard]] bool is_simulated() const { return contains(identity, "SIMULATED"); }

  static void fields(auto& instrument, const auto& field) {
    field("name", instrument.name);
    field("role", instrument.role);
    field("driver", instrument.driver);
    field("address", instrument.address, {.json = "at"});
    field("identity", instrument.identity);
    field("calibration_due", instrument.calibration_due, {.null = NullIfEmpty::in_json});
    field("settings", instrument.settings, {.null = NullIfEmpty::everywhere, .at_plant = false});
  }
};

enum class TimingStatus {
  verified,    // A scope saw it, inside its limits.
  missed,      // A scope or the station's clock saw it outside them, or the bench's wiring cannot keep it.
  kept,        // The station waited out its minimum, and it has no maximum.
  unverified,  // The station can neither promise it nor see it.
};

// One interval of the power sequence. A later one for the same interval replaces it.
struct PowerTiming {
  Interval interval;
  std::string label;
  Limit milliseconds;
  std::optional<double> measured;
  TimingStatus status{};

  static void fields(auto& timing, const auto& field) {
    field("interval", timing.interval.name);
    field("label", timing.label);
    field("min_ms", timing.milliseconds.min);
    field("max_ms", timing.milliseconds.max);
    field("measured_ms", timing.measured);
    field("status", timing.status);
  }
};

// How far an endurance test has come, counting the runs that this one continues.
struct Endured {
  int rounds{};
  int of{};
  std::string unit;

  static void fields(auto& endured, const auto& field) {
    field("endured", endured.rounds, {.json = "rounds"});
    field("endured_of", endured.of, {.json = "of", .at_plant = false});
    field("endured_unit", endured.unit, {.json = "unit", .at_plant = false});
  }
};

// A file that belongs to a run, such as a waveform or a photograph. The store keeps equal bytes once.
struct Attachment {
  std::string name;
  std::string bytes;  // A run that was loaded without its raw data has only the name and the size.
  std::size_t size{bytes.size()};
};

inline constexpr std::size_t largest_attachment = std::size_t{8} << 20U;

// Lines of what went over the wires. The store keeps them, and a record does not.
struct Traffic {
  std::string lines;
};

// Something that a run found out, and that must be kept.
using Entry = std::variant<Measurement, Reading, Trace, Note, InstrumentUsed, PowerTiming, Endured, Attachment, Traffic,
                           EarlyLook, Revision>;

// The three in the middle prove the station, with a panel that is known. A trial is an engineer's, and says nothing of
// its panel, since its files need not be approved.
enum class RunPurpose { inspection, commissioning, golden_reference, golden_check, trial };

// What the plant's database said of a panel before its run.
enum class PlantAnswer { not_asked, unanswered, clear, failed };

// What is known before a run starts.
struct RunHeader {
  std::string id;
  std::string serial;
  std::string panel;
  std::string maker;
  std::string sequence;
  std::string bench;
  std::string lot;
  std::string operator_name;
  std::string software;
  std::string started_at;
  bool simulated{};
  Decision decision{};
  std::string continues;   // The id of the interrupted run that this one continues, if any.
  std::string fixture;     // Which real bench it holds, if any.
  std::string method;      // The fingerprint of its panel file and its sequence. It is empty before database format 5.
  std::string panel_file;  // The fingerprint of its panel file alone. It is empty before format 8.
  int warm_up_model{};  // The model that this run used, to pass early or as an audit of its predictions. Otherwise 0.
  Audit audit{};
  bool cuts_warm_up{};  // A parameter or a credit made its warm-up shorter than its files have it.
  int slot{1};
  std::map<std::string, std::string> parameters;  // The sequence's parameters that were set for this run, as typed.
  Seconds credit{};                               // How long the panel had been lit on an ageing rack.
  bool order_is_written{};                        // Its steps and readings were not reordered.
  bool takes_looks{};                             // Its warm-up was planned with early looks.
  RunPurpose purpose{};                           // Before database format 9, a golden run has none of its own.
  std::string bench_setup;                        // The fingerprint of the bench's instruments and wiring.
  PlantAnswer plant_answer{};

  static void fields(auto& run, const auto& field) {
    field("id", run.id);
    field("serial", run.serial);
    field("panel", run.panel);
    field("maker", run.maker, {.json = not_in_json, .at_plant = false});
    field("sequence", run.sequence);
    field("bench", run.bench);
    field("lot", run.lot, {.null = NullIfEmpty::in_json});
    field("operator", run.operator_name, {.null = NullIfEmpty::in_json});
    field("software", run.software, {.at_plant = false});
    field("started_at", run.started_at);
    field("simulated", run.simulated);
    field("decision", run.decision);
    field("continues", run.continues, {.null = NullIfEmpty::everywhere});
    field("fixture", run.fixture, {.json = not_in_json, .at_plant = false});
    field("method", run.method, {.json = not_in_json, .at_plant = false});
    field("panel_file", run.panel_file, {.json = not_in_json, .at_plant = false});
    field("warm_up_model", run.warm_up_model, {.null = NullIfEmpty::in_json, .at_plant = false});
    field("audit", run.audit, {.null = NullIfEmpty::in_json, .at_plant = false});
    field("cuts_warm_up", run.cuts_warm_up, {.json = not_in_json, .at_plant = false, .was_a_note = true});
    field("slot", run.slot, {.was_a_note = true});
    field("parameters", run.parameters, {.at_plant = false, .was_a_note = true});
    field("credit_seconds", run.credit, {.at_plant = false, .was_a_note = true});
    field("written_order", run.order_is_written, {.json = not_in_json, .at_plant = false, .was_a_note = true});
    field("takes_looks", run.takes_looks, {.json = not_in_json, .at_plant = false, .was_a_note = true});
    field("purpose", run.purpose);
    field("plant_answer", run.plant_answer, {.null = NullIfEmpty::in_json, .at_plant = false});
    field("bench_setup", run.bench_setup, {.null = NullIfEmpty::everywhere, .at_plant = false});
  }
};

struct Outcome {
  Verdict verdict{Verdict::aborted};
  Message error;  // Why the run ended early, or could not be judged.
  bool safe_to_unplug{};
  Seconds station_time{};
  Seconds warm_up_time{};
  bool measured_early{};  // The values that need a warm panel are those of an early look.
  Basis basis{};
  bool has_unjudged_defect{};               // A defect was seen, and no limit says whether the panel may have it.
  std::string grade;                        // Only a panel that passes has a grade, or any bins.
  std::map<std::string, std::string> bins;  // The panel's bin in each set of them.

  [[nodiscard]] bool is_early_pass() const { return measured_early && verdict == Verdict::pass; }

  static void fields(auto& outcome, const auto& field) {
    field("verdict", outcome.verdict);
    field("basis", outcome.basis, {.was_a_note = true});
    field("error", outcome.error.text, {.null = NullIfEmpty::at_plant});
    field("error_code", outcome.error.code, {.null = NullIfEmpty::everywhere});
    field("error_message", outcome.error, {.json = not_in_json});
    field("safe_to_unplug", outcome.safe_to_unplug, {.at_plant = false});
    field("station_seconds", outcome.station_time);
    field("warm_up_seconds", outcome.warm_up_time);
    field("measured_early", outcome.measured_early, {.json = not_in_json, .at_plant = false});
    field("unjudged_defect", outcome.has_unjudged_defect, {.at_plant = false, .was_a_note = true});
    field("grade", outcome.grade, {.null = NullIfEmpty::everywhere});
    field("bins", outcome.bins);
  }
};

enum class RulingKind { concession, scrap, voided };

// A person's decision on a run or a lot. It stands beside the result, which never changes.
struct Ruling {
  RulingKind kind{};
  std::string run_id;  // Empty if it is on a whole lot.
  std::string lot;
  std::string by;
  std::string reason;
  std::string at;

  static void fields(auto& ruling, const auto& field) {
    field("kind", ruling.kind);
    field("run_id", ruling.run_id, {.json = "run", .null = NullIfEmpty::everywhere});
    field("lot", ruling.lot, {.null = NullIfEmpty::in_json});
    field("decided_by", ruling.by, {.json = "by"});
    field("reason", ruling.reason);
    field("decided_at", ruling.at, {.json = "at"});
  }
};

[[nodiscard]] inline bool is_lot_scrap(const Ruling& ruling) {
  return ruling.kind == RulingKind::scrap && ruling.run_id.empty();
}

struct RunRecord {
  RunHeader header;
  Outcome outcome;
  std::string finished_at;  // Empty while the run goes on, and after a crash.
  std::vector<Measurement> measurements;
  std::vector<Reading> readings;
  std::vector<Trace> traces;
  std::vector<Note> notes;
  std::vector<InstrumentUsed> instruments;
  std::vector<PowerTiming> timings;
  std::vector<Attachment> attachments;
  std::vector<EarlyLook> looks;
  Endured endured;
  int not_judged{};  // How many limits were not judged. A list of runs has this count without the notes themselves.
  std::vector<Measurement> earlier;  // The measurements of the runs that this one continues.
  std::vector<Trace> earlier_logs;
  std::vector<Source> sources;
  std::vector<Ruling> rulings;
  std::vector<Revision> revisions;  // Those of its files that were approved.

  void add(Entry entry);
  [[nodiscard]] std::vector<Note> notes_of(NoteKind kind) const;
  // The defects leave out any that were withdrawn.
  [[nodiscard]] std::vector<Note> defects() const;
  // What the operator has confirmed, dismissed or withdrawn, in that run's order.
  [[nodiscard]] std::vector<Note> operator_rulings() const;

  // The earlier measurements, and then its own.
  [[nodiscard]] std::vector<Measurement> history() const;
  // There is one log for each title, over this run and those that it continues. A mark stands where one run gives way
  // to the next.
  [[nodiscard]] std::vector<Trace> logs() const;
  // The last measurement of that key.
  [[nodiscard]] const Measurement* find(std::string_view key) const;
};

// The names that the database and the exports use, in the order of each enum.
template <class Enum>
[[nodiscard]] const Names& enum_names() = delete;
template <>
const Names& enum_names<Decision>();

template <>
const Names& enum_names<TimingStatus>();
template <>
const Names& enum_names<Verdict>();
template <>
const Names& enum_names<Judgement>();
template <>
const Names& enum_names<Basis>();
template <>
const Names& enum_names<TraceKind>();
template <>
const Names& enum_names<NoteKind>();
template <>
const Names& enum_names<FileKind>();
template <>
const Names& enum_names<RulingKind>();
template <>
const Names& enum_names<Audit>();
template <>
const Names& enum_names<RunPurpose>();
template <>
const Names& enum_names<PlantAnswer>();

template <class Enum>
[[nodiscard]] std::string name_of(Enum value) {
  return std::string{enum_names<Enum>().at(static_cast<std::size_t>(value))};
}

// Throws InputError, which calls the text `what`.
template <class Enum>
[[nodiscard]] Enum named(const std::string& text, const std::string& what) {
  return Node::of_text(text, {what}).choice<Enum>(enum_names<Enum>());
}

template <class... Visitors>
struct Overloaded : Visitors... {
  using Visitors::operator()...;
};
template <class... Visitors>
Overloaded(Visitors...) -> Overloaded<Visitors...>;

}  // namespace panelqc
