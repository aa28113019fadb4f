#include "metrology/specification/rejudging.hpp"

#include <algorithm>

#include "metrology/limits/limits.hpp"
#include "metrology/specification/edits.hpp"
#include "metrology/specification/grading.hpp"

namespace panelqc {
namespace {

// Every other section of a panel file bears on how the panel is driven or measured.
bool is_no_method(std::string_view section) {
  static const Names sections{"panel", "extends",  "maker",    "draft", "example",      "limits",      "grades",
                              "bins",  "decision", "standard", "label", "edid_colours", "pixel_pitch", "other_rows"};
  return std::ranges::count(sections, section) > 0;
}

std::vector<Clause> clauses_of_standard(const PanelSpec& panel) {
  const auto file = std::ranges::find(panel.sources, FileKind::standard, &Source::kind);
  auto clauses = file != panel.sources.end() ? clauses_in(parse_source(*file)) : std::vector<Clause>{};
  std::erase_if(clauses, [](const Clause& clause) {
    return clause.place == "standard" || clause.place.ends_with(".max") || clause.place.ends_with(".class");
  });
  return clauses;
}

bool has_standard_of_a_plan(const PanelSpec& panel) { return panel.sources.front().name.ends_with(plan_panel_mark); }

bool is_rule_of(const PanelSpec& panel, const std::string& key) {
  return std::ranges::any_of(panel.standard.rules, [&](const CosmeticRule& rule) { return rule.key.name == key; });
}

Limit bounds_of(const Limit& limit) { return {.min = limit.min, .max = limit.max}; }

bool has_ended_early(const RunRecord& run) {
  return !run.outcome.error.empty() || std::ranges::any_of(run.notes, [](const Note& note) {
    return note.kind == NoteKind::not_measured && note.message.code == run_ended_early().code;
  });
}

}  // namespace

Rejudge::Rejudge(const PanelSpec& then, const PanelSpec& now) : rule_then_{then.decision}, rule_now_{now.decision} {
  std::set<std::string> places;
  for (const auto& edit : edits_between(clauses_in(*then.tree), clauses_in(*now.tree))) {
    const auto path = split(edit.place, '.');
    if (!is_no_method(path.front())) {
      places.insert(path.size() > 1 ? fmt::format("{}.{}", path[0], path[1]) : edit.place);
    }
  }
  if (!places.empty()) {
    other_method_ = coded("method_changed", "The method has changed: {}.", fmt::join(places, ", "));
  }
  for (const auto& key : now.keys->keys()) {
    if (key.implied_limit != nullptr) {
      note_limit_of(key, then, now);
    }
  }
  for (const auto* panel : {&now, &then}) {
    for (const auto& row : panel->limits) {
      note_limit_of(row.key, then, now);
    }
  }
  // An inspection plan's standard takes the place of the panel's, whatever the new panel file says.
  if (has_standard_of_a_plan(then) && !has_standard_of_a_plan(now)) {
    std::erase_if(new_limits_,
                  [&](const auto& entry) { return is_rule_of(then, entry.first) || is_rule_of(now, entry.first); });
  } else {
    counts_defects_otherwise_ = clauses_of_standard(then) != clauses_of_standard(now);
  }
}

void Rejudge::note_limit_of(const Key& key, const PanelSpec& then, const PanelSpec& now) {
  const auto limit_in = [&](const PanelSpec& panel) {
    return bounds_of(key.implied_limit != nullptr ? key.implied_limit(panel) : panel.limit(key.name));
  };
  const auto unit_then = then.key(key.name).value_or(key).unit;
  if (limit_in(then) != limit_in(now) || unit_then != key.unit) {
    new_limits_.try_emplace(key.name, NewLimit{limit_in(then), limit_in(now), std::string{symbol(key.unit)},
                                               now.limit(key.name).bounded()});
  }
}

// A guard band that the old panel file did not ask for was the bench's or the sequence's, and stays.
Decision Rejudge::rule_for(const RunRecord& run) const {
  return rule_then_ == Decision::guarded ? rule_now_ : std::max(run.header.decision, rule_now_);
}

bool Rejudge::judge_again(const Measurement& measurement, const RunRecord& run, SecondVerdict& second) const {
  const auto& key = measurement.key;
  // Each look for defects gives this count, whatever its standard.
  if (counts_defects_otherwise_ && key == "total_dots") {
    second.why_none = coded("standard_changed", "The cosmetic standard no longer counts defects as it did.");
  }
  auto limit = measurement.verdict == Judgement::info ? Limit{} : measurement.limit;
  double factor = 1;
  if (const auto found = new_limits_.find(key); found != new_limits_.end()) {
    const auto to_new_unit = conversion_factor(measurement.unit, found->second.unit);
    if (bounds_of(measurement.limit) == found->second.was && to_new_unit) {
      limit = found->second.now;
      factor = *to_new_unit;
    } else if (measurement.limit.bounded() || !to_new_unit) {
      second.why_none = coded("limit_not_the_panels", "Its limit on {} was not the panel file's.", key);
    }
  }
  const auto values = warm_values_of(measurement, run);
  const bool is_predicted = values.size() > 1;
  const auto uncertainty =
      measurement.uncertainty && !is_predicted ? std::optional{*measurement.uncertainty * factor} : std::nullopt;
  const auto fails = [&](double value) {
    return decide(value * factor, limit, uncertainty, rule_for(run)).verdict == Judgement::fail;
  };
  if (is_lower_bound(measurement) && (limit.max || fails(measurement.value))) {
    second.why_none = coded("only_a_bound", "Only a lower bound of {} was measured.", key);
  } else if (is_predicted && std::ranges::any_of(values, fails)) {
    second.why_none = coded("early_pass_undecided", "It passed early, and would now need its full time for {}.", key);
  } else if (fails(values.front())) {
    second.failed.insert(key);
  }
  return limit.bounded();
}

SecondVerdict Rejudge::operator()(const RunRecord& run) const {
  SecondVerdict second{.why_none = other_method_};
  if (!other_method_.empty()) {
    return second;
  }
  bool has_judged = false;
  for (const auto* measurements : {&run.earlier, &run.measurements}) {
    for (const auto& measurement : *measurements) {
      has_judged = judge_again(measurement, run, second) || has_judged;
    }
  }
  for (const auto& [key, limit] : new_limits_) {
    if (limit.is_stated && run.find(key) == nullptr) {
      second.unmeasured.insert(key);
    }
  }
  second.verdict = second.failed.empty() ? Verdict::pass : Verdict::fail;
  const bool is_cut_short = run.outcome.verdict == Verdict::fail && has_ended_early(run);
  if (second.verdict == Verdict::pass && (is_cut_short || !has_judged)) {
    second.why_none = coded("too_little_measured", "It would no longer fail, but it measured too little to pass.");
  }
  return second;
}

}  // namespace panelqc
