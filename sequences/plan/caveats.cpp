#include "sequences/plan/caveats.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "metrology/limits/plausibility.hpp"

namespace panelqc {

std::vector<Note> caveats(const Plan& plan, std::string_view now) {
  std::vector<Note> notes;
  for (const auto& [name, value] : plan.parameters) {
    notes.push_back({NoteKind::condition, parameter_heading(name).text, verbatim(value)});
  }
  notes.insert(notes.end(), plan.omissions.begin(), plan.omissions.end());
  notes.insert(notes.end(), plan.deviations.begin(), plan.deviations.end());
  for (const auto& row : plan.panel.limits) {
    const auto& key = row.key.name;
    if (!plan.yields.contains(key) && std::ranges::count(plan.omissions, key, &Note::subject) == 0) {
      notes.push_back({NoteKind::not_measured, key, coded("not_in_sequence", "not in this sequence")});
    }
    if (const auto fault = fault_of(row.key, row.limit)) {
      notes.push_back(
          {NoteKind::deviation, "limits", coded("limit_unsound", "At {}, {}", to_string(row.where), *fault)});
    }
  }
  if (plan.credit > 0s) {
    notes.push_back({NoteKind::condition, "Credit", verbatim(fmt::format("{} s", plan.credit.count()))});
    notes.push_back(
        {NoteKind::deviation, "credit",
         coded("warm_up_credited", "The warm-up was credited with {} on an ageing rack, which the station did not see.",
               to_string(plan.credit))});
  }
  if (plan.bench.slots) {
    notes.push_back({NoteKind::condition, "Slot", verbatim(std::to_string(plan.bench.slot))});
  }
  if (plan.order == Order::written) {
    notes.push_back({NoteKind::condition, "Order", verbatim("as written")});
  }
  if (plan.panel.is_example) {
    notes.push_back(
        {NoteKind::deviation, "limits",
         coded("example_panel", "This panel file is an example. Some of its limits are from no specification.")});
  }
  if (plan.panel.is_draft) {
    notes.push_back({NoteKind::deviation, "limits",
                     coded("draft_panel", "This panel file is a draft. Nobody has compared it with the datasheet.")});
  }
  for (const auto& stand_in : plan.panel.stand_ins) {
    notes.push_back({NoteKind::deviation, "stand-in", stand_in});
  }
  if (const auto* correction = plan.bench.correction_for(plan.panel)) {
    const auto& m = correction->matrix();
    notes.push_back({NoteKind::condition, "Colour correction",
                     verbatim(fmt::format("four-colour matrix, by columns: {:.6f}; {:.6f}; {:.6f}",
                                          fmt::join(m[0], " "), fmt::join(m[1], " "), fmt::join(m[2], " ")))});
  } else if (!plan.bench.corrections.empty() && plan.roles.contains(Role::meter)) {
    notes.push_back({NoteKind::deviation, "correction",
                     coded("correction_missing", "The bench file corrects its meter for other models, but not for {}.",
                           plan.panel.name)});
  }
  for (const auto& instrument : plan.bench.instruments) {
    const bool used = plan.uses(instrument);
    if (used && !instrument.driver->caveat.empty()) {
      notes.push_back({NoteKind::deviation, "instrument",
                       coded("instrument_caveat", "{} {}", instrument.name, instrument.driver->caveat)});
    }
    if (used && instrument.is_overdue(now)) {
      notes.push_back({NoteKind::deviation, "calibration",
                       coded("calibration_overdue", "The calibration of {} was due on {}.", instrument.name,
                             instrument.calibration_due)});
    }
  }
  if (!plan.panel.loosened.empty()) {
    notes.push_back({NoteKind::deviation, "limits",
                     coded("limits_loosened", "These limits are wider than in {}: {}.", plan.panel.sources.back().name,
                           fmt::join(plan.panel.loosened, ", "))});
  }
  return notes;
}

}  // namespace panelqc
