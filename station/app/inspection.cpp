#include "station/app/inspection.hpp"

#include <algorithm>
#include <future>

#include <boost/uuid/random_generator.hpp>
#include <boost/uuid/uuid_io.hpp>
#include <fmt/format.h>

#include "core/base/version.hpp"
#include "db/lots/lots.hpp"
#include "db/runs/earlier_marks.hpp"
#include "db/runs/golden.hpp"
#include "instruments/session/wiretap.hpp"
#include "metrology/specification/grading.hpp"
#include "sequences/plan/look_plan.hpp"
#include "sequences/plan/station_facts.hpp"
#include "station/app/early_pass.hpp"
#include "station/app/history.hpp"
#include "station/app/proving.hpp"
#include "station/specification/controlled_files.hpp"

namespace panelqc {
namespace {

constexpr std::size_t most_traffic_waiting = std::size_t{128} * 1024;

class Recorder final : public Observer {
public:
  Recorder(RunRecord record, const Station& station, Wiretap& tap)
      : record_{std::move(record)},
        station_{&station},
        tap_{&tap},
        check_interlocks_{tap.access().check_interlocks},
        number_{station.store.begin(record_.header, record_.sources)} {}

  void keep(const Entry& entry) override {
    record_.add(entry);
    unsaved_.push_back(entry);
    if (station_->found) {
      station_->found(entry);
    }
  }

  // Traffic alone is not worth a write to the disk until there is much of it.
  void commit() override {
    if (await_write() && (!unsaved_.empty() || tap_->waiting() > most_traffic_waiting)) {
      unsaved_.emplace_back(Traffic{tap_->take()});
      std::ranges::move(std::exchange(unsaved_, {}), std::back_inserter(being_written_));
      write_ = std::async(std::launch::async, [this, elapsed = elapsed_] {
        station_->store.append(number_, being_written_, elapsed);
        being_written_.clear();
      });
      await_write();
    }
  }

  void show(const Progress& progress) override {
    elapsed_ = progress.elapsed;
    if (station_->show) {
      station_->show(progress);
    }
  }

  [[nodiscard]] const RunRecord& so_far() const { return record_; }

  RunRecord finish(Outcome outcome) {
    record_.outcome = std::move(outcome);
    // A defect that was marked before the run was cut short may never have come before a limit.
    record_.outcome.has_unjudged_defect |= !record_.outcome.error.empty() && !record_.defects().empty();
    record_.finished_at = utc_now();
    if (write_.valid()) {
      write_.wait();
    }
    unsaved_.insert(unsaved_.begin(), being_written_.begin(), being_written_.end());
    unsaved_.emplace_back(Traffic{tap_->take()});
    try {
      station_->store.finish(number_, unsaved_, record_);
    } catch (const StationFault& fault) {
      auto& failed = record_.outcome;
      failed.verdict = failed.verdict == Verdict::fail ? Verdict::fail : Verdict::error;
      failed.grade.clear();
      failed.bins.clear();
      failed.error =
          joined({failed.error, coded("end_not_stored", "The end of the run could not be stored, so keep its report."),
                  fault.message()});
    }
    return std::move(record_);
  }

private:
  // Nothing stands between a stop and power-off, and a locked database or a stalled disk would. So the write has a
  // thread of its own, and a stop leaves it behind. Returns whether it is done.
  bool await_write() {
    while (write_.valid() && write_.wait_for(20ms) != std::future_status::ready) {
      try {
        throw_if_stopped(station_->stop);
        check_interlocks_(station_->stop);
      } catch (const Stopped&) {
        return false;  // The run's next wait throws it again.
      }
    }
    if (write_.valid()) {
      write_.get();
    }
    return true;
  }

  RunRecord record_;
  const Station* station_;
  Wiretap* tap_;
  std::function<void(const std::stop_token&)> check_interlocks_;
  RunNumber number_;
  std::vector<Entry> unsaved_;
  std::vector<Entry> being_written_;  // The entries that are being written, or whose write has failed.
  Seconds elapsed_{};
  std::future<void> write_;
};

struct Unstored final : Observer {
  void keep(const Entry& entry) override {
    record.add(entry);
    if (found) {
      found(entry);
    }
  }
  void commit() override {}
  void show(const Progress& progress) override { shown(progress); }

