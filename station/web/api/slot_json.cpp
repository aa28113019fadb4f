#include "station/web/api/slot_json.hpp"

#include "metrology/limits/limits.hpp"
#include "reports/json/json_parts.hpp"
#include "reports/wording/wording.hpp"
#include "station/web/api/questions.hpp"

namespace panelqc {
namespace {

Json run_in_brief(const std::optional<RunRecord>& run) {
  return run ? Json{{"id", run->header.id},
                    {"serial", run->header.serial},
                    {"verdict", name_of(run->outcome.verdict)},
                    {"started_at", run->header.started_at}}
             : Json();
}

Json hand_reading_json(const Reading& reading) { return fields_json(reading); }

}  // namespace

std::string slot_json(std::size_t index, const SlotState& s) {
  constexpr std::array phases{"securing", "idle", "running", "done"};
  const auto measurements = array_of(s.measurements, [](const Measurement& m) {
    auto json = json_of(m);
    json["shown"] = with_unit(format_value(m.value, m.limit), pretty_unit(m.unit));
    return json;
  });
  auto remarks = s.history;
  remarks.insert(remarks.end(), s.deviations.begin(), s.deviations.end());
  const auto text_of = [](const Note& note) { return note.message.text; };
  const auto question = s.question ? question_json(*s.question, s.questions) : Json();
  return dump(
      {{"slot", index + 1},
       {"version", s.version},
       {"state", phases.at(static_cast<std::size_t>(s.phase))},
       {"safe_to_unplug", s.safe_to_unplug},
       {"job", s.job},
       {"by_hand", s.purpose == Job::Purpose::by_hand},
       {"purpose", name_of(s.labels.purpose)},
       {"run", or_null(s.run_id)},
       {"serial", or_null(s.labels.serial)},
       {"lot", or_null(s.labels.lot)},
       {"panel", or_null(s.panel)},
       {"sequence", or_null(s.sequence)},
       {"sequences", s.sequences},
       {"grade", or_null(s.grade)},
       {"bins", s.bins},
       {"part_number", or_null(s.label.part_number)},
       {"revision", or_null(s.label.revision)},
       {"engineering_sample", s.label.is_engineering_sample()},
       {"retest_of", run_in_brief(s.previous)},
       {"left_behind", run_in_brief(s.left_behind)},
       {"history", array_of(s.history, text_of)},
       {"keep_apart", s.must_be_kept_apart},
       {"standing", s.standing ? Json(name_of(s.standing->standing)) : Json()},
       {"step", or_null(s.step.text)},
       {"step_message", wording_json(s.step)},
       {"instruction", or_null(s.instruction.text)},
       {"instruction_message", wording_json(s.instruction)},
       {"elapsed_seconds", s.elapsed.count()},
       {"left_seconds", s.left.count()},
       {"waiting", s.waiting},
       {"aborting", s.aborting},
       {"question", s.question_is_open ? question : Json()},
       {"next_question", s.question_is_open ? Json() : question},
       {"measurements", measurements},
       {"area_mm", {s.area.width.value, s.area.height.value}},
       {"map", array_of(s.map,
                        [](const Mark& m) {
                          return Json{{"x_mm", m.x}, {"y_mm", m.y}, {"luminance", m.value}};
                        })},
       {"defects",
        array_of(s.defects,
                 [](const Note& n) {
                   return Json{{"kind", n.subject}, {"place", n.message.text}, {"message", wording_json(n.message)}};
                 })},
       {"photographs", s.photographs},
       {"mark_photographs", array_of(s.of_the_marks,
                                     [](const MarkPhotograph& each) {
                                       return Json{{"attachment", each.attachment}, {"mark", each.mark}};
                                     })},
       {"outlook", s.outlook.empty() ? Json() : json_of(s.outlook, "outlook")},
       {"hand_readings", array_of(s.hand_readings, hand_reading_json)},
       {"checked_at", or_null(s.check.at)},
       {"deviations", array_of(s.deviations, text_of)},
       {"limits_not_judged", s.verdict ? Json(s.not_judged) : Json()},
       {"verdict", s.verdict ? Json(name_of(*s.verdict)) : Json()},
       {"basis", s.verdict ? Json(name_of(s.basis)) : Json()},
       {"error", or_null(s.error.text)},
       {"error_code", or_null(s.error.code)},
       {"turned_away", s.was_turned_away},
       {"after_error", s.after_fault.empty() ? Json() : json_of(s.after_fault, "after")},
       {"messages", messages_json(s.error, remarks)},
       {"runs", array_of(s.runs,
                         [](const RunHeader& h) {
                           return Json{{"id", h.id}, {"sequence", h.sequence}};
                         })}},
      -1);
}

}  // namespace panelqc
