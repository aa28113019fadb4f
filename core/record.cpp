#include "core/record.hpp"

#include <algorithm>
#include <iterator>

namespace panelqc {

void RunRecord::add(Entry entry) {
  std::visit(Overloaded{[&](Measurement& item) { measurements.push_back(std::move(item)); },
                        [&](Reading& item) { readings.push_back(std::move(item)); },
                        [&](Trace& item) { traces.push_back(std::move(item)); },
                        [&](Note& item) { notes.push_back(std::move(item)); },
                        [&](InstrumentUsed& item) {
                          header.simulated = header.simulated || item.is_simulated();
                          instruments.push_back(std::move(item));
                        }},
             entry);
}

std::vector<Note> RunRecord::notes_of(NoteKind kind) const {
  std::vector<Note> found;
  std::ranges::copy_if(notes, std::back_inserter(found), [&](const Note& note) { return note.kind == kind; });
  return found;
}

const Measurement* RunRecord::find(std::string_view key) const {
  const auto found = std::ranges::find(measurements.rbegin(), measurements.rend(), key, &Measurement::key);
  return found == measurements.rend() ? nullptr : &*found;
}

template <>
const Names& enum_names<Verdict>() {
  static const Names names{"PASS", "FAIL", "ERROR", "ABORTED"};
  return names;
}

template <>
const Names& enum_names<Judgement>() {
  static const Names names{"PASS", "FAIL", "INFO"};
  return names;
}

template <>
const Names& enum_names<TraceKind>() {
  static const Names names{"waveform", "luminance_map", "curve"};
  return names;
}

template <>
const Names& enum_names<NoteKind>() {
  static const Names names{"deviation", "not_measured", "condition", "unverified", "retry"};
  return names;
}

template <>
const Names& enum_names<FileKind>() {
  static const Names names{to_string(FileKind::panel), to_string(FileKind::sequence), to_string(FileKind::bench)};
  return names;
}

}  // namespace panelqc
