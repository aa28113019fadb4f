#include "sequences/steps/common/timings.hpp"

#include <fmt/format.h>

namespace panelqc {

PowerTiming timing_of(const Delay& delay, TimingStatus status) {
  const auto ms = [](std::optional<Seconds> time) {
    return time ? std::optional{convert(time->count(), Unit::second, Unit::millisecond)} : std::nullopt;
  };
  return {.interval = delay.interval,
          .label = delay.label,
          .milliseconds = {.min = ms(delay.range.min), .max = ms(delay.range.max)},
          .status = status};
}

void add_seen_timing(const Delay& delay, Seconds seen, Findings& findings) {
  if (!delay.stated) {
    return;
  }
  const bool met = delay.range.holds(seen);
  findings.timings.push_back(timing_of(delay, met ? TimingStatus::verified : TimingStatus::missed));
  findings.timings.back().measured = Milliseconds{seen}.count();
  if (!met) {
    findings.notes.push_back({NoteKind::deviation, "power_sequence",
                              coded("timing_missed", "{} took {}, which is outside its limits.",
                                    describe(delay.interval), to_string(seen))});
  }
}

}  // namespace panelqc
