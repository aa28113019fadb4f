#include "station/line/job.hpp"

#include <algorithm>

#include "db/runs/golden.hpp"
#include "station/app/history.hpp"
#include "station/app/lots.hpp"
#include "station/app/proving.hpp"
#include "station/site/planning.hpp"

namespace panelqc {
namespace {

bool is_sound_pass(const Lot& lot, const LedgerRun& run) {
  return run.verdict == Verdict::pass && !run.voided && !run.is_pass_in_doubt() &&
         lot.is_its_method(run.sequence, run.method) && lot.allows(run.basis, run.cuts_warm_up);
}

std::vector<std::string> sequences_due(const Store& store, const Lot& lot, const std::string& serial,
                                       std::span<const std::string> under_way) {
  const PanelLedger ledger{store, {lot.panel, serial, lot.simulated}};
  const auto runs = ledger.runs();
  const auto needed =
      lot.own_samples.empty() ? lot.sequences : sequences_for(lot_status(store, lot), serial, under_way);
  auto due = needed;
  std::erase_if(due, [&](const std::string& sequence) {
    const auto last = std::find_if(runs.rbegin(), runs.rend(), [&](const LedgerRun* run) {
      return run->sequence == sequence && same_ignoring_case(run->lot, lot.name);
    });
    return last != runs.rend() && is_sound_pass(lot, **last);
  });
  return due.empty() ? needed : due;
}

// What is wrong with a scan is for `admit` to say, which first makes sure that it is no badge.
std::string serial_if_any(const std::string& scan, const PanelSpec& panel) {
  try {
    return read_scan(scan, panel.label).serial;
  } catch (const InputError&) {
    return {};
  }
}

// A warm-up model is learnt from panels of the production, and would take the typical one for another kind. So where
// panels may pass early, each serial stands for one of the production.
Specimen specimen_for(const JobRequest& request, const Job& job) {
  constexpr unsigned panels_made = 500;
  if (!job.plans.front().bench.in_process()) {
    if (!request.true_values.empty() || request.unit) {
      throw InputError{coded("sim_set_on_real_bench", "sim_set needs a bench that is simulated in this process.")};
    }
    return {};
  }
  const auto seed = static_cast<unsigned>(std::hash<std::string>{}(upper(job.labels.serial)));
  const bool is_of_production = job.lot && job.lot->allows_early_pass;
  return {.true_values = true_values_of(request.true_values, job.plans.front().panel),
          .seed = seed,
          .lit_before = request.credit,
          .unit = request.unit.value_or(is_of_production ? static_cast<int>(1 + seed % panels_made) : 0)};
}

// A check repeats the sequence of its reference.
std::string golden_sequence(const JobRequest& request, const PanelSpec& panel, const Bench& bench, const Store& store) {
  const auto serial = serial_if_any(request.applicant.scan, panel);
  const auto reference = request.applicant.purpose == RunPurpose::golden_check
                             ? golden_reference(store, {bench.name, bench.simulated}, panel.name, serial)
                             : std::nullopt;
  return reference ? store.load(*reference, false).header.sequence : "drift_check";
}

}  // namespace

Job make_job(const JobRequest& request, const Library& library, const Bench& bench, Store& store) {
  Job job;
  const auto& applicant = request.applicant;
  if (!applicant.lot.empty()) {
    job.lot = lot_named(store, applicant.lot);
  }
  const auto pinned = [&](const std::string& sequence, FileKind kind) {
    return job.lot ? pinned_file(store, *job.lot, sequence, kind) : std::nullopt;
  };
  const auto model = job.lot && request.panel.empty() ? job.lot->panel : request.panel;
  const auto panel_file = job.lot && same_ignoring_case(job.lot->panel, model)
                              ? pinned(job.lot->sequences.front(), FileKind::panel)
                              : std::nullopt;
  const auto panel = panel_file ? load_panel(*panel_file) : library.panel(model);
  for (const auto& name : job.lot&& request.sequence.empty()
                              ? sequences_due(store, *job.lot, serial_if_any(applicant.scan, panel), request.under_way)
                              : std::vector{request.sequence}) {
    const auto source = pinned(name, FileKind::sequence);
    job.plans.push_back(plan_for(source ? *source : library.sequence(name), panel, bench, {}));
    job.plans.back().looks = job.lot && job.lot->allows_early_pass ? Looks::to_pass_early : Looks::where_free;
  }
  job.plans.front().credit = request.credit;
  auto admission = admit(store, applicant, job.plans);
  job.labels = std::move(admission.labels);
  job.label = std::move(admission.label);
  if (const auto seen =
          store.search({.serial = job.labels.serial, .panel = panel.name, .simulated = bench.simulated}, {1});
      !seen.empty()) {
    job.previous = seen.front();
  }
  job.must_be_kept_apart = must_be_kept_apart(
      store, PanelLedger{store, {panel.name, job.labels.serial, bench.simulated}}, job.lot, job.labels.plant_answer);
  job.specimen = specimen_for(request, job);
  return job;
}

Job make_proving_job(const JobRequest& request, const std::string& known, const Library& library, const Bench& bench,
                     Store& store) {
  const auto& applicant = request.applicant;
  const auto& panel = library.panel(request.panel);
  Job job;
  if (applicant.purpose == RunPurpose::commissioning) {
    const auto values =
        known.empty() ? known_from_reference(store, bench, panel.name, serial_if_any(applicant.scan, panel)) : known;
    const auto parameters = values.empty() ? Parameters{} : Parameters{{"known", Node::of_text(values, {"known"})}};
    job.plans.push_back(plan_for(commissioning_sequence(), panel, bench, parameters));
  } else {
    job.plans.push_back(plan_for(library.sequence(golden_sequence(request, panel, bench, store)), panel, bench, {}));
  }
  auto admission = admit(store, applicant, job.plans);
  job.labels = std::move(admission.labels);
  job.label = std::move(admission.label);
  job.specimen = specimen_for(request, job);
  return job;
}

Job make_job_by_hand(const PanelSpec& panel, const Bench& bench, Store& store, const Credentials& by) {
  const Source sequence{FileKind::sequence, "by_hand", "sequence: by_hand\nsteps: [power_on, by_hand]\n"};
  return {.purpose = Job::Purpose::by_hand,
          .labels = {.operator_name = signed_by(store, by, Action::work_by_hand).name},
          .plans = {plan_for(sequence, panel, bench, {})}};
}

}  // namespace panelqc
