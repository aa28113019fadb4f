#include <fmt/format.h>

#include "instruments/roles/edid_reader.hpp"
#include "sequences/step/fit.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

Findings run_edid(Workbench& work) {
  auto& reader = work.equipment.named<EdidReader>(work.bench.edid_reader()->name);
  const auto bytes = reader.read_edid(work.stop);
  const auto edid = decode_edid(bytes);
  auto problems = identity_problems(edid, work.panel);
  problems.insert(problems.begin(), edid.problems.begin(), edid.problems.end());
  // A digit that the cable changed is not the panel's fault, and would not change the same way twice.
  if (!problems.empty() && reader.read_edid(work.stop) != bytes) {
    throw StationFault{
        coded("edid_unsteady", "the EDID reads differently each time. Check the video cable and the generator's.")};
  }
  const auto identity = fmt::format("{} 0x{:04X} {}", edid.manufacturer, edid.product_code, fmt::join(edid.text, ", "));
  Findings findings{.values = {count_of("edid", problems, identity)},
                    .notes = {{NoteKind::condition, "EDID", verbatim(fmt::format("{:02X}", fmt::join(bytes, " ")))}}};
  if (work.panel.identities.empty()) {
    findings.notes.push_back(
        {NoteKind::deviation, "edid",
         coded("edid_identity_unknown", "The panel file has no EDID identity, so the model was not checked.")});
  }
  return findings;
}

// The power-on has compared them already, since it must not initialise another model.
Findings record_identity(Workbench& work) {
  std::vector<std::string> registers;
  for (const auto& [command, expected] : work.panel.bus.value().identity) {
    registers.push_back(fmt::format("{}: {}", spaced_hex(command), spaced_hex(expected)));
  }
  return {.values = {count_of("edid", {}, fmt::format("{}", fmt::join(registers, "; ")))}};
}

Step make_edid(const Fields& arguments, PlanningContext& planning) {
  if (const auto& bus = planning.panel.bus; !planning.panel.has_edid && bus && !bus->identity.empty()) {
    return {.title = "edid", .yields = {"edid"}, .freedom = Freedom::movable, .run = record_identity};
  }
  if (!planning.panel.has_edid) {
    return omitted_step("edid",
                        {{NoteKind::not_measured, "edid", coded("panel_has_no_edid", "the panel has no EDID")}});
  }
  const auto* reader = planning.bench.edid_reader();
  require_wiring(reader != nullptr, "an instrument that reads the EDID, such as one with driver: drm", arguments,
                 planning.bench);
  return {.title = "edid",
          .roles = {reader->role},
          .yields = {"edid"},
          .estimate = 300ms,
          .freedom = Freedom::movable,
          .run = run_edid};
}

}  // namespace

StepKind edid_kind() {
  return {
      .name = "edid",
      .purpose =
          "Reads the EDID, and checks its checksum and its identity. A panel's identity registers can stand in for it.",
      .keys = {count_key("edid", "EDID problems")},
      .make = make_edid,
      .addition = Addition::never};
}

}  // namespace panelqc
