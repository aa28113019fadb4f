#include "sequences/run/second_look_hook.hpp"

#include <algorithm>
#include <cmath>

#include "metrology/limits/limits.hpp"
#include "sequences/steps/steps.hpp"

namespace panelqc {
namespace {

constexpr double usual_scatter = 0.03;  // As a share of the value.

// Noise alone takes a value to both sides of its limit. That must not free a panel that is only just bad.
bool contradicts(const Measurement& second, const Measurement& first) {
  const double scatter = std::max(first.uncertainty.value_or(0), usual_scatter * std::abs(first.value));
  return second.verdict != Judgement::fail && std::abs(second.value - first.value) > scatter;
}

// Whichever step finds the panel dark, such as a warm-up, one reading of white settles it.
bool finds_it_dark(const Findings& findings) {
  return findings.values.size() == 1 && findings.values.front().key == "lit";
}

Findings look_at_white(Workbench& work) {
  return {.values = {lit_value(work, work.optics.read(centre_white(work.panel)))}};
}

// A second look that a fault cuts short gives nothing, so the failure stands.
std::vector<Value> look_again(const Step& step, const Findings& first, Workbench& work) {
  work.optics.start_afresh();
  work.optics.file_all_under(second_readings);
  std::vector<Value> values;
  try {
    auto findings = finds_it_dark(first) ? look_at_white(work) : step.run(work);
    work.optics.require_in_step();
    values = std::move(findings.values);
  } catch (const StationFault& fault) {
    work.journal.note({NoteKind::retry, step.title, fault.message()});
    work.optics.forget_readings();
  }
  work.optics.file_all_under({});
  return values;
}

class SecondLookHook final : public Hook {
public:
  explicit SecondLookHook(const Judge& judge) : judge_{&judge} {}

  void before_recording(const PlanItem& item, const Findings& findings, bool fails, Workbench& work) override {
    // A panel that has failed already gains nothing by a second look.
    const bool can_be_repeated = item.step.is_movable() || finds_it_dark(findings);
    if (!fails || !can_be_repeated || !work.evidence.is_optical() || judge_->has_failed()) {
      return;
    }
    // The store takes a run that ends here, by a stop or a crash, for one that saw something wrong.
    const bool judges_panel = !judge_->proves_bench();
    if (judges_panel) {
      has_looked_ = true;
      work.journal.note(
          {NoteKind::condition, "Second look",
           coded("looks_again", "{} gave a value outside its limit, and was read again.", item.step.title)});
      work.journal.commit();
    }
    const auto first_evidence = work.evidence;
    const auto again = look_again(item.step, findings, work);
    const auto second_evidence = std::exchange(work.evidence, first_evidence);

    std::vector<Message> contradictions;
    for (const auto& value : findings.values) {
      const auto first = judge_->assess(value, first_evidence);
      if (first.verdict != Judgement::fail) {
        continue;
      }
      const auto repeated = std::ranges::find(again, value.key, &Value::key);
      if (repeated == again.end()) {
        return;
      }
      const auto second = judge_->assess(*repeated, second_evidence);
      if (!contradicts(second, first)) {
        return;
      }
      contradictions.push_back(coded("read_twice", "{} read {} and then {}.", first.label,
                                     with_unit(format_value(first.value), first.unit),
                                     with_unit(format_value(second.value), second.unit)));
    }
    is_in_doubt_ = judges_panel;
    throw StationFault{
        joined({joined(contradictions), coded("readings_disagree",
                                              "Either something disturbed the first reading, such as a window on the "
                                              "screen, a screen saver, a slow generator or a "
                                              "probe that moved, or the panel fails now and then.")})};
  }

  // A panel that fails now and then would pass a plain retest. Nor must a stop wipe out a value that was about to fail.
  void amend(Outcome& outcome) const override {
    outcome.has_unjudged_defect |= is_in_doubt_ || (has_looked_ && outcome.verdict == Verdict::aborted);
  }

private:
  const Judge* judge_;
  bool has_looked_{};
  bool is_in_doubt_{};
};

}  // namespace

std::unique_ptr<Hook> second_look_hook(const Judge& judge) { return std::make_unique<SecondLookHook>(judge); }

}  // namespace panelqc