  RunRecord record;
  std::function<void(const Progress&)> shown;
  std::function<void(const Entry&)> found;
};

// It asks the person directly, so that a recording of the run can be replayed without the pauses.
struct Stepper {
  const Station* station;
  std::function<void(const std::stop_token&)> check_interlocks;
  bool goes_to_the_end{};

  void operator()(const std::string& step, const Variables& numbers, const Texts& texts) {
    if (goes_to_the_end) {
      return;
    }
    std::string variables;
    for (const auto& [name, text] : texts) {
      variables += text.empty() ? "" : fmt::format("  {} = {}\n", name, quote(text));
    }
    for (const auto& [name, value] : numbers) {
      variables += fmt::format("  {} = {:.6g}\n", name, value);
    }
    const Question question{
        .text = joined({verbatim(variables),
                        coded("next_step", "Next is {}. Press Enter to take it, or type go to run to the end.", step)},
                       ""),
        .answer = Answer::text,
        .meanwhile = [this] { check_interlocks(station->stop); }};
    goes_to_the_end = same_ignoring_case(station->person.ask(question, station->stop), "go");
  }
};

// The last report of a long test must tell of all its gaps, and of all that went wrong in the chamber.
std::vector<Note> notes_to_carry_on(const RunRecord& interrupted) {
  auto notes = interrupted.notes_of(NoteKind::deviation);
  std::erase_if(notes, [](const Note& note) { return !note.carries_on; });
  if (!interrupted.header.id.empty()) {
    // A simulated run's time is not the calendar's.
    const auto ran = interrupted.header.simulated ? 0s : interrupted.outcome.station_time;
    const auto gap = std::max<Seconds>(time_since(interrupted.header.started_at) - ran, 0s);
    notes.push_back({.kind = NoteKind::deviation,
                     .subject = "gap",
                     .message = coded("test_interrupted",
                                      "After {} {}, the test was interrupted for {}. That time was not counted.",
                                      interrupted.endured.rounds, interrupted.endured.unit,
                                      to_string(std::chrono::ceil<std::chrono::seconds>(gap))),
                     .carries_on = true});
  }
  return notes;
}

std::string as_flags(const std::map<std::string, std::string>& parameters) {
  std::string text;
  for (const auto& [name, value] : parameters) {
    text += fmt::format(" --set {}={}", name, value);
  }
  return text.empty() ? " no --set" : text;
}

// The date to hold calibrations against. A clock that was set back must not make an overdue one valid again.
std::string trusted_date(const Store& store, const RunHeader& header, std::vector<Note>& notes) {
  constexpr std::size_t to_the_minute = 16;
  auto latest = store.latest_start().substr(0, to_the_minute);
  if (latest <= utc_now().substr(0, to_the_minute)) {
    return header.started_at;
  }
  notes.push_back(
      {NoteKind::deviation, "clock",
       coded("clock_set_back",
             "The station's clock says {} UTC, which is before an earlier run's {}. Set it, or void the runs "
             "whose time is wrong.",
             replace_all(header.started_at.substr(0, to_the_minute), "T", " "), replace_all(latest, "T", " "))});
  return latest;
}

// It reads the panel's earlier runs before this one begins, so that no query stands between a result and its storing.
class Grader {
public:
  Grader(const Plan& plan, const RunHeader& header, const Store& store, const PanelLedger& ledger)
      : panel_{&plan.panel} {
    const auto has_open_defect = [](const LedgerRun* run) {
      return run->has_unjudged_defect && !run->conceded && !run->voided;
    };
    const bool is_barred = ledger.standing(header.plant_answer).standing == Standing::failed ||
                           std::ranges::any_of(ledger.runs(), has_open_defect);
    const bool is_inspection = header.purpose == RunPurpose::inspection;
    applies_ = (!panel_->grades.empty() || !panel_->bins.empty()) &&
               (header.purpose == RunPurpose::trial || (is_inspection && !is_barred));
    for (const auto* run : applies_&& is_inspection ? ledger.runs() : LedgerRuns{}) {
      if (run->has_result() && !run->is_pass_in_doubt()) {
        if (auto record = store.load(RunNumber{run->number}, false); record.header.panel_file == header.panel_file) {
          earlier_.push_back(std::move(record));
        }
      }
    }
  }

