#pragma once

#include <set>
#include <string>
#include <vector>

#include "core/record/lot.hpp"
#include "sequences/plan/flow/flow.hpp"
#include "sequences/plan/parameters.hpp"
#include "sequences/step/step.hpp"
#include "sequences/steps/catalogue.hpp"

namespace panelqc {

struct Policy {
  OnFail on_fail{OnFail::go_on};
  int retries{1};  // How often a step is tried again after a station fault. A failed limit is never tried again.
};

// One step; or a body to repeat; or a stress to endure, with the body as its check before, between and after; or a
// word such as `if`, which steers the run through its body.
struct PlanItem {
  Step step;
  Policy policy;
  int times{1};
  std::vector<PlanItem> body;
  std::vector<PlanItem> stress;
  std::vector<PlanItem> otherwise;
  Steering steer;
  int check_every{1};
  bool stays_in_stress{};            // A run that continues then begins with no check, which would undo the stress.
  bool finds_readings{};             // Its readings have been taken ahead for it.
  bool is_guard{};                   // The planner added it to guard later steps. The room need not be dark for it yet.
  std::optional<Node> other_limits;  // Its arguments, until the steps that it stands for have been found.
};

// Whether a warm-up has early looks. They cost nothing where they need neither an operator nor a shared meter.
enum class Looks { where_free, to_pass_early, always, never };

// A sequence that has been checked against its panel and its bench.
struct Plan {
  PanelSpec panel;
  Bench bench;
  std::string sequence;
  std::vector<PlanItem> items;
  std::set<Role> roles;
  std::set<std::string> instruments;          // Those that steps ask for by name.
  std::map<std::string, std::string> yields;  // Each key, and the step that gives it.
  Decision decision{};
  Endured endurance;  // Its `rounds` are those that earlier runs have done.
  bool continues{};
  std::vector<Note> omissions;
  std::vector<Note> deviations;
  std::vector<Pattern> patterns;  // The patterns that are read in the light that the room has at power-on.
  std::string method;             // The fingerprint of the panel's file and the sequence.
  std::string panel_file;         // The fingerprint of the panel's file alone.
  std::map<std::string, std::string> parameters;  // The parameters that were set for this run, as typed.
  bool powers_panel{};
  bool proves_bench{};  // The panel is a known one, so a broken limit is a fault of the bench.
  Order order{};
  bool cuts_warm_up{};  // Its parameters make a warm-up shorter than both its file and the datasheet have it.
  Seconds credit{};     // Time on an ageing rack that counts towards the warm-up.
  Looks looks{};
  Seconds estimate{};
  std::vector<Source> sources;
  Stretch stretch{};
  std::shared_ptr<const Plan> before;  // The station's own steps, where the bench file has any.
  std::shared_ptr<const Plan> after;

  [[nodiscard]] bool uses(const InstrumentConfig& config) const {
    return config.switches_panel() || roles.contains(config.role) || instruments.contains(config.name);
  }
};

// What a lot pins. It needs no bench, so it checks no step. Throws InputError.
[[nodiscard]] LotMethod method_of(const Source& sequence, const PanelSpec& panel);

// Throws InputError, with file and line, for all that would keep the run from working.
[[nodiscard]] Plan make_plan(const Source& sequence, PanelSpec panel, Bench bench, const Parameters& overrides,
                             Order order = Order::planned);

}  // namespace panelqc
