#pragma once

#include <deque>

#include "station/app/bench_check.hpp"
#include "station/line/job.hpp"

namespace panelqc {

enum class Phase { securing, idle, running, done };

struct MarkPhotograph {
  int attachment{};  // Its number among the run's attachments, from 1.
  int mark{};
};

struct BenchCheck {
  bool is_due{};
  std::string at;  // It is empty until the first.
  std::vector<InstrumentState> instruments;
};

// All that a page needs to draw a slot, so that one which is opened in mid-run has missed nothing.
struct SlotState {
  long version{};
  Phase phase{};
  bool safe_to_unplug{};
  Message error;
  bool was_turned_away{};  // The station's steps before the run refused the panel, or failed. `error` says why.
  Message after_fault;
  long job{};  // Counts them.
  Job::Purpose purpose{};
  std::map<Verdict, long> tally;  // The verdicts of its runs since the station started.
  Labels labels;
  ScannedLabel label;
  std::optional<RunRecord> previous;
  bool must_be_kept_apart{};
  std::string panel;
  Size area;
  std::string sequence;
  std::vector<std::string> sequences;  // All that the job has, in their order.
  Message step;
  Message instruction;  // What the operator is to do now. It takes no answer.
  Seconds elapsed{};
  Seconds left{};
  bool waiting{};
  bool aborting{};
  std::deque<Measurement> measurements;  // The failures, and the latest of the rest.
  std::vector<Mark> map;                 // White, wherever it has been read.
  std::vector<Note> defects;
  std::vector<Note> deviations;
  std::vector<Note> history;
  int not_judged{};                      // The limits that none of the job's runs judged.
  std::optional<RunRecord> left_behind;  // The last run before the station started, until another does.
  std::optional<Question> question;
  bool question_is_open{};  // Not before its least viewing time is over.
  long questions{};         // Counts them, so that an answer cannot go to a later one.
  std::optional<Verdict> verdict;
  Basis basis{};                          // The weakest among the job's runs.
  std::optional<PanelStanding> standing;  // Once the job is done.
  std::string grade;
  std::map<std::string, std::string> bins;
  std::vector<RunHeader> runs;
  int photographs{};
  std::string run_id;                        // The run that is under way, or that was last.
  int attachments{};                         // How many that run has.
  std::vector<MarkPhotograph> of_the_marks;  // The photographs that the operator has added to that run.
  Message outlook;                           // Whether the panel may pass early, and if not, why.
  std::deque<Reading> hand_readings;         // The latest, newest first.
  BenchCheck check;

  // Shows what a run has found.
  void show(const Entry& entry);
};

}  // namespace panelqc
