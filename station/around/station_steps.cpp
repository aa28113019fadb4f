#include "station/around/station_steps.hpp"

#include "sequences/plan/station_facts.hpp"

namespace panelqc {
namespace {

class NoteTaker final : public Observer {
public:
  explicit NoteTaker(const Station& station) : station_{&station} {}

  void keep(const Entry& entry) override {
    if (const auto* note = std::get_if<Note>(&entry)) {
      notes.push_back(*note);
    } else if (const auto* attachment = std::get_if<Attachment>(&entry)) {
      attachments.push_back(*attachment);
    }
  }
  void commit() override {}
  void show(const Progress& progress) override {
    if (station_->show) {
      station_->show(progress);
    }
  }

  std::vector<Note> notes;
  std::vector<Attachment> attachments;

private:
  const Station* station_;
};

Docket facts_of(const Plan& plan, const Labels& labels) {
  return docket_of({.serial = labels.serial,
                    .panel = plan.panel.name,
                    .sequence = plan.sequence,
                    .bench = plan.bench.name,
                    .lot = labels.lot,
                    .operator_name = labels.operator_name,
                    .started_at = utc_now(),
                    .simulated = plan.bench.simulated,
                    .slot = plan.bench.slot,
                    .purpose = labels.purpose});
}

}  // namespace

Labels run_before(const Plan& plan, Labels labels, const Station& station) {
  if (plan.before) {
    NoteTaker taken{station};
    const auto around = station.site.access_while_off(plan.bench.slot, plan.panel, station.person);
    static_cast<void>(run_station_steps(*plan.before, around, taken, station.stop, facts_of(plan, labels)));
    labels.notes.insert(labels.notes.end(), taken.notes.begin(), taken.notes.end());
    labels.attachments.insert(labels.attachments.end(), taken.attachments.begin(), taken.attachments.end());
  }
  return labels;
}

Message run_after(const Plan& plan, const Labels& labels, std::span<const RunRecord> runs, const Outcome& outcome,
                  bool must_be_kept_apart, const Station& station) {
  if (!plan.after) {
    return {};
  }
  // A lamp must not stay green after an abort. The stop has been used up by then, so the steps get a short time
  // instead.
  std::stop_source time_is_up;
  const bool was_stopped = station.stop.stop_requested();
  const auto timer = stop_after(10s, time_is_up);
  Message faults;
  try {
    auto docket = facts_of(plan, labels);
    add_results(runs, outcome, must_be_kept_apart, docket);
    NoteTaker unkept{station};
    faults = run_station_steps(*plan.after, station.site.access_while_off(plan.bench.slot, plan.panel, station.person),
                               unkept, was_stopped ? time_is_up.get_token() : station.stop, docket);
  } catch (const std::exception& fault) {
    faults = message_of(fault);
  }
  return faults.empty()
             ? faults
             : joined({coded("after_failed", "The station's steps after the test failed, which changes no verdict."),
                       faults});
}

}  // namespace panelqc
