#include "reports/json/json.hpp"

#include <fmt/format.h>

#include "metrology/limits/comparison.hpp"
#include "metrology/limits/proposals.hpp"
#include "reports/json/json_parts.hpp"

namespace panelqc {
namespace {

template <class Fields>
std::string one_line_object(const Fields& fields) {
  auto json = Json::object();
  for (const auto& [name, value] : fields) {
    json[std::string{name}] = value;
  }
  return dump(json, -1);
}

Json summary_of(const RunRecord& run) {
  return fields_json(run.header,
                     fields_json(run.outcome, {{"limits_not_judged", run.not_judged},
                                               {"endured", run.endured.of > 0 ? fields_json(run.endured) : Json()},
                                               {"finished_at", or_null(run.finished_at)},
                                               {"early_pass", run.outcome.is_early_pass()},
                                               {"rulings", json_of(run.rulings)}}));
}

Json json_of(const Conditions& c) {
  auto rails = Json::object();
  for (const auto& [name, voltage] : c.rails) {
    rails[name] = voltage.value;
  }
  return {{"vdd", rails[signals::vdd]},
          {"vled", rails[signals::vled]},
          {"rails", rails},
          {"duty_percent", c.duty.value},
          {"lit_seconds", c.lit_for.count()},
          {"room_light", c.room_light ? Json(c.room_light->value) : Json()}};
}

Json results_of(const RunRecord& run) {
  const auto notes = [&](NoteKind kind, const char* subject, const char* text) {
    return array_of(run.notes_of(kind), [&](const Note& note) {
      Json json{{subject, note.subject}, {text, note.message.text}};
      if (kind == NoteKind::not_measured || kind == NoteKind::not_judged) {
        json["code"] = or_null(note.message.code);
      }
      return json;
    });
  };
  auto json = summary_of(run);
  json["measurements"] = array_of(run.measurements, [](const Measurement& m) { return json_of(m); });
  json["changes"] = array_of(changes_endured(run), [](const Change& change) {
    return Json{{"key", change.key},
                {"before", change.before.value().value},
                {"after", change.after.value().value},
                {"change_percent", or_null(change.percent())}};
  });
  if (run.header.purpose == RunPurpose::commissioning) {
    json["findings"] = Json::array();
    for (const auto& note : run.notes_of(NoteKind::deviation)) {
      if (note.message.code == "bench_fault") {
        json["findings"].push_back({{"key", note.subject}, {"advice", note.message.text}});
      }
    }
    json["proposals"] = array_of(proposals_of(run), [](const Proposal& proposal) {
      return Json{{"instrument", proposal.instrument}, {"key", proposal.key}, {"value", proposal.value}};
    });
  }
  json["revisions"] = array_of(run.revisions, [](const Revision& revision) { return fields_json(revision); });
  json["early_look"] = run.outcome.measured_early ? json_of(run.looks.back()) : Json();
  json["not_measured"] = notes(NoteKind::not_measured, "key", "why");
  json["deviations"] = array_of(run.notes_of(NoteKind::deviation), [](const Note& note) { return note.message.text; });
  json["conditions"] = notes(NoteKind::condition, "name", "value");
  json["not_judged"] = notes(NoteKind::not_judged, "key", "why");
  json["history"] = array_of(run.notes_of(NoteKind::history), [](const Note& note) { return note.message.text; });
  json["defects"] = array_of(run.defects(), [](const Note& note) {
    return Json{{"kind", note.subject},
                {"place", note.message.text},
                {"mark", note.mark},
                {"message", wording_json(note.message)}};
  });
  json["operator_rulings"] = array_of(run.operator_rulings(), [](const Note& note) {
    const bool is_withdrawal = note.kind == NoteKind::withdrawn;
    const auto what = is_withdrawal ? joined({note.subject, note.message}) : note.message;
    return Json{{"ruling", is_withdrawal ? "Withdrawn by the operator" : note.subject},
                {"on", what.text},
                {"message", wording_json(what)},
                {"mark", note.mark > 0 ? Json(note.mark) : Json()},
                {"crop", or_null(note.crop)}};
  });
  json["power_timings"] = array_of(run.timings, [](const PowerTiming& timing) { return fields_json(timing); });
  json["retries"] = notes(NoteKind::retry, "step", "fault");
  json["messages"] = messages_json(run.outcome.error, run.notes);
  json["attachments"] = array_of(run.attachments, [](const Attachment& a) {
    return Json{{"name", a.name}, {"bytes", a.size}};
  });
  json["instruments"] =
      array_of(run.instruments, [](const InstrumentUsed& instrument) { return fields_json(instrument); });
  return json;
}

Json panel_json(const PanelSpec& panel) {
  Json json{{"panel", panel.name},
            {"maker", panel.maker},
            {"example", panel.is_example},
            {"draft", panel.is_draft},
            {"stand_ins", texts_of(panel.stand_ins)},
            {"pixels", {panel.pixels.width, panel.pixels.height}},
            {"limits", Json::object()}};
  for (const auto& row : panel.limits) {
    json["limits"][row.key.name] = with_limit(Json::object(), row.limit);
    json["limits"][row.key.name]["unit"] = symbol(row.key.unit);
  }
  return json;
}

}  // namespace

Json with_limit(Json json, const Limit& limit) {
  json.update({{"min", or_null(limit.min)}, {"typ", or_null(limit.typ)}, {"max", or_null(limit.max)}});
  return json;
}

Json json_of(const Message& message, std::string_view kind) {
  Json json{{"kind", kind}};
  json.update(Json::parse(message_json(message)));
  return json;
}

Json messages_json(const Message& error, const std::vector<Note>& notes) {
  auto json = error.empty() ? Json::array() : Json::array({json_of(error, "error")});
  for (const auto& note : notes) {
    if (note.kind == NoteKind::deviation || note.kind == NoteKind::history || note.kind == NoteKind::retry) {
      json.push_back(json_of(note.message, name_of(note.kind)));
    }
  }
  return json;
}

Json wording_json(const Message& message) {
  return message.code.empty() && message.parts.empty() ? Json() : Json::parse(message_json(message));
}

Json json_of(const Measurement& measurement) { return fields_json(measurement); }

Json json_of(const std::vector<Ruling>& rulings) {
  return array_of(rulings, [](const Ruling& ruling) { return fields_json(ruling); });
}

std::string run_json(const RunRecord& run, std::span<const std::filesystem::path> reports, const Message& after_fault) {
  auto json = results_of(run);
  if (!after_fault.empty()) {
    json["after_error"] = after_fault.text;
    json["messages"].push_back(json_of(after_fault, "after"));
  }
  json["reports"] = array_of(reports, [](const auto& path) { return path.string(); });
  return dump(json);
}

std::string raw_run_json(const RunRecord& run) {
  auto json = results_of(run);
  json["readings"] = array_of(run.readings, [](const Reading& reading) {
    return fields_json(reading, {{"conditions", reading.conditions ? json_of(*reading.conditions) : Json()}});
  });
  json["looks"] = array_of(run.looks, [](const EarlyLook& look) { return json_of(look); });
  json["traces"] = array_of(run.traces, [](const Trace& trace) {
    return fields_json(trace, {{"marks", array_of(trace.marks, [](const Mark& mark) { return fields_json(mark); })}});
  });
  json["files"] = array_of(run.sources, [](const Source& s) {
    return Json{{"kind", name_of(s.kind)}, {"name", s.name}, {"text", s.text}};
  });
  return dump(json, -1);
}

std::string run_summary_json(const RunRecord& run) { return dump(summary_of(run), -1); }

std::string draft_json(const Draft& draft) {
  PanelSpec panel{.name = draft.name, .is_draft = true};
  for (const auto& row : draft.limits) {
    panel.limits.push_back({row.key, row.limit});
  }
  auto json = panel_json(panel);
  json["pixels"] = draft.pixels ? Json{draft.pixels->width, draft.pixels->height} : Json();
  for (const auto& row : draft.limits) {
    json["limits"][row.key.name].update({{"page", row.from.page}, {"row", row.from.row}, {"by_ocr", row.from.by_ocr}});
  }
  json["fields"] = Json::object();
  for (const auto& [path, field] : draft.fields) {
    json["fields"][path] = {
        {"value", field.value}, {"page", field.from.page}, {"row", field.from.row}, {"by_ocr", field.from.by_ocr}};
  }
  json["left_out"] = array_of(draft.left_out, [](const LeftOutRow& row) {
    return Json{{"page", row.from.page}, {"row", row.from.row}, {"why", row.why.text}, {"code", row.why.code}};
  });
  return dump(json);
}

std::string spec_json(const PanelSpec& panel, std::span<const CoverageRow> coverage) {
  auto json = panel_json(panel);
  if (!coverage.empty()) {
    json["coverage"] = array_of(coverage, [](const CoverageRow& r) {
      return Json{
          {"row", r.row}, {"key", or_null(r.key)}, {"value", r.value}, {"status", to_string(r.status)}, {"how", r.how}};
    });
  }
  return dump(json);
}

std::string comparison_json(const RunRecord& before, const RunRecord& after, std::span<const std::string> drift) {
  const auto value = [](const std::optional<Measurement>& m) { return m ? Json(m->value) : Json(); };
  const auto verdict = [](const std::optional<Measurement>& m) { return m ? Json(name_of(m->verdict)) : Json(); };
  const auto rows = array_of(changes(before, after), [&](const Change& c) {
    return Json{{"key", c.key},
                {"unit", c.unit},
                {"before", value(c.before)},
                {"after", value(c.after)},
                {"change", or_null(c.difference())},
                {"change_percent", or_null(c.percent())},
                {"verdict_before", verdict(c.before)},
                {"verdict_after", verdict(c.after)}};
  });
  return dump({{"before", summary_of(before)},
               {"after", summary_of(after)},
               {"measurements", rows},
               {"drift", array_of(drift, std::identity{})}});
}

std::string check_json(std::span<const std::string> files, std::span<const std::string> warnings) {
  return dump({{"checked", array_of(files, std::identity{})}, {"warnings", array_of(warnings, std::identity{})}});
}

std::string edid_json(const Edid& edid) {
  const auto timing = edid.timing.value_or(VideoTiming{});
  const auto timed = [&](auto value) { return edid.timing ? Json(value) : Json(); };
  Json json{{"manufacturer", edid.manufacturer},
            {"product_code", edid.product_code},
            {"version", edid.version},
            {"checksum_ok", edid.checksum_ok},
            {"width_px", timed(timing.horizontal.active)},
            {"height_px", timed(timing.vertical.active)},
            {"refresh_hz", edid.timing ? Json(timing.frame_rate().value) : Json()},
            {"pixel_clock_mhz", timed(timing.pixel_clock.value / 1e6)}};
  for (const auto& [name, colour] : edid.colours()) {
    json[name + "_x"] = colour.x;
    json[name + "_y"] = colour.y;
  }
  json.update({{"text", edid.text}, {"missing_blocks", edid.missing_blocks}, {"problems", edid.problems}});
  return dump(json);
}

std::string edges_json(const EdgeAnalysis& analysis, const std::vector<Message>& guesses) {
  const auto ms = [](std::optional<Seconds> time) { return time ? Json(Milliseconds{*time}.count()) : Json(); };
  const auto edges = array_of(analysis.edges, [&](const TimedEdge& edge) {
    return Json{{"direction", edge.slope == Slope::rising ? "dark_to_bright" : "bright_to_dark"},
                {"at_ms", ms(edge.at_10_percent)},
                {"duration_ms", ms(edge.duration())}};
  });
  return dump({{"dark_to_bright_ms", ms(analysis.mean_duration(Slope::rising))},
               {"bright_to_dark_ms", ms(analysis.mean_duration(Slope::falling))},
               {"edges", edges},
               {"guesses", texts_of(guesses)},
               {"error", or_null(analysis.why_none)}});
}

std::string flat_json(std::initializer_list<std::pair<std::string_view, std::string_view>> fields) {
  return one_line_object(fields);
}

std::string numbers_json(std::initializer_list<std::pair<std::string_view, double>> fields) {
  return one_line_object(fields);
}

std::string list_json(std::string_view name, const Names& items) {
  auto json = Json::object();
  json[std::string{name}] = items;
  return dump(json);
}

std::string json_array(std::span<const std::string> documents) {
  return fmt::format("[{}]", fmt::join(documents, ",\n"));
}

}  // namespace panelqc
