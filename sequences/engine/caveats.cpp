#include "sequences/engine/caveats.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace panelqc {

std::vector<Note> caveats(const Plan& plan, std::string_view today) {
  auto notes = plan.parameters;
  for (const auto& [key, limit] : plan.panel.limits) {
    if (!plan.yields.contains(key.name)) {
      const auto omitted = std::ranges::find(plan.omissions, key.name, &Note::subject);
      notes.push_back(
          {NoteKind::not_measured, key.name, omitted != plan.omissions.end() ? omitted->text : "not in this sequence"});
    }
  }
  for (const auto& instrument : plan.bench.instruments) {
    if (!instrument.calibration_due.empty() && instrument.calibration_due < today &&
        plan.roles.contains(instrument.role)) {
      notes.push_back(
          {NoteKind::deviation, "calibration",
           fmt::format("The calibration of {} was due on {}.", instrument.name, instrument.calibration_due)});
    }
  }
  if (!plan.panel.loosened.empty()) {
    notes.push_back({NoteKind::deviation, "limits",
                     fmt::format("These limits are wider than in {}: {}.", plan.panel.sources.back().name,
                                 fmt::join(plan.panel.loosened, ", "))});
  }
  return notes;
}

}  // namespace panelqc
