#include "station/line/slot.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "station/app/proving.hpp"
#include "station/app/reporting.hpp"
#include "station/around/station_steps.hpp"
#include "station/safety/guardian.hpp"

namespace panelqc {
namespace {

constexpr Seconds longest_left_lit = 30min;

Message no_longer_open() { return coded("stale", "that question is no longer open."); }

// To judge nothing is no error here. A dark or shorted panel fails a guard, which ends the work.
Message why_ended_by_hand(const RunRecord& run) {
  if (const auto failed = std::ranges::find(run.measurements, Judgement::fail, &Measurement::verdict);
      failed != run.measurements.end()) {
    return joined({within(failed->label, failed->detail), run.outcome.error});
  }
  return run.outcome.error.code == "nothing_judged" ? Message{} : run.outcome.error;
}

int not_judged_by_any(const std::vector<RunRecord>& runs) {
  std::map<std::string, std::size_t> misses;
  for (const auto& run : runs) {
    for (const auto& note : run.notes_of(NoteKind::not_judged)) {
      ++misses[note.subject];
    }
  }
  return static_cast<int>(
      std::ranges::count_if(misses, [&](const auto& entry) { return entry.second == runs.size(); }));
}

// After a failure the lot still needs the other results, unless the panel is dead or shorted.
bool is_worth_going_on(const RunRecord& run, const Job& job) {
  const auto is_fatal = [&](const Measurement& m) {
    return m.verdict == Judgement::fail && job.lot && is_critical(*job.lot, m.key);
  };
  return run.outcome.error.empty() && std::ranges::none_of(run.measurements, is_fatal);
}

}  // namespace

Slot::Slot(Config config)
    : config_{std::move(config)},
      store_{config_.database, Store::Open::or_create},
      panel_{config_.some_panel},
      state_{.left_behind = store_.last_run_on(config_.bench.name, config_.bench.simulated, config_.bench.slot)},
      thread_{[this](const std::stop_token& closing) { work(closing); }} {}

Slot::~Slot() { close(); }

void Slot::close() {
  thread_.request_stop();
  const std::scoped_lock lock{mutex_};
  stop_.request_stop();
}

void Slot::change(const std::function<void(SlotState&)>& edit) {
  const std::scoped_lock lock{mutex_};
  edit(state_);
  ++state_.version;
}

long Slot::version() const {
  const std::scoped_lock lock{mutex_};
  return state_.version;
}

SlotState Slot::state() const {
  const std::scoped_lock lock{mutex_};
  return state_;
}

void Slot::require_free() const {
  if (state_.phase == Phase::running || state_.phase == Phase::securing || thread_.get_stop_token().stop_requested()) {
    throw Refusal{coded("busy", "this slot is busy.")};
  }
}

void Slot::require_seen(std::optional<long> job) const {
  if (job.value_or(state_.job) != state_.job) {
    throw Refusal{coded("slot_changed", "another test has begun in this slot since you looked at it.")};
  }
}

void Slot::require_open(long question) const {
  if (!state_.question || !state_.question_is_open || question != state_.questions) {
    throw Refusal{no_longer_open()};
  }
}

void Slot::start(Job job, std::optional<long> seen) {
  change([&](SlotState& state) {
    require_free();
    require_seen(seen);
    const auto& first = job.plans.front();
    state = {.version = state.version,
             .phase = Phase::running,
             .job = state.job + 1,
             .purpose = job.purpose,
             .tally = state.tally,
             .labels = job.labels,
             .label = job.label,
             .previous = job.previous,
             .must_be_kept_apart = job.must_be_kept_apart,
             .panel = first.panel.name,
             .area = first.panel.active_area,
             .sequence = first.sequence,
             .questions = state.questions,
             .check = state.check};
    std::ranges::transform(job.plans, std::back_inserter(state.sequences), &Plan::sequence);
    stop_ = {};
    photographs_.clear();
    next_ = std::move(job);
  });
  changed_.notify_all();
}

void Slot::secure() {
  change([this](SlotState& state) {
    require_free();
    state.phase = Phase::securing;
  });
  changed_.notify_all();
}

void Slot::check_instruments() {
  change([this](SlotState& state) {
    require_free();
    state.phase = Phase::securing;
    state.check.is_due = true;
  });
  changed_.notify_all();
}

void Slot::abort(std::optional<long> seen) {
  change([&](SlotState& state) {
    if (state.phase != Phase::running) {
      throw Refusal{coded("idle", "nothing is running in this slot.")};
    }
    require_seen(seen);
    state.aborting = true;
    stop_.request_stop();
  });
}

// A label that is scanned in mid-run ends with Enter, and must not pass for a placed probe.
void Slot::answer(long question, const std::string& text) {
  change([&](SlotState& state) {
    require_open(question);
    if (state.question.value().answer == Answer::enter && !text.empty()) {
      throw Refusal{coded("only_enter", "this question takes no text.")};
    }
    state.question.reset();
    answer_ = text;
  });
  changed_.notify_all();
}

Question Slot::open_question(long question) const {
  const std::scoped_lock lock{mutex_};
  require_open(question);
  return state_.question.value();
}

void Slot::attach(long question, Attachment photograph, int mark) {
  constexpr int most_photographs = 50;
  change([&](SlotState& state) {
    if (!state.question || !state.question->attach || question != state.questions || state.aborting) {
      throw Refusal{no_longer_open()};
    }
    if (state.photographs + std::ssize(photographs_) >= most_photographs) {
      throw Refusal{coded("too_many_photographs", "a panel can have {} photographs at most.", most_photographs)};
    }
    if (mark > 0) {
      static_cast<void>(withdrawal_of(mark, std::get<DefectForm>(state.question->form)));
      photograph.name = fmt::format("#{} {}", mark, photograph.name);
    }
    photographs_.emplace_back(std::move(photograph), mark);
  });
}

void Slot::keep_photographs(const Question& question) {
  std::unique_lock lock{mutex_};
  auto photographs = std::exchange(photographs_, {});
  lock.unlock();
  for (auto& each : photographs) {
    question.attach(std::move(each.first));
    change([&](SlotState& state) { state.of_the_marks.push_back({state.attachments, each.second}); });
  }
}

std::string Slot::ask(const Question& question, const std::stop_token& stop) {
  const auto asked_at = RealClock{}.now();
  const auto opens_at = asked_at + question.least_viewing;
  bool is_open = question.least_viewing == 0s;
  change([&](SlotState& state) {
    state.question = question;
    state.question_is_open = is_open;
    ++state.questions;
    answer_.reset();
  });
  while (true) {
    // A photograph that was accepted is kept, even if the run is being stopped.
    const bool is_stopped = stop.stop_requested();
    keep_photographs(question);
    if (is_stopped) {
      throw Stopped{};
    }
    if (question.meanwhile) {
      question.meanwhile();
    }
    if (!is_open && RealClock{}.now() >= opens_at) {
      change([&](SlotState& state) { state.question_is_open = is_open = true; });
    }
    std::unique_lock lock{mutex_};
    changed_.wait_for(lock, 50ms, [this] { return answer_.has_value(); });
    const auto answer = answer_;
    const bool is_by_hand = state_.purpose == Job::Purpose::by_hand;
    lock.unlock();
    if (answer) {
      keep_photographs(question);
      return *answer;
    }
    if (is_by_hand && RealClock{}.now() - asked_at > longest_left_lit) {
      throw Stopped{
          coded("left_lit", "nothing was done for {}, so the panel was switched off", to_string(longest_left_lit))};
    }
  }
}

void Slot::work(const std::stop_token& closing) {
  std::unique_lock lock{mutex_};
  while (changed_.wait(lock, closing, [this] { return next_ || state_.phase == Phase::securing; })) {
    const auto job = std::exchange(next_, std::nullopt);
    const auto stop = stop_.get_token();
    lock.unlock();
    if (!job) {
      make_safe(closing);
    } else if (job->purpose == Job::Purpose::by_hand) {
      work_by_hand(*job, stop);
    } else {
      carry_out(*job, stop);
    }
    lock.lock();
  }
}

std::vector<Message> Slot::switch_off() {
  try {
    return power_down(panel_.power_order, config_.bench, config_.site.access(config_.bench.slot, panel_, *this),
                      instruments_);
  } catch (const std::exception& fault) {
    return {message_of(fault)};
  }
}

std::vector<InstrumentState> Slot::examine_instruments(const std::stop_token& closing) {
  std::vector<InstrumentState> states;
  try {
    Nobody nobody;
    const auto around = config_.site.access(config_.bench.slot, panel_, nobody);
    Equipment equipment{config_.bench, around, [&] { around.clock.sleep_for(50ms, closing); }};
    for (const auto& instrument : config_.bench.instruments) {
      states.push_back(examine(equipment, instrument, closing));
      equipment.end_turn();
    }
  } catch (const std::exception& fault) {
    for (const auto& instrument : std::span{config_.bench.instruments}.subspan(states.size())) {
      states.push_back({.name = instrument.name, .problem = message_of(fault)});
    }
  }
  return states;
}

// The last verdict and its error stay on the page, unless there is news of the power.
void Slot::make_safe(const std::stop_token& closing) {
  const auto unconfirmed = switch_off();
  auto check = state().check;
  if (std::exchange(check.is_due, false)) {
    check.instruments = examine_instruments(closing);
    check.at = utc_now();
  }
  change([&](SlotState& state) {
    if (!unconfirmed.empty() || !state.safe_to_unplug) {
      state.error = joined(unconfirmed);
    }
    state.check = check;
    state.phase = state.verdict || state.was_turned_away ? Phase::done : Phase::idle;
    state.safe_to_unplug = unconfirmed.empty();
  });
}

void Slot::work_by_hand(const Job& job, const std::stop_token& stop) {
  const auto& plan = job.plans.front();
  RunRecord run;
  try {
    panel_ = plan.panel;
    config_.site.simulate(config_.bench.slot, job.specimen);
    run = run_unstored(
        plan, config_.site.access(config_.bench.slot, panel_, *this), stop,
        [this](const Progress& progress) { change([&](SlotState& state) { state.step = progress.step; }); },
        [this](const Entry& entry) { change([&](SlotState& state) { state.show(entry); }); });
  } catch (const std::exception& fault) {
    run.outcome = {.error = message_of(fault), .safe_to_unplug = switch_off().empty()};
  }
  instruments_ = run.outcome.safe_to_unplug ? std::vector<InstrumentUsed>{} : run.instruments;
  change([&](SlotState& state) {
    state.phase = Phase::idle;
    state.question.reset();
    state.deviations.clear();
    state.measurements.clear();
    state.safe_to_unplug = run.outcome.safe_to_unplug;
    state.error = why_ended_by_hand(run);
  });
}

std::optional<Labels> Slot::admitted_by_station(const Job& job, const Station& station) {
  try {
    return run_before(job.plans.front(), job.labels, station);
  } catch (const std::exception& why) {
    const bool is_off = switch_off().empty();
    change([&](SlotState& state) {
      state.phase = Phase::done;
      state.question.reset();
      state.instruction = {};
      state.was_turned_away = true;
      state.error = message_of(why);
      state.safe_to_unplug = is_off;
    });
    return std::nullopt;
  }
}

void Slot::carry_out(const Job& job, const std::stop_token& stop) {
  std::vector<RunRecord> runs;
  Outcome outcome;
  std::optional<PanelStanding> standing;
  Seconds later{};
  for (const auto& plan : job.plans) {
    later += plan.estimate;
  }
  const auto show = [&](const Progress& progress) {
    change([&](SlotState& state) {
      state.step = progress.step;
      state.instruction = progress.instruction;
      state.waiting = progress.waiting;
      state.elapsed = progress.elapsed;
      state.left = progress.left + later;
    });
  };
  const auto found = [this](const Entry& entry) { change([&](SlotState& state) { state.show(entry); }); };
  const auto began = [this](const RunHeader& header) {
    change([&](SlotState& state) {
      state.run_id = header.id;
      state.attachments = 0;
      state.of_the_marks.clear();
    });
  };
  const auto outlook = [this](const Message& message) { change([&](SlotState& state) { state.outlook = message; }); };
  const Station station{config_.site, *this, store_, show, stop, found, began, outlook};
  try {
    panel_ = job.plans.front().panel;
    config_.site.simulate(config_.bench.slot, job.specimen);
    const auto labels = admitted_by_station(job, station);
    if (!labels) {
      return;
    }
    for (auto plan = job.plans.begin();
         plan != job.plans.end() && (runs.empty() || is_worth_going_on(runs.back(), job)); ++plan) {
      later -= plan->estimate;
      change([&](SlotState& state) { state.sequence = plan->sequence; });
      outcome = runs.emplace_back(inspect(*plan, *labels, station)).outcome;
      instruments_ = outcome.safe_to_unplug ? std::vector<InstrumentUsed>{} : runs.back().instruments;
    }
    if (const auto check = golden_check_in(runs.back(), store_, config_.bench); check && !check->drift.empty()) {
      outcome.verdict = Verdict::error;
      outcome.error = coded("golden_drift_found", "The station no longer agrees with its golden panel: {}.",
                            joined(check->drift, "; "));
    }
    standing = PanelLedger{store_, {panel_.name, job.labels.serial, config_.bench.simulated}}.standing();
  } catch (const std::exception& fault) {
    outcome = {.verdict = Verdict::error, .error = message_of(fault), .safe_to_unplug = switch_off().empty()};
  }
  for (const auto& run : runs) {
    outcome.basis = std::max(outcome.basis, run.outcome.basis);
    if (run.outcome.verdict == Verdict::fail) {
      outcome.verdict = Verdict::fail;
    }
  }
  const bool keep_apart =
      job.must_be_kept_apart || (outcome.verdict == Verdict::pass && is_barred_despite_a_pass(standing));
  if (outcome.verdict != Verdict::pass || keep_apart) {
    outcome.grade.clear();
    outcome.bins.clear();
  }
  change([](SlotState& state) { state.question.reset(); });
  const auto after_fault = run_after(job.plans.front(), job.labels, runs, outcome, keep_apart, station);
  change([&](SlotState& state) {
    state.phase = Phase::done;
    state.question.reset();
    state.instruction = {};
    state.standing = standing;
    state.must_be_kept_apart = keep_apart;
    state.verdict = outcome.verdict;
    state.basis = outcome.basis;
    state.grade = outcome.grade;
    state.bins = outcome.bins;
    state.after_fault = after_fault;
    state.error = outcome.error;
    state.not_judged = not_judged_by_any(runs);
    state.safe_to_unplug = outcome.safe_to_unplug;
    for (const auto& run : runs) {
      state.runs.push_back(run.header);
      ++state.tally[run.outcome.verdict];
    }
  });
  // Meanwhile the operator is changing the panel.
  for (const auto& run : runs) {
    write_run_reports(run, config_.reports, config_.branding);
  }
}

}  // namespace panelqc