  void grade(Outcome& outcome, Recorder& recorder) const {
    if (!applies_ || outcome.verdict != Verdict::pass || outcome.has_unjudged_defect) {
      return;
    }
    const auto& so_far = recorder.so_far();
    auto grading = grading_of(
        *panel_,
        {.header = so_far.header, .outcome = outcome, .measurements = so_far.measurements, .looks = so_far.looks},
        earlier_);
    outcome.grade = std::move(grading.grade);
    outcome.bins = std::move(grading.bins);
    if (!grading.unmeasured.empty()) {
      recorder.keep(
          Note{NoteKind::condition, "Grades and bins",
               coded("rank_open", "Still open, until these are measured: {}.", fmt::join(grading.unmeasured, ", "))});
    }
  }

private:
  const PanelSpec* panel_;
  bool applies_{};
  std::vector<RunRecord> earlier_;
};

}  // namespace

void close_interrupted_runs(const Site& site, const Bench& bench, Store& store) {
  for (const auto& slot : bench.each_slot()) {
    if (site.is_real() && !slot.fixture().empty()) {
      store.close_interrupted(slot.fixture());
      settle_lots(store);
    }
  }
}

Seconds parse_credit(const std::string& text) {
  return text.empty() ? 0s : Node::of_text(text, {"credit"}).not_negative<Seconds>();
}

RunRecord prepare_to_continue(const std::string& id, Plan& plan, const Labels& labels, const Store& store) {
  auto run = store.load(store.find(id), true);
  const auto refuse_if = [&](bool wrong, std::string_view why) {
    if (wrong) {
      throw InputError{coded("cannot_continue", "--continue: run {} {}.", id, why)};
    }
  };
  const auto& h = run.header;
  refuse_if(plan.endurance.of == 0, "cannot be continued by a sequence with no endure step");
  refuse_if(h.serial != labels.serial || h.panel != plan.panel.name || h.sequence != plan.sequence,
            fmt::format("was {} on {} {}", h.sequence, h.panel, quote(h.serial)));
  refuse_if(h.simulated != plan.bench.simulated, h.simulated ? "was simulated" : "was on a real bench");
  refuse_if(h.parameters != plan.parameters, "had" + as_flags(h.parameters));
  refuse_if(run.endured.of != plan.endurance.of, fmt::format("was for {} {}", run.endured.of, run.endured.unit));
  refuse_if(run.outcome.verdict == Verdict::pass || run.outcome.verdict == Verdict::fail,
            "has its verdict already: " + name_of(run.outcome.verdict));
  const auto successor = store.continuation_of(h.id);
  refuse_if(!successor.empty(), "was continued by run " + successor);
  plan.endurance.rounds = run.endured.rounds;
  plan.continues = true;
  return run;
}

RunRecord run_unstored(const Plan& plan, const BenchAccess& around, const std::stop_token& stop,
                       const std::function<void(const Progress&)>& show,
                       const std::function<void(const Entry&)>& found) {
  Unstored observer;
  observer.shown = show;
  observer.found = found;
  observer.record.outcome = run_plan(plan, around, observer, stop, utc_now(), {}, docket_of({.started_at = utc_now()}));
  return std::move(observer.record);
}

RunRecord inspect(const Plan& plan, const Labels& labels, const Station& station, const RunRecord& interrupted) {
  const auto lot = find_lot(station.store, labels.lot);
  const PanelId panel{plan.panel.name, labels.serial, plan.bench.simulated};
  // The lot may have been cancelled or corrected since the panel was admitted.
  if (lot) {
    require_in_lot(station.store, *lot, panel);
  }
  const PanelLedger ledger{station.store, panel};
  RunHeader header{.id = boost::uuids::to_string(boost::uuids::random_generator{}()),
                   .serial = labels.serial,
                   .panel = plan.panel.name,
                   .maker = plan.panel.maker,
                   .sequence = plan.sequence,
                   .bench = plan.bench.name,
                   .lot = lot ? lot->name : labels.lot,
                   .operator_name = labels.operator_name,
                   .software = fmt::format("panelqc {}", version()),
                   .started_at = utc_now(),
                   .simulated = plan.bench.simulated,
                   .decision = plan.decision,
                   .continues = interrupted.header.id,
                   .fixture = station.site.is_real() ? plan.bench.fixture() : "",
                   .method = plan.method,
                   .panel_file = plan.panel_file,
                   .cuts_warm_up = plan.cuts_warm_up || plan.credit > 0s,
                   .slot = plan.bench.slot,
                   .parameters = plan.parameters,
                   .credit = plan.credit,
                   .order_is_written = plan.order == Order::written,
                   .takes_looks = takes_looks(plan),
                   .purpose = labels.purpose,
                   .bench_setup = plan.bench.setup,
                   .plant_answer = labels.plant_answer};
  Wiretap tap{station.site.access(plan.bench.slot, plan.panel, station.person), station.stop};
  auto notes = history_of(station.store, ledger, lot);
  auto doubt = notes.empty() ? Message{} : notes.front().message;
  if (doubt.empty() && labels.plant_answer == PlantAnswer::failed) {
    doubt = std::ranges::find(labels.notes, NoteKind::history, &Note::kind)->message;
  }
  if (const auto why = header.lot.empty() ? Message{} : why_not_counted(station.store, header, lot, ledger);
      !why.empty()) {
    notes.push_back({NoteKind::deviation, "lot",
                     within(coded("not_counted", "This run does not count towards a lot's acceptance"), why)});
  }
  const auto today = trusted_date(station.store, header, notes);
  for (const auto& check : latest_golden_checks(station.store, {header.bench, header.simulated})) {
    if (check.has_passed) {
      continue;
    }
    notes.push_back(
        {NoteKind::deviation, "golden",
         coded("golden_drift", "This station failed its last check against a golden panel. {}", check.drift)});
    if (doubt.empty()) {
      doubt = notes.back().message;
    }
  }
  notes.insert(notes.end(), labels.notes.begin(), labels.notes.end());
  std::ranges::copy(notes_to_carry_on(interrupted), std::back_inserter(notes));
  EarlyPass early_pass{station.store, plan, lot, ledger, doubt, header, notes};
  const auto revisions = revisions_in_use(station.store, plan, lot);
  const Grader grader{plan, header, station.store, ledger};
  Recorder recorder{
      {.header = header, .earlier = interrupted.history(), .earlier_logs = interrupted.logs(), .sources = plan.sources},
      station,
      tap};
  const auto tell_outlook = [&](const Message& outlook) {
    if (station.outlook) {
      station.outlook(outlook);
    }
  };
  if (station.began) {
    station.began(header);
  }
  tell_outlook(early_pass.outlook());
  if (plan.endurance.of > 0) {
    recorder.keep(plan.endurance);
  }
  for (const auto& note : notes) {
    recorder.keep(note);
  }
  for (const auto& revision : revisions) {
    recorder.keep(revision);
  }
  for (const auto& attachment : labels.attachments) {
    recorder.keep(attachment);
  }
  std::optional<Note> rest_of_risk;
  const Foresight foresee = [&](EarlyLook& look) {
    auto early = early_pass.foresee(recorder.so_far(), look);
    rest_of_risk = early ? std::optional{early_pass.rest_of_risk()} : std::nullopt;
    tell_outlook(early ? Message{} : early_pass.outlook_after(recorder.so_far(), look));
    return early;
  };
  auto docket = docket_of(header);
  docket.marks_on_other_panels = std::bind_front(marks_on_other_panels, std::cref(station.store), header);
  if (station.goes_step_by_step) {
    recorder.keep(Note{NoteKind::deviation, "stepping", coded("stepped", "The run was taken step by step.")});
    docket.pause = Stepper{&station, tap.access().check_interlocks};
  }
  auto outcome =
      run_plan(plan, tap.access(), recorder, station.stop, today, header.takes_looks ? foresee : Foresight{}, docket);
  if (rest_of_risk && outcome.measured_early) {
    recorder.keep(*rest_of_risk);
  }
  grader.grade(outcome, recorder);
  auto record = recorder.finish(std::move(outcome));
  enter_proof(record, station.store, plan.bench);
  try {
    early_pass.review(record);
    settle_lots(station.store);
  } catch (const StationFault&) {
    return record;  // Both follow from the runs, so they are written down the next time.
  }
  return record;
}

}  // namespace panelqc
