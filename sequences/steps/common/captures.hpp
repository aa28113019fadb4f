#pragma once

#include <algorithm>

#include "instruments/roles/scope.hpp"
#include "sequences/step/step.hpp"

// Of a scope that has been armed, and whose trigger is already due.
namespace panelqc {

[[nodiscard]] inline std::vector<Capture> fetch_triggered(Workbench& work) {
  auto captures = work.equipment.the<Scope>().fetch(2s, work.stop);
  if (captures.empty()) {
    throw StationFault{coded("scope_not_triggered", "the scope did not trigger. Check its probes.")};
  }
  return captures;
}

[[nodiscard]] inline std::vector<Capture> fetch_unclipped(Workbench& work) {
  auto captures = fetch_triggered(work);
  if (std::ranges::any_of(captures, &Capture::clipped)) {
    throw StationFault{coded("waveform_clipped", "the waveform is clipped: it reaches the end of the scope's range.")};
  }
  return captures;
}

// From zero to that voltage, with some room either side.
[[nodiscard]] inline ScopeView view_up_to(Volts top, const std::string& signal, const Bench& bench) {
  return {bench.probes.at(signal).channel, std::min(top * -0.05, top * 1.1), std::max(top * -0.05, top * 1.1)};
}

}  // namespace panelqc
