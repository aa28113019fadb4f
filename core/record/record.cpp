#include "core/record/record.hpp"

#include <algorithm>
#include <iterator>

namespace panelqc {

void RunRecord::add(Entry entry) {
  std::visit(Overloaded{[&](Measurement& item) { measurements.push_back(std::move(item)); },
                        [&](Reading& item) { readings.push_back(std::move(item)); },
                        [&](Trace& item) { traces.push_back(std::move(item)); }, [](Traffic&) {},
                        [&](Attachment& item) { attachments.push_back(std::move(item)); },
                        [&](EarlyLook& item) { looks.push_back(std::move(item)); },
                        [&](Revision& item) { revisions.push_back(std::move(item)); },
                        [&](Endured& item) { endured = std::move(item); },
                        [&](PowerTiming& item) {
                          const auto same = std::ranges::find(timings, item.interval.name,
                                                              [](const PowerTiming& t) { return t.interval.name; });
                          (same != timings.end() ? *same : timings.emplace_back()) = std::move(item);
                        },
                        [&](Note& item) {
                          not_judged += item.kind == NoteKind::not_judged ? 1 : 0;
                          notes.push_back(std::move(item));
                        },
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

std::vector<Note> RunRecord::defects() const {
  std::vector<Note> standing;
  for (const auto& note : notes) {
    if (note.kind == NoteKind::defect) {
      standing.push_back(note);
    } else if (note.kind == NoteKind::withdrawn) {
      withdraw(note, standing);
    }
  }
  return standing;
}

std::vector<Note> RunRecord::operator_rulings() const {
  std::vector<Note> found;
  std::ranges::copy_if(notes, std::back_inserter(found),
                       [](const Note& note) { return note.is_ruling || note.kind == NoteKind::withdrawn; });
  return found;
}

void withdraw(const Note& withdrawal, std::vector<Note>& standing) {
  const auto last = std::ranges::find(standing.rbegin(), standing.rend(), withdrawal.mark, &Note::mark);
  if (last != standing.rend()) {
    standing.erase(std::next(last).base());
  }
}

std::vector<Measurement> RunRecord::history() const {
  auto all = earlier;
  all.insert(all.end(), measurements.begin(), measurements.end());
  return all;
}

std::vector<Trace> RunRecord::logs() const {
  auto whole = earlier_logs;
  double start = 0;
  for (const auto& log : whole) {
    start = std::max(start, log.x.back());
  }
  for (auto& log : whole) {
    log.marks.push_back({.x = start});
  }
  for (const auto& stretch : traces) {
    if (stretch.kind != TraceKind::log || stretch.x.empty()) {
      continue;
    }
    const auto found = std::ranges::find(whole, stretch.title, &Trace::title);
    auto& log = found != whole.end()
                    ? *found
                    : whole.emplace_back(Trace{stretch.kind, stretch.title, stretch.x_label, stretch.y_label});
    std::ranges::transform(stretch.x, std::back_inserter(log.x), [&](double hours) { return start + hours; });
    log.y.insert(log.y.end(), stretch.y.begin(), stretch.y.end());
  }
  return whole;
}

const Measurement* RunRecord::find(std::string_view key) const {
  const auto found = std::ranges::find(measurements.rbegin(), measurements.rend(), key, &Measurement::key);
  return found == measurements.rend() ? nullptr : &*found;
}

template <>
const Names& enum_names<RulingKind>() {
  static const Names names{"concession", "scrap", "void"};
  return names;
}

template <>
const Names& enum_names<RunPurpose>() {
  static const Names names{"inspection", "commissioning", "golden_reference", "golden_check", "trial"};
  return names;
}

template <>
const Names& enum_names<PlantAnswer>() {
  static const Names names{"not_asked", "unanswered", "clear", "failed"};
  return names;
}

template <>
const Names& enum_names<Audit>() {
  static const Names names{"none", "first_of_lot", "random"};
  return names;
}

template <>
const Names& enum_names<Decision>() {
  return decision_names();
}

template <>
const Names& enum_names<TimingStatus>() {
  static const Names names{"verified", "missed", "kept", "unverified"};
  return names;
}

template <>
const Names& enum_names<Verdict>() {
  static const Names names{"PASS", "FAIL", "ERROR", "ABORTED"};
  return names;
}

template <>
const Names& enum_names<Basis>() {
  static const Names names{"full", "credited", "shortened", "predicted"};
  return names;
}

template <>
const Names& enum_names<Judgement>() {
  static const Names names{"PASS", "FAIL", "INFO"};
  return names;
}

template <>
const Names& enum_names<TraceKind>() {
  static const Names names{"waveform", "luminance_map", "curve", "log_curve", "defect_map", "touch_map", "log"};
  return names;
}

template <>
const Names& enum_names<NoteKind>() {
  static const Names names{"deviation", "not_measured", "condition", "defect",
                           "retry",     "not_judged",   "withdrawn", "history"};
  return names;
}

template <>
const Names& enum_names<FileKind>() {
  static const Names names{to_string(FileKind::panel),      to_string(FileKind::sequence), to_string(FileKind::bench),
                           to_string(FileKind::driver),     to_string(FileKind::standard), to_string(FileKind::part),
                           to_string(FileKind::correction), to_string(FileKind::program),  to_string(FileKind::label)};
  return names;
}

}  // namespace panelqc
