#pragma once

#include <any>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <typeindex>
#include <vector>

#include "core/record/operator.hpp"
#include "core/record/record.hpp"
#include "core/yaml/shape.hpp"
#include "sequences/power/power.hpp"
#include "sequences/step/docket.hpp"
#include "sequences/step/expressions.hpp"
#include "sequences/step/optics.hpp"

namespace panelqc {

// What a step measured, in its key's unit. The engine judges it.
struct Value {
  std::string key;
  double value{};
  Message detail;
  std::optional<Limit> limit;  // A limit here takes the place of the panel's.
  std::optional<Unit> unit;    // Only a key of the engineer's own needs a unit here.
  // The parts of its uncertainty. A count has none, nor has a value whose uncertainty is not known.
  std::vector<Contribution> budget;
  bool has_own_limit{};   // The sequence wrote `limit`, for whatever conditions it has set up.
  Message label;          // Only a value that is no key of a panel's needs one here.
  Message advice;         // What to change on the bench, if a value that proves it is outside its limit.
  bool is_lower_bound{};  // The true value is this or more.
};

struct Findings {
  std::vector<Value> values;
  std::vector<Trace> traces;
  std::vector<Note> notes;
  std::vector<PowerTiming> timings;
  std::vector<Attachment> attachments;
  // A station fault after which the step left its work to the next one, whose first try that then was.
  std::optional<Message> passed_on;
};

// The panel draws no current on a fixture that a good one has just proved. That is the panel's FAIL.
class DeadPanel : public std::exception {
public:
  explicit DeadPanel(Value finding) : lit{std::move(finding)} {}

  Value lit;
};

// All that a running step may use.
struct Workbench {
  const PanelSpec& panel;
  const Bench& bench;
  const Equipment& equipment;
  Clock& clock;
  Operator& person;
  std::stop_token stop;
  Journal& journal;
  Power& power;
  Optics& optics;
  Expressions& expressions;
  Evidence& evidence;  // The evidence of the step that is running.
  const Docket& docket;
  Variables variables;
  Texts texts;
  std::map<std::string, Evidence> evidence_of;  // The evidence behind each variable that comes from readings.
  std::map<std::string, std::optional<double>> uncertainties;  // By the key of each value that has been recorded.
  std::vector<Value> so_far;  // What the running step has found. Its failures are recorded even if it is cut short.
  Endured endured;
  bool continues{};  // Whether this run continues an interrupted one.
  Seconds warmed_up{};
  std::map<std::type_index, std::any> memories;

  // What some steps keep for each other during one run. They name it by a type of their own, and it starts empty.
  template <class Memory>
  [[nodiscard]] Memory& memory() {
    return std::any_cast<Memory&>(memories.try_emplace(typeid(Memory), Memory{}).first->second);
  }

  // During a long wait, other slots get the shared instruments.
  void wait(Seconds time);
  // A reading that the supply has taken since the last change of the pattern or the power.
  [[nodiscard]] Load measure(const std::string& rail);

  // The variable then stands on the evidence of the running step.
  void assign(const std::string& name, double value);

  void assign_text(const std::string& name, std::string text);

  // Makes the evidence behind those variables the running step's too.
  void draw_on(const std::vector<std::string>& names);
};

// How long a step waits for the panel to be warm.
struct WarmUpRule {
  Seconds time{};
  std::optional<Percent> stable;  // It ends sooner if no more than that much drift is left.

