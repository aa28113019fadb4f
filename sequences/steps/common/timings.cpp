#include "sequences/steps/common/timings.hpp"

#include <fmt/format.h>

namespace panelqc {

PowerTiming timing_of(Interval interval, const IntervalSpec& spec, TimingStatus status) {
  const auto ms = [](std::optional<Seconds> time) {
    return time ? std::optional{convert(time->count(), Unit::second, Unit::millisecond)} : std::nullopt;
  };
  return {.interval = interval,
          .label = spec.label,
          .milliseconds = {.min = ms(spec.range.min), .max = ms(spec.range.max)},
          .status = status};
}

void add_seen_timing(Interval interval, Seconds seen, const PanelSpec& panel, Findings& findings) {
  const auto found = panel.power_sequence.find(interval);
  if (found == panel.power_sequence.end()) {
    return;
  }
  const auto& spec = found->second;
  const bool met = spec.range.holds(seen);
  findings.timings.push_back(timing_of(interval, spec, met ? TimingStatus::verified : TimingStatus::missed));
  findings.timings.back().measured = Milliseconds{seen}.count();
  if (!met) {
    findings.notes.push_back(
        {NoteKind::deviation, "power_sequence",
         fmt::format("{} took {}, which is outside its limits.", describe(interval), to_string(seen))});
  }
}

}  // namespace panelqc