  [[nodiscard]] bool is_shorter_than(const WarmUpRule& other) const {
    return time < other.time || stable > other.stable;
  }
};

// A step's hold on the panel.
enum class Needs { nothing, power, warm_panel };

// What the planner and the engine may do with a step.
enum class Freedom {
  in_place,  // It stays where it is written, and may be tried again after a station fault.
  movable,   // It depends on no other step and leaves nothing for one, so it may be moved too.
  once,      // It has side effects, so it is never tried again.
};

// What is different after a step.
enum class Changes {
  nothing,
  power,  // It switches the panel on.
  drive,  // It changes a rail or the dimming. The meter then tells whether the panel still lights.
  room,   // It asks the operator, who may switch the room's light meanwhile.
};

enum class OnFail { go_on, stop };

// A step says what it needs and yields before it runs, so that a plan can be checked with nothing powered.
struct Step {
  std::string title;
  Needs needs{Needs::power};
  std::vector<Role> roles;
  std::vector<std::string> instruments;  // Those that it asks for by name.
  std::vector<Position> points;          // Where it puts the probe.
  std::vector<std::string> yields;
  std::vector<Note> omissions;   // Keys that it would yield on another panel, and why not on this one.
  std::vector<Note> deviations;  // The deviations that are known before it runs.
  Seconds estimate{};
  Freedom freedom{};
  std::vector<Shot> shots;        // The readings that it asks for in advance.
  std::vector<Pattern> patterns;  // Any others that it reads a value from.
  OnFail on_fail{};               // `stop` ends the run after a failure, whatever the sequence says.
  Changes changes{};
  std::optional<WarmUpRule> warm_up;
  std::function<Findings(Workbench&)> run;
  // Only a wait has this. It gives the same wait, ending that much sooner, so that other steps fit into the rest.
  std::function<Step(Seconds)> ending_sooner;

  [[nodiscard]] bool is_movable() const { return freedom == Freedom::movable; }
  [[nodiscard]] bool only_computes() const {
    return estimate == 0s && roles.empty() && instruments.empty() && freedom != Freedom::once;
  }
};

[[nodiscard]] inline bool is_full_warm_up(const Step& step, const PanelSpec& panel) {
  return step.warm_up && !step.warm_up->is_shorter_than({panel.method.warm_up});
}

// The steps are those of a sequence, or the station's own from before or after it.
enum class Stretch { sequence, before, after };

// All that a step may use while it is being planned.
struct PlanningContext {
  const PanelSpec& panel;
  const Bench& bench;
  Expressions& expressions;
  Declared declared;
  Pattern shown{Pattern::white()};
  // The variables that hold text, each with the words that it can be, where those are known.
  std::map<std::string, Names, std::less<>> texts;
  Stretch stretch{};
  bool is_powered{};     // Whether the panel is on by now, whichever branches are taken.
  const Source* file{};  // The file that the step stands in.

  void declare_text(const std::string& name) {
    declared.erase(name);
    texts[name] = {};
  }
};

// Where `other_limits` adds a step, if the panel limits one of its keys and the sequence does not have it.
enum class Addition {
  in_place,
  last,   // It cycles the power, so it comes after all that needs the panel warm.
  never,  // It runs only where a sequence names it.
};

// A word that a sequence can use, with all that the rest of the program knows of it.
struct StepKind {
  std::string_view name;
  std::string_view purpose;
  std::vector<Shape> arguments;  // `- name: value` is short for the first.
  std::vector<Key> keys;         // Its values that a panel file can limit.
  KeyFamily key_family;
  Step (*make)(const Fields& arguments, PlanningContext& planning){};
  Addition addition{};
  bool only_informs{};          // A bench that cannot do it skips it, unless the panel limits one of its keys.
  bool states_its_arguments{};  // Each run says what they were, so they are no part of the method's fingerprint.
  // The arguments that `other_limits` gives it for that key, out of its own.
  std::vector<Node> (*arguments_for)(const Key& key, const Node& given){};
  // The files that it names. Their content is part of the method, and each run keeps it.
  std::vector<Source> (*files)(const Fields& arguments, const Source& from){};
  bool serves_station{};  // A bench's `before` and `after` may use it.
};

// Two pure functions of the panel: which readings are needed, and what they mean.
struct OpticalStep {
  std::string title;
  std::vector<std::string> yields;
  std::vector<Shot> shots;
  std::function<Findings(const PanelSpec&, const Readings&)> evaluate;
  // Even a good panel may be too dark for the meter here. That is an error only if the panel limits what the step
  // yields.
  bool may_be_too_dark{};
};

// A step that does nothing, because this panel lacks what it tests.
[[nodiscard]] Step omitted_step(std::string title, std::vector<Note> omissions);

[[nodiscard]] Step make_step(OpticalStep optical, const PlanningContext& planning);

}  // namespace panelqc
